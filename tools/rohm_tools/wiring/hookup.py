"""What chips have in common: the board's pins and their resistors, level shifters and OR gates."""

from dataclasses import dataclass
from typing import Any

from rohm.pinmap.chips import acknowledges, entries
from rohm.pinmap.mcus import family
from rohm_tools.wiring.parts import (
    FIVE_VOLTS,
    GROUND,
    LOGIC,
    OPEN,
    BoardPin,
    Branch,
    Link,
    Part,
    Wire,
    wire,
)

_I2C_PULL_UP = Branch("4.7 kΩ", LOGIC)
# The BD7844 wants edges of 120 ns, and a BU16501 sinks 3 mA: this and the one above meet both.
_FAST_PULL_UP = Branch("2.2 kΩ", FIVE_VOLTS)
_IDLE_HIGH = Branch("10 kΩ", LOGIC)


class Board:
    """The board of a checked pin map. It gathers the parts that lie between it and the chips."""

    def __init__(self, pinmap: dict[str, Any]) -> None:
        self.mcu: str | None = pinmap["mcu"]
        self.chips = entries(pinmap)
        self._pulled: set[BoardPin] = set()
        self._channels: dict[bool, list[tuple[Wire, Wire]]] = {True: [], False: []}
        self._shifted: dict[BoardPin, Link] = {}
        self._gates: dict[BoardPin, list[Link]] = {}

    def pin(self, pin: int | str) -> BoardPin:
        prefix = "GP" if family(self.mcu) == "rp2" else "GPIO"
        return BoardPin(pin if isinstance(pin, str) else f"{prefix}{pin}")

    def signal(self, name: str, pin: BoardPin, *pulls: Branch) -> Wire:
        """A pin that several chips share gets its resistor only once."""
        if not pulls or pin in self._pulled:
            return wire(name, pin)
        self._pulled.add(pin)
        return wire(name, pin, *pulls)

    def shifted(self, pin: BoardPin, two_way: bool, low: tuple[Branch, ...], *high: Branch) -> Link:
        """The pin's twin at 5 V. `low` and `high` are the resistors on the two sides."""
        if pin not in self._shifted:
            self._shifted[pin] = link = Link(f"{pin} at 5 V")
            channels = self._channels[two_way]
            names = ("LV{}", "HV{}") if two_way else ("{}A", "{}Y")
            near, far = (name.format(len(channels) + 1) for name in names)
            channels.append((self.signal(near, pin, *low), wire(far, link, *high)))
        return self._shifted[pin]

    def gated(self, miso: BoardPin, sdo: Link) -> Link:
        self._gates.setdefault(miso, []).append(sdo)
        return sdo

    def shifters(self) -> list[Part]:
        parts = []
        if channels := self._channels[True]:
            parts.append(
                Part(
                    "Level shifter, bidirectional, such as a BSS138 module",
                    [],
                    [near for near, _ in channels] + [wire("LV", LOGIC)],
                    [far for _, far in channels] + [wire("HV", FIVE_VOLTS), wire("GND", GROUND)],
                    [
                        "Only a BD7844 goes on the 5 V side. Keep those wires short, since its "
                        "edges must rise in 120 ns."
                    ],
                )
            )
        if channels := self._channels[False]:
            parts.append(
                Part(
                    "Level shifter, push-pull, such as a 74AHCT125",
                    [],
                    [near for near, _ in channels] + [wire(["every /OE"], GROUND)],
                    [far for _, far in channels] + [wire("VCC", FIVE_VOLTS), wire("GND", GROUND)],
                    ["A one-way BD7844 wants edges of 50 ns. Ground the inputs that are not used."],
                )
            )
        return parts

    def gates(self) -> list[Part]:
        return [
            Part(
                f"OR gate of {len(inputs)} inputs, such as 74HC32 gates in a chain",
                [],
                [wire("OUT", miso), *(wire(f"IN{n}", sdo) for n, sdo in enumerate(inputs, 1))],
                [wire("VCC", LOGIC), wire("GND", GROUND)],
                ["SDO drives both high and low, so never join two of them directly."],
            )
            for miso, inputs in self._gates.items()
        ]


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
        return self.board.signal(name, self.pin(key), *pulls)

    def i2c(self) -> list[Wire]:
        return [self.signal(key.upper(), key, *self._i2c_pulls()) for key in ("sda", "scl")]

    def i2c_at_five_volts(self) -> list[Wire]:
        two_way = acknowledges(self.entry)
        low, high = (self._i2c_pulls(), (_FAST_PULL_UP,)) if two_way else ((_IDLE_HIGH,), ())
        return [
            wire(key.upper(), self.board.shifted(self.pin(key), two_way, low, *high))
            for key in ("sda", "scl")
        ]

    def at_five_volts(self, key: str, pull: Branch) -> Link | None:
        if key not in self.entry:
            return None
        return self.board.shifted(self.pin(key), acknowledges(self.entry), (pull,))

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

    def _i2c_pulls(self) -> tuple[Branch, ...]:
        """A Raspberry Pi has its own."""
        return () if self.board.mcu == "raspberry_pi" else (_I2C_PULL_UP,)
