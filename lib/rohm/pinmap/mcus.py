"""The microcontrollers: how to tell them apart, and which controllers their pins are tied to."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.pinmap.chips import PinId

PI_ROLES = {"sda": (2,), "scl": (3,), "miso": (9, 19), "sck": (11, 21), "mosi": (10, 20)}
# Words in the names of the boards that the shipped maps were made for.
_INTENDED = ("raspberry pi pico", "module with", "devkitc", "devkitm", "devkit v1", "saola")


def detect_mcu(machine_text: str) -> "str | None":
    """By the chip in `sys.implementation._machine`, since board names change between releases."""
    chip = machine_text.split(" with ")[-1].lower().replace("-", "")
    if chip.startswith("rp2350"):
        # MicroPython does not say which package it runs on, so any pin of the larger may exist.
        return "rp2" if chip == "rp2350a" or "Pi Pico" in machine_text else "rp2350b"
    if chip.startswith("rp2040"):
        return "rp2"
    if not chip.startswith("esp32"):
        return None
    if not chip[6:7].isdigit() or chip[5] not in "schp":
        return "esp32"
    known = chip[5:7] in ("s2", "s3", "c3", "c6") and not chip[7:8].isdigit()  # a C61 is no C6
    return chip[:7] if known else None


def family(mcu: "str | None") -> "str | None":
    """The name of `mcu`, or "rp2" for both packages, whose first 30 pins are alike."""
    return "rp2" if mcu == "rp2350b" else mcu


def is_input(mcu: "str | None", pin: "PinId") -> bool:
    """Whether the pin is an input only. Such a pin has no pull-up either."""
    return pin in {"esp32": (34, 35, 36, 37, 38, 39), "esp32s2": (46,)}.get(mcu or "", ())


def shipped_map_notes(mcu: "str | None", machine_text: str) -> "tuple[str, ...]":
    """What to say if the shipped map for `mcu` was not made for the board of `machine_text`."""
    intended = any(word in machine_text.lower() for word in _INTENDED)
    if " with " not in machine_text or (intended and detect_mcu(machine_text) == mcu):
        return ()
    return (
        "This shipped pin map was not made for the %s: check what its pins are wired to, and"
        " write your own pinmap.py." % machine_text,
    )


def controller(mcu: "str | None", role: str, pin: "PinId") -> "int | None":
    """The number of the I2C or SPI controller that `pin` is tied to, if it is known to be."""
    if isinstance(pin, str):
        return None
    if family(mcu) == "rp2":
        return (pin >> (1 if role in ("sda", "scl") else 3)) & 1
    if mcu == "raspberry_pi":
        return PI_ROLES[role].index(pin)
    return None
