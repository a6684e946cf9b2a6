"""What a pin's name means, and what each pin cannot do.

What only needs care is the host's to say, in `rohm_tools.cautions`, and costs a board nothing.
"""

from micropython import const

from rohm.pinmap.mcus import PI_ROLES, family, is_input

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from rohm.pinmap.chips import PinId

_MOST_GPIOS = const(49)

# How many GPIO numbers it has; those that are no pin; those that are taken.
MCUS: "dict[str, tuple[int, Sequence[int], Sequence[int]]]" = {
    "rp2": (30, (), ()),
    "rp2350b": (48, (), ()),
    "esp32": (40, (24, 28, 29, 30, 31), range(6, 12)),
    "esp32s2": (47, range(22, 26), range(27, 33)),
    "esp32s3": (49, range(22, 26), range(26, 33)),
    "esp32c3": (22, (), range(11, 18)),
    "esp32c6": (31, (), range(24, 31)),
    "raspberry_pi": (28, (), (7, 8)),
}
_RP2_ROLES = {"sda": (2, 0), "scl": (2, 1), "miso": (4, 0), "sck": (4, 2), "mosi": (4, 3)}


def objection(mcu: str, role: str, pin: int, trusted: bool = False) -> "str | None":
    """Why `pin` cannot do the job of the pin-map key `role`. A `trusted` pin is not taken."""
    count, gaps, taken = MCUS[mcu]
    if pin >= count or pin in gaps:
        return "is not a pin of this board"
    if pin in taken and not trusted:
        pi = mcu == "raspberry_pi"
        return "is a chip select of the kernel's" if pi else "belongs to the flash or PSRAM"
    if is_input(mcu, pin) and role not in ("fault", "miso"):
        return "is an input only"
    if family(mcu) == "rp2" and role in _RP2_ROLES:
        modulus, remainder = _RP2_ROLES[role]
        if pin % modulus != remainder:
            return "cannot be " + role
    if mcu == "raspberry_pi" and pin not in PI_ROLES.get(role, (pin,)):
        return "cannot be " + role
    return None


def pwm_slice(mcu: "str | None", pin: "PinId") -> "PinId":
    """Pins of one slice share a frequency."""
    if isinstance(pin, str) or family(mcu) != "rp2":
        return pin
    return (pin >> 1) & 7 if pin < 32 else 8 + ((pin >> 1) & 3)


def by_spelling(mcu: "str | None", pin: "PinId") -> "PinId":
    """The GPIO number that a name spells, or else `pin` itself: D5 is not GPIO5 on every board."""
    if isinstance(pin, str):
        short = {"rp2": "GP", "raspberry_pi": "D", None: "GPIO"}.get(family(mcu), "IO")
        for prefix in "GPIO", short:
            if pin.upper().startswith(prefix) and pin[len(prefix) :].isdigit():
                return int(pin[len(prefix) :])
    return pin


def on_this_board(name: str) -> "PinId | None":
    """The GPIO number of the board's pin `name`, or a name if it has none. None if it is absent."""
    try:
        from machine import Pin
    except ImportError:
        return _on_circuitpython(name)

    def find(pin: "PinId") -> object:
        try:
            return Pin(pin)  # with no mode, this leaves the pin as it is
        except (TypeError, ValueError):
            return None

    pin = find(name)
    if pin is None:
        return None
    for number in range(_MOST_GPIOS):
        if find(number) is pin:
            return number
    return name


def _on_circuitpython(name: str) -> "PinId | None":
    import board
    import microcontroller

    pins = microcontroller.pin  # type: ignore[attr-defined]
    pin = getattr(board, name, None) or getattr(pins, name, None)
    if "Pin" not in type(pin).__name__:
        return None
    for number in range(_MOST_GPIOS):
        # A Raspberry Pi under Blinka says D4 where the others say GPIO4.
        if pin == (getattr(pins, "GPIO%d" % number, None) or getattr(pins, "D%d" % number, None)):
            return number
    # A SAMD or an nRF has no numbers. Its own name for the pin makes one of all the board's labels.
    return ([own for own in dir(pins) if getattr(pins, own) is pin] + [name])[0]
