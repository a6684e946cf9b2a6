"""Running an operation once for each place at which it can be cut."""

import os
import re
from contextlib import contextmanager
from typing import NamedTuple

import pytest

from faults import wirings
from faults.observing import film, register_writes, state, view
from faults.scenes import SCENES, stage

# The drivers are the same code everywhere, so one runtime takes every place and the others a
# spread. EVERY_FAULT=1 in the environment has all of them take every place.
_MOST_PLACES = {"blinka": 8, "esp32": 4, "micropython": 3}
_PWM_PERIOD_MS = 10


class Cut(NamedTuple):
    kind: str
    transfer: int
    byte: int

    def plan(self, sim):
        sim.fail(self.kind, transfer=self.transfer, byte=self.byte)


class CutWait(NamedTuple):
    wait: int
    kind: str = "interrupt"

    def plan(self, sim):
        sim.interrupt_wait(self.wait)


def cuts(transfers, kind):
    """After each byte of each transfer, and before its first."""
    return [
        Cut(kind, number, byte)
        for number, transfer in enumerate(transfers)
        for byte in range(len(transfer.data) + len(transfer.read) + 1)
    ]


def bus_failures(transfers):
    """SPI has no acknowledge, so there the kinds are one; "data" leaves a chip the least time."""
    on_i2c = [number for number, transfer in enumerate(transfers) if transfer.bus == "i2c"]
    refused = [Cut("address", number, 0) for number in on_i2c]
    timeouts = [cut for cut in cuts(transfers, "timeout") if cut.transfer in on_i2c]
    return refused + timeouts + cuts(transfers, "data")


def interrupts(transfers, waits):
    return cuts(transfers, "interrupt") + [CutWait(number) for number in range(len(waits))]


def spread(places, most):
    if len(places) <= most:
        return places
    return [places[step * (len(places) - 1) // (most - 1)] for step in range(most)]


def share(places, runtime):
    """The places that this runtime tries."""
    if runtime == "rp2" or os.environ.get("EVERY_FAULT"):
        return places
    return spread(places, _MOST_PLACES[runtime])


@contextmanager
def at(place, sim):
    """Names the place in a failure, and makes a broken rule of a model one."""
    try:
        yield
        sim.board.bench.check()
    except (Exception, pytest.fail.Exception) as error:
        sim.board.bench.violations.clear()
        raise AssertionError(f"at {place}: {error}") from error


def traffic(sim, source):
    """The transfers and waits of a clean run."""
    sim.transfers.clear()
    sim.waits.clear()
    sim.run(source)
    return list(sim.transfers), list(sim.waits)


def first_page_write(sim, source):
    """Which of its transfers that is. The EEPROM is left as it was."""
    held = bytes(sim.board.eeprom.memory)
    transfers, _ = traffic(sim, source)
    sim.board.eeprom.memory[:] = held
    return next(number for number, transfer in enumerate(transfers) if len(transfer.data) > 1)


def assert_bus_is_free(sim):
    assert not sim.locked
    assert not sim.board.wire(wirings.CE).level


def operations(*, on_a_bus=False):
    return [
        pytest.param(scene, operation, id=f"{title}-{name}")
        for title, scene in SCENES.items()
        for name, operation in scene.operations.items()
        if not (on_a_bus and "backlight" in scene.pinmap)
    ]


class Trial:
    """Learns from a clean run what an operation does, and holds cut runs to that."""

    def __init__(self, sim, scene, operation):
        self._sim, self._scene, self._operation = sim, scene, operation
        stage(sim, scene)
        self._writes = register_writes(sim.board)
        self._prepare()
        before, old_view = state(sim.board), view(sim.board)
        self._send_everything()
        self._prepare()
        self.transfers, self.waits = traffic(sim, operation.call)
        self._rest()
        self._outcomes = [state(sim.board), *[before] * operation.may_cancel]
        self._views = [old_view, view(sim.board)]
        sim.run(operation.then)
        self._send_everything()
        sim.run(operation.detour)
        self._clean_writes = set(self._writes)
        self._frames = film(sim.board) if operation.unseen else []

    def sweep(self, places):
        assert places
        for place in share(places, self._sim.runtime):
            with at(place, self._sim):
                self._prepare()
                self._frames.clear()
                self._writes.clear()
                place.plan(self._sim)
                self._fail(place)
                assert_bus_is_free(self._sim)
                self._recover()

    def _prepare(self):
        self._sim.run("prepare()\n" + self._operation.first)
        self._rest()
        self._sim.set_ticks_ms(1000)

    def _send_everything(self):
        self._sim.run("if 'closed' not in repr(chip): chip.refresh()")

    def _rest(self):
        if self._sim.board.backlight:
            self._sim.sleep_ms(_PWM_PERIOD_MS)

    def _fail(self, place):
        sim, call = self._sim, self._operation.call
        if place.kind == "interrupt":
            with pytest.raises(KeyboardInterrupt):
                sim.run(call)
            return
        try:
            sim.run(call)
        except OSError as error:
            assert re.search(self._scene.error, str(error))
        else:
            # Only a read, or a knock at a busy EEPROM, is made again without a word.
            assert len(self.transfers[place.transfer].data) <= 1
            assert state(sim.board) == self._outcomes[0]

    def _recover(self):
        """At once, as a `with` block or an `except` clause would."""
        sim = self._sim
        sim.run(self._operation.then)
        self._rest()
        assert state(sim.board) in self._outcomes
        assert all(frame in self._views for frame in self._frames)
        if not self._operation.passing_values:
            assert self._writes - self._clean_writes == set()
        if sim.board.gamma:
            assert sim.board.wire(wirings.EN_AR).level == ("reload" in sim.board.pinmap["gamma"])
