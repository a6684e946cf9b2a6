"""An I2C bus, driven either a byte at a time or edge by edge."""

from collections.abc import Callable
from typing import ClassVar, Literal, NamedTuple

from .bench import Bench, Violation
from .i2c_edges import EdgeDecoder
from .i2c_target import I2CTarget
from .rules import margin
from .wire import Wire

_Kind = Literal["start", "write", "read", "stop"]


class I2CStep(NamedTuple):
    """A call of the controller's, which has just ended. A "start" includes the address byte."""

    kind: _Kind
    byte: int = 0
    acknowledged: bool = False


class I2CBus:
    """The calls that a controller makes. They take no time: the caller advances the bench.

    Edges on `sda` and `scl`, which the bus pulls up, are decoded into the same calls.
    """

    RULES: ClassVar[dict[str, str]] = {
        "address clash": margin("Data must not be written to an address that two chips answer."),
    }

    def __init__(self, bench: Bench, sda: Wire, scl: Wire) -> None:
        self.name = "I2C bus"
        self.sda = sda
        self.scl = scl
        self.frequency_hz: float = 100_000
        self.targets: list[I2CTarget] = []
        self.tap: Callable[[I2CStep], None] | None = None
        """Told of each step that moved no wire."""
        self._bench = bench
        self._selected: list[I2CTarget] = []
        self._address = 0
        self._written = 0
        sda.bias(True)
        scl.bias(True)
        self._edges = EdgeDecoder(bench, self, sda, scl)

    @property
    def stuck(self) -> bool:
        """Whether a chip is holding SDA low."""
        return self._edges.holds_sda

    def hold_sda(self, clocks: int) -> None:
        """Act as a chip left in mid-byte, which frees SDA only after that many SCL pulses."""
        self._selected = []
        self._edges.hold_sda(clocks)

    def start(self, address: int, read: bool, frequency_hz: float | None = None) -> bool:
        """Send START, or repeated START, and an address. Return whether it was acknowledged."""
        if self.stuck:
            return False
        frequency_hz = frequency_hz or self.frequency_hz
        self._address = address
        self._written = 0
        # While a chip is master, the controller loses the bus and reaches no other.
        hearers = [target for target in self.targets if target.leads_bus] or self.targets
        self._selected = [t for t in hearers if t.i2c_start(address, read, frequency_hz)]
        acknowledged = any(target.acknowledges for target in self._selected)
        self._tell("start", address << 1 | read, acknowledged)
        return acknowledged

    def write(self, byte: int) -> bool:
        self._written += 1
        if self._written == 2 and len(self._selected) > 1:
            self._check_clash()
        acknowledged = False
        for target in self._selected:
            acknowledged |= target.i2c_write(byte)
        self._tell("write", byte, acknowledged)
        return acknowledged

    def read(self, real: int | None = None) -> int:
        """`real` is what real chips gave: see `I2CTarget.i2c_read`."""
        byte = 0xFF
        for target in self._selected:
            byte &= target.i2c_read(real)
        self._tell("read", byte)
        return byte

    def stop(self) -> None:
        selected, self._selected = self._selected, []
        for target in selected:
            target.i2c_stop()
        self._tell("stop")

    def _tell(self, kind: _Kind, byte: int = 0, acknowledged: bool = False) -> None:
        if self.tap and not self._edges.calling:
            self.tap(I2CStep(kind, byte, acknowledged))

    def _check_clash(self) -> None:
        if any(self._address not in target.BROADCAST_ADDRESSES for target in self._selected):
            names = " and ".join(target.name for target in self._selected)
            detail = f"{names} took the same write. {self.RULES['address clash']}"
            violation = Violation(self.name, "address clash", detail, self._bench.now_ns)
            self._bench.violations.append(violation)
