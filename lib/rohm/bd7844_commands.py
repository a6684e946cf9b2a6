"""The BD7844's rarely used commands: its resets, and writes to every chip on the bus."""

from rohm.bd7844 import BD7844
from rohm.checks import choice
from rohm.hal.clock import hold_us
from rohm.hal.i2c import I2CPort

_ALL_CALL_ADDRESS = 0x58
_RESET_ADDRESS = 0x5B
_FROM_PWM0 = b"\x20"
_LIMITRESET = 0x83  # with the rest of MODE1 at its default
_WAKE_US = 100


def broadcast(leds: BD7844) -> None:
    _write_to_all(leds, _ALL_CALL_ADDRESS, _FROM_PWM0 + leds._levels)


def reset(leds: BD7844, hard: bool) -> None:
    leds.check_open()
    pin = leds._wired("reset", leds._reset) if choice("hard", hard) else None
    leds._synced = None
    if pin:
        pin.pulse_low(1, _WAKE_US)
    else:
        try:
            leds._write_mode(_LIMITRESET)
        finally:  # it may have been taken, though its acknowledge was lost
            hold_us(_WAKE_US)
    leds._park()


def reset_all(leds: BD7844) -> None:
    try:
        _write_to_all(leds, _RESET_ADDRESS, b"\xa5\x5a")
    finally:
        hold_us(_WAKE_US)
    leds._park()


def _write_to_all(leds: BD7844, address: int, data: bytes) -> None:
    leds.check_open()
    BD7844._broadcasts += 1
    port = I2CPort(leds._i2c, "BD7844", address, len(data))
    port.buffer[:] = data
    port.write(len(data))
