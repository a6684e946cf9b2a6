"""Which of a capture's channels is which pin of a map."""

import re

from rohm_tools.capture.wiring import Entry, Pin, chips_of, pins_of
from rohm_tools.errors import UserError
from rohm_tools.sim import Board

_GPIO = re.compile(r"(?:gpio|gp|io)(\d+)")
_OTHER_NAMES = {"clk": "sck", "sclk": "sck", "sdi": "mosi", "sdo": "miso"}


def assign(names: list[str], board: Board, mappings: list[str]) -> dict[int, int]:
    """The channel of each GPIO that was captured. A mapping wins over a channel's own name."""
    pins = pins_of(board)
    listed = ", ".join(filter(None, names))
    given: dict[int, int] = {}
    for mapping in mappings:
        name, equals, pin = mapping.rpartition("=")
        if not equals:
            raise UserError(f"--channel takes NAME=PIN, as in D0=4 or D0=leds.sda, not {mapping}")
        found = [n for n, other in enumerate(names) if other and _plain(other) == _plain(name)]
        if len(found) != 1:
            how_many = "more than one channel" if found else "no channel"
            raise UserError(f"the capture has {how_many} called {name}; it has {listed}")
        gpios = _gpios(f"gpio{pin.strip()}" if pin.strip().isdecimal() else pin, pins)
        if len(gpios) != 1:
            choice = ", ".join(f"{chip}.{key} ({wire})" for chip, key, _, wire in pins)
            raise UserError(f"{pin} is not one pin of the map, which has {choice}")
        _claim(given, gpios.pop(), found[0], names)
    named: dict[int, int] = {}
    for channel, name in enumerate(names):
        gpios = _gpios(name, pins)
        if len(gpios) == 1 and channel not in given.values() and gpios.isdisjoint(given):
            _claim(named, gpios.pop(), channel, names)
    channels = named | given
    if not any(is_captured(chip, entry, channels) for chip, entry in chips_of(board)):
        needs = "; ".join(
            f"{chip} needs "
            + " and ".join(f"{key} ({board.wire(entry[key]).name})" for key in _needed(chip, entry))
            for chip, entry in chips_of(board)
        )
        raise UserError(
            f"the capture's channels ({listed}) reach no chip of the map: {needs}. "
            "Say which channel is which pin with --channel NAME=PIN"
        )
    return channels


def is_captured(chip: str, entry: Entry, channels: dict[int, int]) -> bool:
    return all(entry[key] in channels for key in _needed(chip, entry))


def _needed(chip: str, entry: Entry) -> list[str]:
    keys = ("pwm",) if chip == "backlight" else ("sda", "scl", "sck", "mosi", "ce")
    return [key for key in keys if key in entry]


def _claim(channels: dict[int, int], gpio: int, channel: int, names: list[str]) -> None:
    if channels.setdefault(gpio, channel) != channel:
        raise UserError(f"{names[channels[gpio]]} and {names[channel]} cannot be the same pin")


def _gpios(name: str, pins: list[Pin]) -> set[int]:
    """The map's pins that a name may mean: GPIO4, a label of the board's, sda, or leds.sda."""
    name = _plain(name)
    if numbered := _GPIO.fullmatch(name):
        name = f"gpio{int(numbered[1])}"
    role = _OTHER_NAMES.get(name, name)
    by_name = {pin.gpio for pin in pins if name == _plain(pin.name)}
    return by_name or {pin.gpio for pin in pins if role in (pin.key, pin.chip + pin.key)}


def _plain(name: str) -> str:
    """Exports differ in case, and in what they make of a space or a letter outside ASCII."""
    return re.sub(r"[\s_.]", "", name.encode("ascii", "replace").decode()).lower()
