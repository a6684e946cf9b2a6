"""The curve by which a BD2808 turns a level into a duty."""

from rohm.checks import integer


def duty_512ths(level: int) -> int:
    """The 512ths of the time that an output is lit at `level`. Raises ValueError unless 0..255."""
    level = min(integer("level", level, 0, 255), 254)
    if level < 127:
        return level
    if level < 190:
        return 128 + 2 * (level - 127)
    return 256 + 4 * (level - 190)


def nearest_level(duty: int) -> int:
    """The level whose duty comes closest to so many 512ths; 255 for fully on."""
    if duty < 127:
        return duty
    if duty < 254:
        return 127 + (duty - 127) // 2 if duty < 253 else 189
    level = 190 + (duty - 254) // 4
    return 255 if level >= 254 else level
