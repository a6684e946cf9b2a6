"""The BU16501's two resets."""

from micropython import const

from rohm.checks import choice

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.bu16501 import _BU16501

_MAP = const(0x7F)
_CONTROL_MAP = const(0)
_SFTRST = const(0x00)

# The datasheet asks only for "sufficient" waits.
_RESET_LOW_US = const(1000)
_WAKE_US = const(10_000)


def reset(matrix: "_BU16501", hard: bool) -> None:
    pin = matrix._wired("reset", matrix._reset) if choice("hard", hard) else None
    matrix._blank()
    matrix._synced = False
    if pin:
        pin.pulse_low(_RESET_LOW_US, _WAKE_US)
    else:
        matrix._write(_MAP, _CONTROL_MAP)
        matrix._write(_SFTRST, 1)
    matrix._begin()
