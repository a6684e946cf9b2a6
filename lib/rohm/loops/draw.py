"""The current that a BD2808's levels draw."""


def total_draw(rows: "list[bytearray]", dacs: bytes, step: int) -> int:
    """The current of all these levels at this brightness, in 512ths of a step of the DACs."""
    total = 0
    for color in range(3):
        duty = 0
        for row in rows:
            for output in range(color, len(row), 3):
                level = (row[output] * step) >> 8
                if level < 190:
                    duty += level if level < 127 else 2 * level - 126
                else:
                    duty += 4 * level - 504 if level < 255 else 512
        total += duty * (dacs[color] + 1)
    return total
