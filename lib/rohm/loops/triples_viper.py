"""`rohm.loops.triples` in machine code."""

import micropython

_EIGHT = 8  # an object: casting a long integer would cut it short, so it is tested first
_PLACES = (0, 1, 2)  # looking a place up here keeps it within its pixel


@micropython.viper
def put_triples(staged: object, order: object, colors: object) -> int:
    last = int(len(staged)) - 3
    levels = ptr8(staged)
    red_at = int(_PLACES[order[0]])
    green_at = int(_PLACES[order[1]])
    blue_at = int(_PLACES[order[2]])
    eight = _EIGHT
    at = 0
    try:
        for red, green, blue in colors:
            if at > last or (red | green | blue) >> eight:
                return at
            levels[at + red_at] = int(red)
            levels[at + green_at] = int(green)
            levels[at + blue_at] = int(blue)
            at += 3
    except Exception:
        pass
    return at


@micropython.viper
def reorder(wanted: object, order: object, given: object) -> object:
    size = int(len(given))
    if size > int(len(wanted)):
        raise IndexError
    levels = ptr8(wanted)
    frame = ptr8(given)
    for color in range(3):
        shift = int(_PLACES[order[color]]) - color
        at = color
        while at - color + 2 < size:
            levels[at + shift] = frame[at]
            at += 3
    return None
