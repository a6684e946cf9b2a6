"""What the pins of each supported microcontroller can do."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_STRAPPING = "decides how the board boots"
_MEMORY = "belongs to the flash or PSRAM"
_CONSOLE = "carries the console"

# For each: its pins, and those of them that are taken.
_PINS: "dict[str, tuple[Any, Any]]" = {
    "rp2": (range(29), (((23, 24, 25), "is used inside the Pico"),)),
    "esp32": (
        [n for n in range(40) if n not in (20, 24, 28, 29, 30, 31)],
        (
            ((0, 2, 5, 12, 15), _STRAPPING),
            ((6, 7, 8, 9, 10, 11, 16, 17), _MEMORY),
            ((1, 3), _CONSOLE),
        ),
    ),
    "esp32s3": (
        [n for n in range(49) if not 22 <= n <= 25],
        (((0, 3, 45, 46), _STRAPPING), (range(26, 38), _MEMORY), ((19, 20, 43, 44), _CONSOLE)),
    ),
    "raspberry_pi": (
        range(28),
        (((0, 1), "belongs to the HAT's EEPROM"), ((7, 8), "is a chip select of the kernel's")),
    ),
}
NAMES = sorted(_PINS)

_INPUTS = ("fault", "miso")
_RP2_ROLES = {"sda": (2, 0), "scl": (2, 1), "miso": (4, 0), "sck": (4, 2), "mosi": (4, 3)}
_PI_ROLES = {"sda": (2,), "scl": (3,), "miso": (9, 19), "sck": (11, 21), "mosi": (10, 20)}


def objection(mcu: str, role: str, pin: int) -> "str | None":
    """Why `pin` cannot do the job of the pin-map key `role`, if it cannot."""
    pins, taken = _PINS[mcu]
    if pin not in pins:
        return "is not a pin of this board"
    for group, reason in taken:
        if pin in group:
            return str(reason)
    if mcu == "esp32" and pin >= 34 and role not in _INPUTS:
        return "is an input only"
    if mcu == "rp2" and role in _RP2_ROLES:
        modulus, remainder = _RP2_ROLES[role]
        if pin % modulus != remainder:
            return "cannot be " + role
    if mcu == "raspberry_pi" and pin not in _PI_ROLES.get(role, (pin,)):
        return "cannot be " + role
    return None


def able_pins(mcu: str, role: str) -> "list[int]":
    return [pin for pin in _PINS[mcu][0] if not objection(mcu, role, pin)]


def controller(mcu: "str | None", role: str, pin: int) -> "int | None":
    """The number of the I2C or SPI controller that `pin` is tied to; None if any can have it."""
    if mcu == "rp2":
        return pin >> (1 if role in ("sda", "scl") else 3) & 1
    if mcu == "raspberry_pi":
        return _PI_ROLES[role].index(pin)
    return None


def pwm_slice(mcu: "str | None", pin: int) -> int:
    """Pins of one slice share a frequency."""
    return pin >> 1 & 7 if mcu == "rp2" else pin
