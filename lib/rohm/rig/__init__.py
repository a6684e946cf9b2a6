"""All the chips of one board, built from its pin map."""

import gc

from micropython import const

from rohm.device import BusError, Device
from rohm.hal.clock import sleep_us
from rohm.pinmap import CHIPS, entries, load, notes, unload_rules
from rohm.rig.wiring import Wiring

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
    from rohm.pinmap.chips import PinMap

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


_POWER_UP_US = const(10_000)  # a BD81849 may be reading its EEPROM, as master of the bus
_ON_A_BOARD = hasattr(gc, "mem_free")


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

    name = "Rig"
    latest: "Rig | None" = None
    """Internal: the rig that was built last, which owns the pins."""

    leds: "Leds"
    pixels: "Pixels"
    matrix: "Matrix"
    backlight: "BD6142"
    gamma: "BD81849"

    def __init__(self, board: "str | PinMap | None" = None) -> None:
        self.pinmap = load(board)
        self.notes = notes(board)
        if _ON_A_BOARD:
            unload_rules()
        if Rig.latest:
            try:
                Rig.latest.deinit()
            except BusError:  # building that chip again will tell
                pass
        self._wiring = Wiring(self.pinmap)
        self._silent: set[str] = set()
        self.status: dict[str, str] = {}
        for name in CHIPS:
            setattr(self, name, None)
        Rig.latest = self
        self._wiring.hold_dark()
        sleep_us(_POWER_UP_US)
        for name in CHIPS:
            if self.pinmap.get(name):
                self.status[name] = self._build(name)

    def bus(self, name: str, index: int = 0) -> "Any":
        """The `machine` or `busio` bus that the chip `name` is on, for other devices to share.

        `index` picks one chip of a list. Raises ValueError if there is no such chip on a bus.
        """
        self.check_open()
        listed = [entry for kind, _, entry in entries(self.pinmap) if kind == name]
        there = index in range(-len(listed), len(listed))
        bus = self._wiring.bus(listed[index]) if there else None
        if bus is None:
            raise ValueError("the pin map has no %s[%r] on a bus" % (name, index))
        return bus

    def poll(self) -> "tuple[str, ...]":
        """Put right any chip that lost its state, and name each new fault, once."""
        self.check_open()
        news: tuple[str, ...] = ()
        for name in CHIPS:
            chip = getattr(self, name)
            if chip is not None and not chip.closed:
                for fault in self._poll(name, chip):
                    news += (name + ": " + fault,)
        return news

    def _build(self, name: str) -> str:
        if _ON_A_BOARD:  # what is built among garbage fragments the heap
            gc.collect()
        try:
            chip = self._wiring.build(CHIPS[name], self.pinmap[name])
        except BusError as error:
            return "missing: %s" % error.args[1]
        except MemoryError:
            return "failed: out of memory; send the library compiled, with rohm deploy --mpy"
        except (OSError, RuntimeError, ValueError, ImportError) as error:
            return "failed: %s" % error
        setattr(self, name, chip)
        return "ready: %s" % chip.name

    def _poll(self, name: str, chip: "Driver") -> "tuple[str, ...]":
        try:
            faults = chip.poll()
        except BusError as error:
            faults = () if name in self._silent else (error.args[1],)
            self._silent.add(name)
            self._wiring.unstick(name)
            return faults
        if name in self._silent:
            self._silent.discard(name)  # a callback's poll may have come first
            return ("answers again",) + faults
        return faults

    def _state(self) -> str:
        return " ".join([name for name in CHIPS if getattr(self, name) is not None]) or "no chips"

    def _park(self) -> None:
        """A chip that fails gets a second try, and does not keep the others from going dark."""
        self._wiring.unlock()
        failure = None
        chips = [getattr(self, name) for name in CHIPS if getattr(self, name) is not None]
        for chip in chips * 2:
            try:
                chip.deinit()
            except BusError as error:
                failure = chip, error
        self._wiring.close([chip.own_turn() for chip in chips])
        self.closed = True
        if failure and not failure[0].closed:
            raise failure[1]
