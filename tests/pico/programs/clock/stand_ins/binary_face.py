"""The source of lib/binary_face.mpy, which the test compiles."""


def levels(now, level):
    _, _, _, hour, minute, _, _, _ = now
    return [level * (((hour << 8) | minute) >> bit & 1) for bit in range(16)]
