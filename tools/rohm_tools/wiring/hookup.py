"""What chips have in common: the board's pins and their resistors, and what lies on the way."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from rohm.pinmap.chips import I2C, acknowledges, entries
from rohm.pinmap.mcus import family
from rohm_tools.wiring import glue, i2c
from rohm_tools.wiring.parts import (
    OPEN,
    PULL_DOWN,
    PULL_UP,
    BoardPin,
    Branch,
    Link,
    Part,
    Wire,
    wire,
)

_Shifter = Callable[[list[glue.Channel]], Iterator[Part]]

_PI_I2C_PINS = ("GPIO2", "GPIO3", "SDA", "SCL")


class Board:
    """The board of a checked pin map. It gathers the parts that lie between it and the chips."""

    def __init__(self, pinmap: dict[str, Any]) -> None:
        self.mcu: str | None = pinmap["mcu"]
        self.chips = [
            (kind, name, {key: value for key, value in entry.items() if value is not None})
            for kind, name, entry in entries(pinmap)
        ]
        self.notes: list[str] = []
        self._pulled: set[BoardPin] = set()
        self._channels: dict[_Shifter, list[glue.Channel]] = defaultdict(list)
        self._shifted: dict[BoardPin, Link] = {}
        self._gates: dict[BoardPin, list[Link]] = defaultdict(list)

    def pin(self, pin: int | str) -> BoardPin:
        prefix = "GP" if family(self.mcu) == "rp2" else "GPIO"
        return BoardPin(pin if isinstance(pin, str) else f"{prefix}{pin}")

    def pulls(self, pin: BoardPin, *wanted: Branch) -> tuple[Branch, ...]:
        """A pin that several chips share gets its resistor only once."""
        if not wanted or pin in self._pulled:
            return ()
        self._pulled.add(pin)
        if PULL_DOWN in wanted and self._has_pull_up(pin):
            self.notes += [f"The board's own pull-up on {pin} beats a pull-down: use another pin."]
        return wanted

    def i2c_pulls(self, sda: BoardPin, scl: BoardPin) -> tuple[Branch, ...]:
        """What each line of the bus needs at 3.3 V."""
        fitted = self._has_pull_up(sda)
        kohm = i2c.PI_KOHM if fitted else i2c.PULL_UP.item.size
        self.notes.append(
            f"{sda} and {scl} have {kohm:g} kΩ pull-ups{' on the board' if fitted else ''}, and "
            f"rise in I2C's 300 ns on up to {i2c.most_pf(kohm, 300)} pF. A chip promises to sink "
            "only 3 mA, so all the pull-ups on a line must come to at least 1.2 kΩ."
        )
        return () if fitted else (i2c.PULL_UP,)

    def shifted(self, pin: BoardPin, shifter: _Shifter, *pulls: Branch) -> Link:
        """The pin's twin at 5 V. `pulls` go on the board's side."""
        if pin not in self._shifted:
            self._shifted[pin] = twin = Link(f"{pin} at 5 V")
            self._channels[shifter].append(glue.Channel(pin, self.pulls(pin, *pulls), twin))
        return self._shifted[pin]

    def gated(self, miso: BoardPin, sdo: Link) -> Link:
        self._gates[miso].append(sdo)
        return sdo

    def shifters(self) -> list[Part]:
        return [part for shifter, channels in self._channels.items() for part in shifter(channels)]

    def gates(self) -> list[Part]:
        return [part for miso, sdos in self._gates.items() for part in glue.or_gates(miso, sdos)]

    def _has_pull_up(self, pin: BoardPin) -> bool:
        return self.mcu == "raspberry_pi" and pin in _PI_I2C_PINS


@dataclass(frozen=True)
class Hookup:
    """One entry of the map, on its board. A `key` is that of a pin in the entry."""

    board: Board
    name: str
    entry: dict[str, Any]

    def pin(self, key: str) -> BoardPin:
        return self.board.pin(self.entry[key])

    def signal(self, name: str, key: str, *pulls: Branch, otherwise: str = OPEN) -> Wire:
        if key not in self.entry:
            return wire(name, otherwise)
        return wire(name, self.pin(key), *self.board.pulls(self.pin(key), *pulls))

    def i2c(self) -> list[Wire]:
        pulls = self._i2c_pulls()
        return [self.signal(key.upper(), key, *pulls) for key in I2C]

    def i2c_at_five_volts(self) -> list[Wire]:
        if not acknowledges(self.entry):
            return [wire(key.upper(), self.output_at_five_volts(key)) for key in I2C]
        pulls = self._i2c_pulls()
        return [
            wire(key.upper(), self.board.shifted(self.pin(key), glue.i2c_buffers, *pulls))
            for key in I2C
        ]

    def output_at_five_volts(self, key: str) -> Link:
        """It is high while the board resets."""
        return self.board.shifted(self.pin(key), glue.push_pull_buffers, PULL_UP)

    def sdo(self, address: int) -> str:
        """Where the SDO of this entry's BD2808 at `address` goes."""
        if "miso" not in self.entry:
            return OPEN
        chips = sum(
            len(entry.get("addresses") or [None])
            for _, _, entry in self.board.chips
            if entry.get("miso") == self.entry["miso"]
        )
        miso = self.pin("miso")
        return miso if chips == 1 else self.board.gated(miso, Link(f"SDO {address} for {miso}"))

    def clock(self) -> str:
        """Where a BU16501's CLKIO goes. A map does not say which of several leaders to follow."""
        role = self.entry.get("clock", "internal")
        roles = [entry.get("clock") for _, _, entry in self.board.chips]
        if role == "internal":
            return OPEN
        if roles.count("out") == 1 and "in" in roles:
            return Link("matrix clock")
        if role == "out":
            return "its followers only"
        return "its leader's CLKIO" if "out" in roles else "your clock"

    def correction(self, key: str, stated: object, drawn: object, reason: str) -> list[str]:
        """A note, if the circuit is not built for the value that the map states."""
        if stated == drawn:
            return []
        return [
            f'Put "{key}": {drawn} in the `{self.name}` entry of your own pin map, in place of '
            f"{stated}: {reason}."
        ]

    def _i2c_pulls(self) -> tuple[Branch, ...]:
        return self.board.i2c_pulls(self.pin("sda"), self.pin("scl"))
