"""Writing a simulated board's wires as a logic analyser would have seen them."""

import heapq
from collections.abc import Iterator
from contextlib import contextmanager
from operator import itemgetter
from pathlib import Path
from typing import TextIO, TypeVar

from vcd import VCDWriter

from rohm_tools.capture.edges import (
    Edge,
    I2CEvent,
    PinEvent,
    SPIEvent,
    i2c_edges,
    pin_edges,
    spi_edges,
)
from rohm_tools.capture.progress import Progress
from rohm_tools.capture.wiring import buses_of, chips_of, miso_of, pins_of
from rohm_tools.errors import UserError
from rohm_tools.models import BD81849Model, I2CBus, SPIBus, Wire
from rohm_tools.models.bench import SECOND
from rohm_tools.models.i2c import I2CStep
from rohm_tools.sim import Board

# The BD81849's typical clock when it reads its EEPROM.
_LOAD_BIT_NS = SECOND / 275_000
_BATCH = 4096

_Event = TypeVar("_Event")


@contextmanager
def recording(board: Board, path: Path) -> Iterator[None]:
    """Write what happens on the map's wires inside the block to a VCD file, however it ends."""
    # Also keeps `--capture my_program.py`, with the capture's name forgotten, from overwriting it.
    if path.suffix.lower() != ".vcd":
        raise UserError(f"a capture needs a file name that ends in .vcd, not {path}")
    if not path.parent.is_dir():
        raise UserError(f"cannot write {path}: there is no folder {path.parent}")
    recorder = _Recorder(board)
    try:
        yield
    finally:
        recorder.running = False
        _save(recorder, path)


def _save(recorder: "_Recorder", path: Path) -> None:
    draft = path.with_name(f"{path.name}.part")
    try:
        with draft.open("w", newline="\n") as file, Progress(f"Writing {path.name}") as progress:
            recorder.write(file, progress)
        draft.replace(path)
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)


class _Recorder:
    """Keeps bytes and pulse trains as they are told, and draws their edges only at the end."""

    def __init__(self, board: Board) -> None:
        self._bench = board.bench
        self.running = True
        self._names = dict(sorted((pin.gpio, pin.name) for pin in pins_of(board)))
        self._pins = {gpio: self._watch(board.wire(gpio)) for gpio in self._names}
        self._i2c = [
            (self._tap_i2c(board.i2c_on(sda, scl)), sda, scl)
            for sda, scl in buses_of(board, "sda", "scl")
        ]
        self._spi = [
            (self._tap_spi(board.spi_on(sck, mosi)), sck, mosi, miso_of(board, sck))
            for sck, mosi in buses_of(board, "sck", "mosi")
        ]
        if board.gamma:
            entry = dict(chips_of(board))["gamma"]
            self._i2c.append((self._tap_loads(board.gamma), entry["sda"], entry["scl"]))

    def write(self, file: TextIO, progress: Progress) -> None:
        end_ns, tick_ns = self._bench.now_ns, self._tick_ns()
        # In the form that sigrok gives a sample rate.
        rate = f"Acquisition with {len(self._pins)} channels at {1000 // tick_ns} MHz"
        writer = VCDWriter(file, (tick_ns, "ns"), comment=rate, version="rohm-display")
        variables = {
            gpio: writer.register_var("board", self._names[gpio], "wire", 1, events[0].level)
            for gpio, events in self._pins.items()
        }
        sources: list[Iterator[Edge]] = [
            *(pin_edges(events, gpio, end_ns, tick_ns) for gpio, events in self._pins.items()),
            *(i2c_edges(*bus) for bus in self._i2c),
            *(spi_edges(*bus) for bus in self._spi),
        ]
        tick = 0
        for count, (time_ns, gpio, level) in enumerate(heapq.merge(*sources, key=itemgetter(0))):
            tick = max(tick, int(time_ns / tick_ns + 0.5))
            writer.change(variables[gpio], tick, level)
            if count % _BATCH == 0:
                progress.show(time_ns / max(end_ns, 1))
        # A decoder needs a sample after the last edge to see it.
        writer.close(max(tick, end_ns // tick_ns) + 1)

    def _tick_ns(self) -> int:
        """As coarse as shows every bit, because PulseView makes a sample of each tick."""
        i2c_ns = {event.bit_ns / 10 for events, *_ in self._i2c for event in events}
        spi_ns = {event.bit_ns / 2.5 for events, *_ in self._spi for event in events}
        finest_ns = min(i2c_ns | spi_ns, default=100)
        return next((ns for ns in (100, 10) if ns <= finest_ns), 1)

    def _watch(self, wire: Wire) -> list[PinEvent]:
        events = [PinEvent(self._bench.now_ns, wire.level, wire.waveform)]
        wire.watch(
            lambda: self._keep(events, PinEvent(self._bench.now_ns, wire.level, wire.waveform))
        )
        return events

    def _tap_i2c(self, bus: I2CBus) -> list[I2CEvent]:
        events: list[I2CEvent] = []
        bus.tap = lambda step: self._keep(
            events, I2CEvent(self._bench.now_ns, SECOND / bus.frequency_hz, step)
        )
        return events

    def _tap_spi(self, bus: SPIBus) -> list[SPIEvent]:
        events: list[SPIEvent] = []
        bus.tap = lambda byte, answer: self._keep(
            events, SPIEvent(self._bench.now_ns, SECOND / bus.frequency_hz, bus.mode, byte, answer)
        )
        return events

    def _tap_loads(self, gamma: BD81849Model) -> list[I2CEvent]:
        """The model takes its table straight from the EEPROM's, with no traffic to tap."""
        events: list[I2CEvent] = []

        def load(address: int, word: int, image: bytes) -> None:
            steps = [I2CStep("start", address << 1, bool(image))]
            if image:
                steps += [I2CStep("write", word, True), I2CStep("start", address << 1 | 1, True)]
                steps += [I2CStep("read", byte) for byte in image]
            end_ns = float(self._bench.now_ns)
            for step in (*steps, I2CStep("stop")):
                end_ns += {"start": 10, "stop": 1}.get(step.kind, 9) * _LOAD_BIT_NS
                self._keep(events, I2CEvent(end_ns, _LOAD_BIT_NS, step))

        gamma.on_load = load
        return events

    def _keep(self, events: list[_Event], event: _Event) -> None:
        if self.running:
            events.append(event)
