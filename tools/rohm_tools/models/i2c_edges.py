"""Turns the edges of a bit-banged controller into I2C bytes, and answers on SDA."""

from typing import TYPE_CHECKING

from .bench import LONG_AGO, SECOND, Bench
from .wire import Wire

if TYPE_CHECKING:
    from .i2c import I2CBus


class EdgeDecoder:
    """Timing is judged a whole byte at a time, so pins let go in mid-byte break no rule."""

    def __init__(self, bench: Bench, bus: "I2CBus", sda: Wire, scl: Wire) -> None:
        self.holds_sda = False
        self.calling = False
        """Whether the call that the bus is in came from here."""
        self._sda, self._scl = sda, scl
        self._bench = bench
        self._bus = bus
        self._moving_sda = False
        self._stuck_clocks = 0
        self._active = False
        self._addressed = False
        self._reading = False
        self._clocks = 0
        self._byte = 0
        self._outgoing = 0xFF
        self._rise_ns = self._fall_ns = self._data_ns = self._start_ns = self._stop_ns = LONG_AGO
        self._period_ns = -LONG_AGO
        self._shortest_ns: dict[str, int] = {}
        sda.listen(self._on_sda)
        scl.listen(self._on_scl)

    def hold_sda(self, clocks: int) -> None:
        self._active = False
        self._stuck_clocks = clocks
        self._put(clocks <= 0)

    def _put(self, high: bool) -> None:
        self.holds_sda = not high
        self._moving_sda = True
        self._sda.drive(self, None if high else False)
        self._moving_sda = False

    def _measure(self, field: str, since_ns: int) -> None:
        ns = self._bench.now_ns - since_ns
        self._shortest_ns[field] = min(ns, self._shortest_ns.get(field, ns))

    def _judge(self) -> None:
        for target in self._bus.targets:
            target.i2c_check_timing(self._shortest_ns)
        self._shortest_ns = {}

    def _on_sda(self, high: bool) -> None:
        if self._moving_sda:
            return
        if not self._scl.level:
            self._data_ns = self._bench.now_ns
            self._measure("data_hold_ns", self._fall_ns)
        elif high:
            self._stop()
        else:
            self._start()

    def _start(self) -> None:
        self._shortest_ns = {}
        self._measure("bus_free_ns", self._stop_ns)
        self._measure("start_stop_ns", self._rise_ns)
        self._start_ns = self._bench.now_ns
        self._period_ns = -LONG_AGO
        self._active = True
        self._addressed = self._reading = False
        self._clocks = self._byte = 0

    def _stop(self) -> None:
        if self._active and self._addressed and self._clocks <= 1:
            self._measure("start_stop_ns", self._rise_ns)
            self._judge()
        self._stop_ns = self._bench.now_ns
        self._active = False
        self.calling = True
        self._bus.stop()
        self.calling = False

    def _on_scl(self, high: bool) -> None:
        if high:
            if self._active:
                self._sample()
            self._rise_ns = self._bench.now_ns
            return
        if self._stuck_clocks > 0:
            self.hold_sda(self._stuck_clocks - 1)
        elif self._active:
            self._measure("high_ns", self._rise_ns)
            self._measure("start_stop_ns", self._start_ns)
            self.calling = True
            self._answer()
            self.calling = False
        self._fall_ns = self._bench.now_ns

    def _sample(self) -> None:
        self._measure("low_ns", self._fall_ns)
        self._measure("data_setup_ns", self._data_ns)
        if self._clocks:
            self._period_ns = min(self._period_ns, self._bench.now_ns - self._rise_ns)
        self._clocks += 1
        self._byte = self._byte << 1 | self._sda.level

    def _answer(self) -> None:
        if self._clocks == 8:
            self._judge()
            self._put(not self._take(self._byte))
            return
        if self._clocks == 9:
            # A missing acknowledge ends a read. A write goes on: one chip's mode has none.
            if self._reading and self._byte & 1:
                self._active = False
                return
            self._clocks = self._byte = 0
            self._outgoing = self._bus.read() if self._reading else 0xFF
        self._put(not self._reading or bool(self._outgoing << self._clocks & 0x80))

    def _take(self, byte: int) -> bool:
        if self._addressed:
            return not self._reading and self._bus.write(byte)
        self._addressed = True
        self._reading = bool(byte & 1)
        return self._bus.start(byte >> 1, self._reading, self._frequency_hz())

    def _frequency_hz(self) -> float:
        return SECOND / max(1, self._period_ns + self._bench.slack_ns)
