"""Finding the runs of registers that are worth a transfer each."""

from micropython import const

_GAP = const(8)  # a new transfer takes about as long as this many unchanged bytes


def take_run(wanted: bytearray, sent: bytearray, out: bytearray, start: int, longest: int) -> int:
    """Copy the next changed run to `sent` and to `out[1:]`, and return its length.

    There must be a change from `start` on. `out[0]` is where the run begins.
    """
    while wanted[start] == sent[start]:
        start += 1
    out[0] = start
    length = 0
    for index in range(start, min(len(wanted), start + longest)):
        place = index - start + 1
        value = out[place] = wanted[index]
        if value != sent[index]:
            sent[index] = value
            length = place
        elif place - length > _GAP:
            break
    return length
