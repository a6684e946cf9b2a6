"""Waits that a datasheet demands, which even Ctrl-C must not cut short."""

from micropython import const

from rohm.clock import sleep_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.pin import Pin


def hold_us(us: int) -> None:
    try:
        sleep_us(us)
    except BaseException:
        sleep_us(us)
        raise


def pulse_low(pin: "Pin", low_us: int, after_us: int) -> None:
    try:
        pin.write(0)
        hold_us(low_us)
    finally:
        pin.write(1)
        hold_us(after_us)
