"""The heap and byte budgets, checked alike on the unix MicroPython and on both firmwares."""

from unittest.mock import patch

import pytest

from rohm_tools.benchmark import subjects
from rohm_tools.benchmark.programs.calls import DRAWING
from rohm_tools.benchmark.programs.meter import LAST_FRAME
from rohm_tools.models import I2CBus, SPIBus

_PWM_PERIOD_MS = 6  # a backlight takes a new duty only at the next one

START = "from programs import calls, drivers, meter, wired; parts = wired.Wired()"

# A frame's bytes, without the I2C address: all elements changed, one, none.
BYTES = {
    subjects.BD7844: (17, 2, 0),
    subjects.BD2808: (30, 14, 0),
    subjects.BU16501_I2C: (69, 6, 0),
    subjects.BU16501_SPI: (132, 6, 0),
}
FRAMES = [
    pytest.param(subject, count, budget, id=f"{subject.name}, {count} changed")
    for subject, budgets in BYTES.items()
    for count, budget in zip((subject.elements, 1, 0), budgets, strict=True)
]
CHANGES = [
    *(f"draw(parts, {call!r})" for call in DRAWING),
    "load(parts)",
    "fill_levels(parts)",
    "fill_colors(parts)",
    *(f"load_strip(parts, {chip!r})" for chip in ("leds", "pixels")),
    "limited(parts)",
    "set_other_colors(parts)",
    "reduced_brightness(parts)",
    "canvas(parts)",
    *(f"duty_cycle(parts, {chip!r})" for chip in ("leds", "pixels", "backlight")),
    "fade(parts, 'leds', 255, 3)",
    "fade(parts, 'pixels', (255, 128, 9), 3)",
    *(f"fade(parts, {chip!r}, 0.2)" for chip in ("pixels", "matrix", "backlight")),
    "marquee(parts)",
]
POLLS = [
    f"poll(parts, {chip!r})" for chip in ("leds", "pixels", "matrix", "backlight", "gamma", None)
]


class Meter:
    """Runs scenarios on a `Simulation` or a `VirtualPico`, and watches its chip models."""

    def __init__(self, runtime):
        self._runtime = runtime
        self._board = runtime.board
        runtime.run(START)

    def watch(self, step):
        """Run it without heap, after a warm-up. Return whether the light changed, and the bytes."""
        self._runtime.run(f"step = meter.warmed({step})")
        before = self._light()
        with _spy(I2CBus, "write") as i2c, _spy(SPIBus, "transfer") as spi:
            self._runtime.run("meter.run_without_heap(step)")
        self._board.bench.check()
        return self._light() != before, (i2c.call_count + spi.call_count) / LAST_FRAME

    def _light(self):
        board = self._board
        self._runtime.sleep_ms(_PWM_PERIOD_MS)
        matrices = [(matrix.levels, matrix.duty) for matrix in board.matrices]
        return repr((board.leds.levels, board.pixels[0].levels, matrices, board.backlight.duty))


class Budgets:
    """Tests for a class to inherit, in a module that has a `meter` fixture."""

    @pytest.mark.parametrize(("subject", "count", "budget"), FRAMES)
    def test_a_frame_takes_no_heap_and_its_bytes(self, meter, subject, count, budget):
        changed, sent_bytes = meter.watch(subject.step(subject.build("parts"), count))
        assert sent_bytes == budget, f"{sent_bytes} bytes a frame"
        assert changed == (count > 0)

    @pytest.mark.parametrize("call", CHANGES + POLLS)
    def test_a_call_takes_no_heap(self, meter, call):
        changed, _ = meter.watch(f"calls.{call}")
        assert changed == (call in CHANGES)


def _spy(bus, method):
    return patch.object(bus, method, autospec=True, side_effect=getattr(bus, method))
