"""All the chips of one board, built from its pin map."""

import gc

from micropython import const

from rohm.clock import sleep_us
from rohm.device import BusError, Device
from rohm.pinmap import load
from rohm.pinmap.keys import CHIPS
from rohm.rig import builders
from rohm.rig.wiring import Wiring

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_POWER_UP_US = const(10_000)  # a BD81849 may be reading its EEPROM, as master of the bus


class Rig(Device):
    """`board` is a name or a map; None is `pinmap.py`, or else the map of the board we are on.

    A chip that is not listed, or could not be built, is None, and `status` says why.
    """

    _name = "Rig"
    _running: "Rig | None" = None

    leds: "Any" = None
    pixels: "Any" = None
    matrix: "Any" = None
    backlight: "Any" = None
    gamma: "Any" = None

    def __init__(self, board: "str | dict[str, Any] | None" = None) -> None:
        pinmap = load(board)
        if Rig._running:
            try:
                Rig._running.deinit()
            except BusError:  # building that chip again will tell
                pass
        self._wiring = Wiring(pinmap)
        self._pinmap = pinmap
        self._silent: set[str] = set()
        self.status: dict[str, str] = {}
        Rig._running = self
        self._wiring.hold_dark()
        sleep_us(_POWER_UP_US)
        for name in CHIPS:
            if pinmap.get(name):
                self.status[name] = self._build(name)

    def bus(self, name: str) -> "Any":
        """The bus that a chip is on, for putting more chips on it."""
        self._check_open()
        entry = self._pinmap.get(name) if name in CHIPS else None
        if name == "backlight" or not isinstance(entry, dict):
            raise ValueError("the pin map has no single %r on a bus" % (name,))
        return self._wiring.bus(entry)

    def poll(self) -> "tuple[str, ...]":
        """Put right any chip that lost its state, and name each new fault, once."""
        self._check_open()
        news: tuple[str, ...] = ()
        for name in CHIPS:
            for fault in self._poll(name):
                news += (name + ": " + fault,)
        return news

    def _build(self, name: str) -> str:
        if hasattr(gc, "mem_free"):  # on a board, what is built among garbage fragments the heap
            gc.collect()
        try:
            chip = getattr(builders, name)(self._wiring, self._pinmap[name])
        except BusError as error:
            return "missing: %s" % error.args[1]
        except MemoryError:
            return "failed: out of memory; send the library compiled, with rohm deploy --mpy"
        except (OSError, RuntimeError, ValueError, ImportError) as error:
            return "failed: %s" % error
        setattr(self, name, chip)
        return "ready: %s" % chip._name

    def _poll(self, name: str) -> "tuple[str, ...]":
        chip = getattr(self, name)
        if chip is None or chip._closed:
            return ()
        try:
            faults: tuple[str, ...] = chip.poll()
        except BusError as error:
            faults = () if name in self._silent else (error.args[1],)
            self._silent.add(name)
            return faults
        if name in self._silent:
            self._silent.remove(name)
            return ("answers again",) + faults
        return faults

    def _state(self) -> str:
        return " ".join([name for name in CHIPS if getattr(self, name) is not None]) or "no chips"

    def _park(self) -> None:
        """A chip that fails gets a second try, and does not keep the others from going dark."""
        failure = None
        for chip in [getattr(self, name) for name in CHIPS] * 2:
            try:
                if chip is not None:
                    chip.deinit()
            except BusError as error:
                failure = chip, error
        self._wiring.close()
        self._closed = True
        if failure and not failure[0]._closed:
            raise failure[1]
