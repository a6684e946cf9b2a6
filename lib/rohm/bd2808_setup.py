"""What most uses of a BD2808 do without: its options, the reset, and colors out of range."""

from micropython import const

from rohm.checks import choice, integer, number, refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd2808 import BD2808

_ONE_CHIP = const(0x40)
_MODE = const(0x02)
_SFTRST = const(b"\x08")
_RESET_US = const(5000)
_MAX_MA = const(50)
_DAC_STEPS = const(64)
_ORDERS = ("RGB", "RBG", "GRB", "GBR", "BRG", "BGR")


def apply(
    pixels: "BD2808",
    addresses: "Any",
    current_ma: "Any",
    pixel_order: str,
    enable: "Any",
    fault: "Any",
    readable: bool,
    bus_hz: int,
) -> None:
    number("riset_kohm", pixels._riset_kohm, 50, 200)
    integer("bus_hz", bus_hz, 1, 10_000_000)
    if addresses is not None:
        pixels._addresses = _address_bytes(addresses)
    choice("pixel_order", pixel_order, _ORDERS)
    pixels._order = bytes([pixel_order.index(color) for color in "RGB"])
    set_current(pixels, current_ma)
    if enable is not None:
        from rohm.hal.pin import Pin

        pixels._enable = Pin("enable", enable)
    if choice("readable", readable) or fault is not None:
        from rohm.bd2808_monitor import Monitor

        pixels.monitor = Monitor(pixels, fault, readable, bus_hz)


def set_current(pixels: "BD2808", current_ma: "Any") -> None:
    pixels.check_open()
    step_ma = 40 / pixels._riset_kohm
    # The allowance keeps a float's last digit from costing a step.
    least_ma, most_ma = step_ma - 1e-5, min(_MAX_MA, _DAC_STEPS * step_ma + 1e-5)
    each = min(20, most_ma) if current_ma is None else current_ma
    if not isinstance(each, (tuple, list)):
        each = (each,) * 3
    if len(each) != 3:
        raise refuse("current_ma", "one number or (r, g, b)", current_ma)
    settings = bytearray(4)
    for output, ma in zip(pixels._order, each):
        number("current_ma", ma, least_ma, most_ma)
        settings[1 + output] = int(ma / step_ma + 1e-4) - 1
    pixels._settings = bytes(settings)
    pixels._current_ma = current_ma


def reset(pixels: "BD2808") -> None:
    from rohm.hal.clock import hold_us

    pixels.check_open()
    pixels._synced = False
    try:
        for address in pixels._addresses:
            pixels._frame(address, _MODE, _SFTRST, 0, 1)
    finally:
        hold_us(_RESET_US)
    pixels.fill(0)
    pixels.show()


def saturated(color: "Any") -> int:
    """As 0xRRGGBB, with no component above 255."""
    try:
        red, green, blue = color
        if red | green | blue >= 0:
            return int(min(red, 255)) << 16 | int(min(green, 255)) << 8 | int(min(blue, 255))
    except (TypeError, ValueError):
        pass
    raise refuse("color", "0xRRGGBB or three integers 0..255", color)


def _address_bytes(addresses: "Any") -> bytes:
    if not isinstance(addresses, (tuple, list, range)) or not addresses:
        raise refuse("addresses", "a tuple such as (0, 1, 2)", addresses)
    encoded = bytes([_ONE_CHIP | integer("an address", straps, 0, 63) for straps in addresses])
    if len(set(encoded)) < len(encoded):
        raise refuse("addresses", "all different", addresses)
    return encoded
