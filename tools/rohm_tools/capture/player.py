"""A board of chip models whose wires follow a capture."""

import math
import re
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any

from rohm.pinmap.chips import BUS_PINS, CHIPS
from rohm_tools.capture.channels import is_captured
from rohm_tools.capture.findings import Findings
from rohm_tools.capture.i2c import I2CListener
from rohm_tools.capture.pins import DutyMeter, FaultWatch
from rohm_tools.capture.spi import SPIListener
from rohm_tools.capture.wiring import buses_of, chips_of, miso_of, pins_of
from rohm_tools.models import Model, Wire
from rohm_tools.models.bench import SECOND
from rohm_tools.sim import Board

# The models would tell of each edge of these; their DutyMeter tells of the whole train.
_PULSES = re.compile(r": (PWM|OE) (high|low)$|: ABC ")
_DATASHEET_LOAD_MS = 3


class Player:
    """`channels` gives each captured GPIO's channel. A chip that they do not reach is left out."""

    def __init__(
        self,
        wired: Board,
        channels: dict[int, int],
        sample_ns: float,
        *,
        from_power_on: bool,
    ) -> None:
        captured, notes = _captured_part(wired, channels)
        self.board = Board(captured)
        self._bench = self.board.bench
        self._bench.slack_ns = math.ceil(sample_ns)
        self.findings = Findings(self._bench)
        self.findings.notes += notes
        self._masks = {gpio: 1 << channel for gpio, channel in channels.items()}
        self._from_power_on = from_power_on
        self._levels = 0
        self._followers: list[tuple[int, Callable[[], None]]] = []
        self._buses: list[I2CListener | SPIListener] = []
        self._heard: set[str] = set()

    def step(self, time_ns: int, levels: int) -> None:
        moved, self._levels = levels ^ self._levels, levels
        if not self._followers:
            self._begin(time_ns)
            return
        self._bench.advance_to(time_ns)
        for mask, follow in self._followers:
            if moved & mask:
                follow()

    def finish(self) -> None:
        for bus in self._buses:
            bus.finish()
        board = self.board
        for model in board.models:
            if model.name not in self._heard and model is not board.backlight:
                self.findings.note(f"nothing in the capture is for {model.name}")
            elif model.unknown and model is not board.eeprom:
                self.findings.note(
                    f"the capture neither sets nor reads {len(model.unknown)} of {model.name}'s "
                    "registers, so its picture is partly assumed"
                )

    def _begin(self, time_ns: int) -> None:
        board, bench = self.board, self._bench
        pins = {pin.gpio: pin for pin in pins_of(board) if pin.key not in BUS_PINS}.values()
        # The first levels are no edges: they have stood for long enough to break no rule.
        bench.now_ns = time_ns - SECOND
        for chip, key, gpio, _ in pins:
            if key != "fault" and (chip, key) != ("backlight", "enable"):
                board.wire(gpio).pull = self._level(gpio)
        bench.advance_to(time_ns)
        if board.gamma:
            board.gamma.load_ms = _DATASHEET_LOAD_MS
        # ABC comes first, since the backlight judges it on being enabled.
        for chip, key, gpio, _ in sorted(pins, key=lambda pin: pin.key != "analog"):
            self._follow_pin(chip, key, gpio)
        for model in board.models:
            if not self._from_power_on or self._keeps_state(model):
                model.forget()
            model.trace = self._trace
        self._follow_buses()
        # Within one sample, CE rises before the clock does and falls after it.
        for _, key, gpio, _ in pins:
            if key == "ce":
                self._follow_ce(board.wire(gpio), gpio)

    def _keeps_state(self, model: Model) -> bool:
        board = self.board
        loads = "reload" in board.pinmap.get("gamma", ())
        return model is board.eeprom or (model is board.gamma and loads)

    def _level(self, gpio: int | None) -> bool:
        return gpio is not None and bool(self._levels & self._masks.get(gpio, 0))

    def _follow(self, see: Callable[..., None], *gpios: int | None, first: bool = False) -> None:
        masks = [0 if gpio is None else self._masks[gpio] for gpio in gpios]

        def follow() -> None:
            see(*[bool(self._levels & mask) for mask in masks])

        self._followers.insert(0 if first else len(self._followers), (sum(masks), follow))

    def _follow_pin(self, chip: str, key: str, gpio: int) -> None:
        bench, wire, backlight = self._bench, self.board.wire(gpio), self.board.backlight
        if key == "fault":
            self._follow_fault(chip, gpio)
        elif key in ("pwm", "analog") or (chip, key) == ("pixels", "enable"):
            allowed = backlight.abc_duties if backlight and key == "analog" else None
            meter = DutyMeter(bench, wire, f"{chip}.{key}", self.findings, allowed)
            self._follow(meter.see, gpio)
        elif gpio not in self._masks:
            # The backlight's ENABLE, the one pin that a model cannot do without.
            wire.pull = True
            self.findings.excused.add("restart after dark")
        elif key != "ce":
            wire.pull = self._level(gpio)
            # First, so that a pulse which ENABLE cuts short within one sample is not judged.
            self._follow(lambda level: wire.drive(self, level), gpio, first=True)

    def _follow_fault(self, chip: str, gpio: int) -> None:
        bench, backlight, findings = self._bench, self.board.backlight, self.findings
        if backlight and chip == "backlight":
            watch = FaultWatch(bench, "BD6142", "FAULT", findings, lambda: backlight.soft_started)
        else:
            watch = FaultWatch(bench, "BD2808", "XERR", findings, lambda: True)
        # Before its pull-up has a supply, the pin is low too.
        if not self._from_power_on:
            bench.schedule(bench.now_ns, partial(watch.see, self._level(gpio)))
        self._follow(watch.see, gpio)

    def _follow_ce(self, wire: Wire, gpio: int) -> None:
        self._follow(lambda level: wire.drive(self, level or wire.level), gpio, first=True)
        self._follow(lambda level: wire.drive(self, level), gpio)

    def _follow_buses(self) -> None:
        board, bench, findings = self.board, self._bench, self.findings
        for sda, scl in buses_of(board, "sda", "scl"):
            levels = self._level(sda), self._level(scl)
            i2c = I2CListener(bench, board.i2c_on(sda, scl), findings, *levels)
            self._follow(i2c.see, sda, scl)
            self._buses.append(i2c)
        spis = {}
        for sck, mosi in buses_of(board, "sck", "mosi"):
            levels = self._level(sck), self._level(mosi)
            spis[sck] = spi = SPIListener(bench, board.spi_on(sck, mosi), findings, *levels)
            self._follow(spi.see, sck, mosi, miso_of(board, sck))
            self._buses.append(spi)
        for ce, sck in buses_of(board, "ce", "sck"):
            spis[sck].watch_ce(board.wire(ce))
        models = iter(board.pixels)
        for entry in (entry for chip, entry in chips_of(board) if chip == "pixels"):
            for model in islice(models, len(entry.get("addresses", [0]))):
                if "miso" in entry:
                    spis[entry["sck"]].compare_reads(model, straps_known="addresses" in entry)

    def _trace(self, line: str) -> None:
        if not _PULSES.search(line):
            self._heard.add(line.partition(": ")[0])
            self.findings.trace(line)


def _captured_part(wired: Board, channels: dict[int, int]) -> tuple[dict[str, Any], list[str]]:
    """The map without the chips and pins that the capture lacks, and notes that name those."""
    part: dict[str, Any] = {}
    chips_out, pins_out = [], []
    for chip, entry in chips_of(wired):
        if not is_captured(chip, entry, channels):
            chips_out.append(chip)
            continue
        missing = [key for key in CHIPS[chip].pins if key in entry and entry[key] not in channels]
        pins_out += [f"{chip}.{key}" for key in missing]
        kept = {
            key: value
            for key, value in entry.items()
            if key not in missing or (chip, key) == ("backlight", "enable")
        }
        part[chip] = [*part.get(chip, ()), kept] if CHIPS[chip].join else kept
    notes = [
        f"{what}: {', '.join(dict.fromkeys(names))}"
        for what, names in (
            ("left out, because the capture lacks their wires", chips_out),
            ("not in the capture, and taken to be tied off", pins_out),
        )
        if names
    ]
    return part, notes
