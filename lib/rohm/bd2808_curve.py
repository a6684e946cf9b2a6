"""The curve by which a BD2808 turns a level into a duty."""

from rohm.device import integer


def duty_512ths(level: int) -> int:
    """The share of the time that an output is lit at `level`, 0..255."""
    level = min(integer("level", level, 0, 255), 254)
    if level < 127:
        return level
    if level < 190:
        return 128 + 2 * (level - 127)
    return 256 + 4 * (level - 190)
