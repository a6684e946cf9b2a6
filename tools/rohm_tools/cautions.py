"""What a pin map may do, but only with care. It is here so that it costs a board no memory."""

from collections.abc import Container, Iterator
from typing import Any

from rohm.pinmap import CHIPS, entries
from rohm.pinmap.chips import pick
from rohm.pinmap.mcus import shipped_map_notes
from rohm.pinmap.rules import checked

_STRAPPING = "decides how the board boots, so nothing may pull it the wrong way at reset"
_UART = "carries the boot messages, and the console on many boards"
_USB = "is a USB data line"

_NEEDS_CARE: dict[str, list[tuple[Container[int], str]]] = {
    "rp2": [((23, 24, 25, 29), "is used inside a Pico, though other boards leave it free")],
    "esp32": [
        ((0, 2, 5, 12, 15), _STRAPPING),
        ((16, 17), "belongs to the PSRAM or flash of WROVER and PICO modules"),
        ((1, 3), _UART),
        ((20,), "exists only on the PICO-V3 modules"),
    ],
    "esp32s2": [
        ((0, 45, 46), _STRAPPING),
        ((26,), "belongs to the PSRAM on modules that have it"),
        ((19, 20), _USB),
        ((43, 44), _UART),
    ],
    "esp32s3": [
        ((0, 3, 45, 46), _STRAPPING),
        (range(33, 38), "belongs to the PSRAM or flash on modules where that is octal"),
        ((19, 20), _USB),
        ((43, 44), _UART),
    ],
    "esp32c3": [((2, 8, 9), _STRAPPING), ((18, 19), _USB), ((20, 21), _UART)],
    "esp32c6": [((4, 5, 8, 9, 15), _STRAPPING), ((12, 13), _USB), ((16, 17), _UART)],
    "raspberry_pi": [((0, 1), "belongs to the EEPROM of a HAT")],
}
_S3_GLITCHES = range(1, 19)
_UNDIVIDED_V = 3.3
_MOST_DIVIDED_V = 0.8  # ABC gives the full current at 0.733 V; the rest is for standard resistors


def cautions(
    pinmap: dict[str, Any], mcu: str | None = None, *, shipped_for: str | None = None
) -> list[str]:
    """Sentences that warn of what needs care in a sound map, but for its `trusted_pins`.

    `mcu` is the board's, if that is known. For a shipped map, `shipped_for` is the board's
    `sys.implementation._machine`. A wrong map raises ValueError.
    """
    stated, pinmap = pinmap.get("mcu"), checked(pinmap, mcu)
    mcu = pinmap["mcu"]
    found = list(shipped_map_notes(stated, shipped_for or ""))
    if stated and stated != mcu and stated != "rp2":
        found.append(f'The pin map is for {stated}, but this board is {mcu}: write mcu = "{mcu}".')
    seen = set(pinmap.get("trusted_pins") or ())
    for kind, name, entry in entries(pinmap):
        for key, pin in pick(entry, CHIPS[kind].pins).items():
            if pin not in seen:
                seen.add(pin)
                found += [
                    f"{name} {key}: pin {pin} {reason}. Once you have checked it, add {pin!r} to"
                    " trusted_pins in your pin map."
                    for reason in _reasons(mcu, kind, key, entry)
                ]
    return found


def _reasons(mcu: str | None, kind: str, key: str, entry: dict[str, Any]) -> Iterator[str]:
    pin = entry[key]
    yield from (reason for pins, reason in _NEEDS_CARE.get(mcu or "", []) if pin in pins)
    if mcu == "esp32s3" and kind == "gamma" and key not in ("sda", "scl") and pin in _S3_GLITCHES:
        yield "is driven low for about 60 µs at power-up, which a running panel may show"
    full_scale_v = entry.get("analog_full_scale_v") or _UNDIVIDED_V
    if key == "analog" and full_scale_v > _MOST_DIVIDED_V:
        yield (
            f"needs a divider: a reset can leave it high, and {full_scale_v:g} V on ABC overdrives"
            " the LEDs. `rohm design backlight` gives the divider and its analog_full_scale_v"
        )
