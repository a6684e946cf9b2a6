"""Sequences of up to three calls of the gamma driver, with one fault anywhere.

The driver runs straight against the chip models, which are held against a plain reference after
each call. A seeded sample is tried. EVERY_FAULT=1 in the environment tries every sequence.
"""

import os
import random
from types import SimpleNamespace
from typing import NamedTuple

import pytest

from faults.wirings import image
from rohm.bd81849 import BD81849
from rohm.eeprom import EEPROM
from rohm.hal import clock
from rohm_tools.models.bd81849 import BD81849Model
from rohm_tools.models.bench import Bench
from rohm_tools.models.eeprom import EEPROMModel
from rohm_tools.models.i2c import I2CBus
from rohm_tools.models.wire import Wire

# Made up. A table is a shape plus an offset: no two share a code, yet any mix of them looks fit.
FALLING = (950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72)
SHAPES = {"falling": FALLING, "VCOM": (*FALLING[:11], 508)}
OFFSETS = {"found A": 0, "found B": 2, "apply": 4, "apply both": 6, "write A": 8, "write B": 10}
ONE_CODE = 555
# After an "old dip", the chip has already loaded its EEPROM. After a "dip" it is still at it.
FAULTS = ["refused", "cut", "ctrl-c", "restart", "dip", "old dip"]
MENDING = ["poll", "refresh", "apply", "apply both", "bank A", "bank B", "reload"]
SAMPLE = 500


class State(NamedTuple):
    """What the manual promises. `stored` is None for an image that is unfinished."""

    banks: tuple
    stored: tuple | None
    live: int = 0
    applied: bool = False

    def holding(self, index, table):
        return self._replace(banks=(self.banks[0], table) if index else (table, self.banks[1]))


def steps(state, call, table, sel):
    """The states that a call leads through. If it fails, it may stop at any, or before them."""
    index = int(call.endswith("B"))
    if call.startswith("apply"):
        live = state.live ^ sel
        shown = state.holding(live, table)._replace(live=live, applied=True)
        return [shown, shown.holding(1 - live, table)] if "both" in call else [shown]
    if call.startswith("write"):
        if call == "write one":
            index, old = state.live, state.banks[state.live]
            table = (*old[:5], ONE_CODE, *old[6:])
        return [state.holding(index, table)._replace(applied=state.applied and index == 1)]
    if call.startswith("bank"):
        return [state._replace(live=index, applied=False)]
    if call == "store":
        stored = state.banks[state.applied and state.live], state.banks[1]
        return [state._replace(stored=None), state._replace(stored=stored)]
    if call == "reload" and state.stored:
        return [state._replace(banks=state.stored, applied=False)]
    return [state]


class Restart(BaseException):
    """The microcontroller stops dead: nothing that the old program still tries has any effect."""


class Pin:
    OUT = 1

    def __init__(self, bench, pull):
        self.wire = Wire(bench, "pin", pull)

    def init(self, _mode, value):
        self.value(value)

    def value(self, level=None):
        if level is not None:
            self.wire.drive(self, level)
        return self.wire.level


class Bus:
    """A `machine.I2C` whose transfer number `place` meets the fault `kind`."""

    def __init__(self):
        self.bench = bench = Bench()
        self.model = I2CBus(bench, Wire(bench, "SDA"), Wire(bench, "SCL"))
        self.chip = self.kind = self.place = None
        self.shown = []  # the outputs before each transfer
        self.halted = False

    def writeto(self, address, data):
        fault = self._begin(address)
        for byte in data[: len(data) // 2 if fault else None]:
            self.model.write(byte)
        self._end(fault)

    def readfrom_mem_into(self, address, register, into):
        fault = self._begin(address)
        self.model.write(register)
        if not fault:
            self.model.start(address, True)
            into[:] = [self.model.read() for _ in into]
        self._end(fault)

    def sleep(self, seconds):
        self.bench.advance(round(seconds * 1e9))

    def _begin(self, address):
        if self.halted:
            raise Restart
        fault = self.kind if len(self.shown) == self.place else None
        self.shown.append(tuple(self.chip.codes))
        if fault in ("dip", "old dip"):
            self.chip.brown_out() if fault == "dip" else self.chip.start_loaded()
            fault = None
        if fault == "refused" or not self.model.start(address, False):
            raise OSError("no answer")
        return fault

    def _end(self, fault):
        self.model.stop()
        self.halted = fault == "restart"
        if fault:
            raise {"cut": OSError, "ctrl-c": KeyboardInterrupt, "restart": Restart}[fault]


class Run:
    """A board that has powered up with two tables, and the states that it may now be in."""

    def __init__(self, shape, sel, eeprom):
        self.tables = {name: tuple(c + by for c in SHAPES[shape]) for name, by in OFFSETS.items()}
        found = self.tables["found A"], self.tables["found B"]
        self.states = {State(found, found)}
        self.dipped = False  # whether the chip has lost its state, and no call has had to see it
        self.news = [()]  # what a poll may report
        self.bus = bus = Bus()
        clock.time.sleep = bus.sleep
        self.sel, self.en_ar = Pin(bus.bench, False) if sel else None, Pin(bus.bench, True)
        wires = {"sel": self.sel and self.sel.wire, "reload": self.en_ar.wire}
        self.chip = bus.chip = BD81849Model(bus.bench, bus.model, auto_read=eeprom, **wires)
        self.chip.banks = {"A": list(found[0]), "B": list(found[1])}
        self.eeprom = EEPROMModel(bus.bench, bus.model) if eeprom else None
        if eeprom:
            self.eeprom.write_time_ms = 0.5
            self.eeprom.memory[:48] = image(*found)
        self._start()

    def step(self, call, kind=None, place=None):
        """Make one call, check what it did, and return how many transfers it took."""
        bus, table, before = self.bus, self.tables.get(call), self.states
        bus.kind, bus.place, bus.shown = kind, place, []
        loading, failed = self.chip.leads_bus, False
        try:
            self._call(call, table)
        except (OSError, KeyboardInterrupt, Restart):
            assert kind or loading
            failed = True
        except ValueError:
            assert (call, {state.stored for state in before}) == ("reload", {None})
        else:
            assert call != "reload" or all(state.stored for state in before)
        bus.kind = None
        ways = [[state, *steps(state, call, table, bool(self.sel))] for state in before]
        self.states = {state for way in ways for state in (way if failed else way[-1:])}

        dip = kind in ("dip", "old dip")
        self.news += [("state lost and restored",)] * dip
        if self.sel and not (self.dipped or dip or call.startswith("write")):
            assert set(bus.shown) <= {state.banks[state.live] for way in ways for state in way}
        mended = call in MENDING and not failed and all(state.stored for state in before)
        self.dipped = (dip and place > 0) or ((dip or self.dipped) and not mended)
        self._look(banks=not (self.dipped or bus.halted))
        return len(bus.shown)

    def finish(self):
        """One poll leaves both banks whole, and a new start tells of an unfinished store."""
        if not self.bus.halted:
            assert self.gamma.poll() in self.news
            self._look(banks=True)
        self.bus.halted = False
        if self.eeprom:
            torn = any(state.stored is None for state in self.states)
            self.bus.sleep(0.01)
            self.chip.start_loaded()
            self._start()
            assert ("unfinished store" in "".join(self.gamma.poll())) == torn
            if torn:
                with pytest.raises(ValueError, match="write both banks"):
                    self.gamma.store()
        self.bus.bench.check()

    def fingerprint(self):
        """All on which the calls to come can depend."""
        plain = (bool, int, list, tuple, type(None))
        driver = [value for value in vars(self.gamma).values() if isinstance(value, plain)]
        memory = self.eeprom and (self.eeprom.memory[:48], self.eeprom.busy)
        chip = self.chip.banks, self.chip.bank, self.chip.leads_bus
        run = self.dipped, self.news, self.bus.halted
        return repr((driver, memory, chip, run)), frozenset(self.states)

    def _start(self):
        eeprom = self.eeprom and EEPROM(self.bus)
        self.gamma = BD81849(self.bus, sel=self.sel, reload=self.en_ar, eeprom=eeprom)

    def _call(self, call, table):
        if call.startswith("apply"):
            self.gamma.apply(table, both="both" in call)
        elif call == "write one":
            self.gamma.write(self.chip.bank, ONE_CODE, output=5)
        elif call.startswith("write"):
            self.gamma.write(call[-1], table)
        elif call.startswith("bank"):
            self.gamma.bank = call[-1]
        else:
            getattr(self.gamma, call)()

    def _look(self, banks):
        """Keep the states that the chips bear out. There must be one."""
        held = tuple(map(tuple, self.chip.banks.values()))
        memory = self.eeprom and self.eeprom.memory[:48]
        marked = memory and max(memory[::2]) >= 0x80
        expected, self.states = self.states, set()
        for state in expected:
            stored = not memory or (memory == image(*state.stored) if state.stored else marked)
            if stored and "AB"[state.live] == self.chip.bank and (not banks or state.banks == held):
                self.states.add(state)
        assert self.states, f"{self.chip.bank} of {held} and {memory} is none of {expected}"


@pytest.fixture(params=[(s, sel, e) for s in SHAPES for sel in (0, 1) for e in (0, 1)], ids=str)
def board(request, monkeypatch):
    """The calls and faults that a board allows, and `play`, which gives a run after some steps."""
    monkeypatch.setattr(clock, "time", SimpleNamespace())
    _, sel, eeprom = request.param

    def play(sequence):
        run, transfers = Run(*request.param), 0
        try:
            for step in sequence:
                transfers = run.step(*step)
            fingerprint, halted = run.fingerprint(), run.bus.halted
            if fingerprint not in finished:
                run.finish()
                finished.add(fingerprint)
        except Exception as error:
            raise AssertionError(f"after {sequence}") from error
        return SimpleNamespace(transfers=transfers, fingerprint=fingerprint, halted=halted)

    finished = set()
    calls = ["apply", "apply both", "write A", "write B", "write one", "poll", "refresh"]
    calls += ["bank A", "bank B"] * sel + ["store", "reload"] * eeprom
    return SimpleNamespace(calls=calls, faults=FAULTS if eeprom else FAULTS[:-1], play=play)


def sample(board):
    choose = random.Random(0)
    for _ in range(SAMPLE):
        sequence = [(call,) for call in choose.choices(board.calls, k=3)]
        at = choose.randrange(3)
        place = choose.randrange(board.play(sequence[: at + 1]).transfers)
        sequence[at] += choose.choice(board.faults), place
        board.play(sequence[: at + 1] if "restart" in sequence[at] else sequence)
    return SAMPLE


def every(board, history, counts):
    """Count the sequences that go on from `history`. Two that reach one state go on as one."""
    total, struck = 0, any(len(step) > 1 for step in history)
    for call in board.calls:
        ends = {(call,): board.play([*history, (call,)])}
        for place in range(0 if struck else ends[call,].transfers):
            for kind in board.faults:
                ends[call, kind, place] = board.play([*history, (call, kind, place)])
        for step, end in ends.items():
            key = end.fingerprint, len(history), struck or len(step) > 1
            if key not in counts:
                over = end.halted or len(history) == 2
                counts[key] = 0 if over else every(board, [*history, step], counts)
            total += 1 + counts[key]
    return total


def test_the_outputs_show_only_whole_tables(board):
    print(every(board, [], {}) if os.environ.get("EVERY_FAULT") else sample(board), "sequences")
