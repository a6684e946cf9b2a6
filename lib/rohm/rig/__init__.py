"""All the chips of one board, built from its pin map."""

import sys

from micropython import const

from rohm.device import BusError, Device

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd2808 import BD2808
    from rohm.bd6142 import BD6142
    from rohm.bd7844 import BD7844
    from rohm.bd81849 import BD81849
    from rohm.bu16501 import BU16501
    from rohm.canvas import Tile
    from rohm.device import Driver
    from rohm.hal.bus import Turn
    from rohm.pinmap.chips import PinId, PinMap

    # Only the pin map knows whether these are one chip or several, so each has the names of both.
    class Leds(BD7844):
        """A BD7844, or a Chain of them."""

        strips: tuple[BD7844, ...]

    class Pixels(BD2808):
        """A BD2808, or a Chain of them."""

        strips: tuple[BD2808, ...]

    class Matrix(BU16501):
        """A BU16501, or a Canvas of them."""

        tiles: tuple[Tile, ...]


_ON_A_BOARD = sys.implementation.name != "cpython"


class Claims:
    """What a rig holds: all that is kept of its building."""

    def __init__(self) -> None:
        self.bus_pins: dict[str, list[Any]] = {}  # for each chip of a kind, its bus's SDA or SCK
        self.turns: dict[PinId, Turn] = {}  # with their buses, by those pins
        self.i2c_settings: dict[PinId, tuple[Any, ...]] = {}  # to free a stuck SDA with
        self.pwms: list[Any] = []
        self.dark_pins: list[PinId] = []  # they hold a chip dark when low
        self.loose_pins: list[PinId] = []  # they are released at the end


class Rig(Device):
    """Builds every chip of a pin map, after closing any rig that was built before.

    `board` is a shipped map's name or a map. None is `pinmap.py`, or else this board's shipped
    map. A wrong map raises ValueError before any pin moves.

    leds, pixels, matrix, backlight, gamma: the drivers. One that is not listed or could not be
        built is None, though it is typed as if it were there.
    status: a line for each listed chip, which starts with "ready", "missing" or "failed".
    notes: sentences that the user should see.
    pinmap: the checked map.
    """

    _chip_name = "Rig"
    _latest: "Rig | None" = None  # the rig that was built last, which owns the pins

    leds: "Leds"
    pixels: "Pixels"
    matrix: "Matrix"
    backlight: "BD6142"
    gamma: "BD81849"

    def __init__(self, board: "str | PinMap | None" = None) -> None:
        maps = () if "boards" in sys.modules else ("boards.",)  # a program's own import stays
        try:
            self._build(board)
        finally:
            _unload("rohm.pinmap", "rohm.rig.", *maps)

    def bus(self, name: str, index: int = 0) -> "Any":
        """The `machine` or `busio` bus that the chip `name` is on, for other devices to share.

        `index` picks one chip of a list. Raises ValueError if there is no such chip on a bus.
        """
        self._check_open()
        pins = self._claims.bus_pins.get(str(name), ())
        turn = (
            self._claims.turns.get(pins[index]) if index in range(-len(pins), len(pins)) else None
        )
        if turn is None:
            raise ValueError("the pin map has no %s[%r] on a bus" % (name, index))
        return turn.bus

    def poll(self) -> "tuple[str, ...]":
        """Put right any chip that lost its state, and name each new fault, once."""
        self._check_open()
        faults: tuple[str, ...] = ()
        for name in self._names:
            chip = getattr(self, name)
            if chip is not None and not chip._is_closed:
                for fault in self._poll(name, chip):
                    faults += (name + ": " + fault,)
        return faults

    def _build(self, board: "str | PinMap | None") -> None:
        from rohm.pinmap import CHIPS, load, notes

        self.pinmap = load(board)
        self.notes = notes(board)
        _unload("rohm.pinmap.rules", "rohm.pinmap.pins")  # before the drivers need the room
        from rohm.rig.wiring import Wiring

        if Rig._latest:
            try:
                Rig._latest.deinit()
            except BusError:  # building that chip again will tell
                pass
        wiring = Wiring(self.pinmap)
        self._claims = wiring.claims
        self._names = tuple(CHIPS)
        self._silent: set[str] = set()
        self.status: dict[str, str] = {}
        for name in CHIPS:
            setattr(self, name, None)
        Rig._latest = self
        for name, chip, status in wiring.start_all():
            setattr(self, name, chip)
            self.status[name] = status

    def _poll(self, name: str, chip: "Driver") -> "tuple[str, ...]":
        try:
            faults = chip.poll()
        except BusError as error:
            faults = () if name in self._silent else (error.args[1],)
            self._silent.add(name)
            from rohm.rig.stuck import free_buses

            free_buses(self._claims, name)
            return faults
        if name in self._silent:
            self._silent.discard(name)  # a callback's poll may have come first
            return ("answers again",) + faults
        return faults

    def _chips(self) -> "list[str]":
        return [name for name in self._names if getattr(self, name) is not None]

    def _state(self) -> str:
        return " ".join(self._chips()) or "no chips"

    def _shut_down(self) -> None:
        """A chip that fails gets a second try, and does not keep the others from going dark."""
        for turn in self._claims.turns.values():
            # A lock that a program left taken would keep the chips lit, and CircuitPython's ESP32
            # waits for it in SPI.deinit().
            try:
                if hasattr(turn.bus, "try_lock"):
                    turn.bus.try_lock()  # Blinka refuses to unlock a bus that is free
                    turn.bus.unlock()
            except (ValueError, OSError):  # the program has closed this bus itself, or it is stuck
                pass
        failure = None
        chips = [getattr(self, name) for name in self._chips()]
        for chip in chips * 2:
            try:
                chip.deinit()
            except BusError as error:
                failure = chip, error
        from rohm.rig.closing import close

        close(self._claims, [chip._turn for chip in chips])
        self._is_closed = True
        if failure and not failure[0]._is_closed:
            raise failure[1]


def _unload(*prefixes: str) -> None:
    """On a board, free the RAM of these modules. `hardware_busio` remembers pins, and stays."""
    for name in list(sys.modules) if _ON_A_BOARD else ():
        for prefix in prefixes:
            if name.startswith(prefix) and name != "rohm.rig.hardware_busio":
                del sys.modules[name]
                parent, _, child = name.rpartition(".")
                if hasattr(sys.modules.get(parent), child):
                    delattr(sys.modules[parent], child)
