"""Takes the figures of each subject on a target."""

import ast
from collections.abc import Sequence
from typing import NamedTuple

from rohm_tools.benchmark import files
from rohm_tools.benchmark.programs import frames
from rohm_tools.benchmark.programs.wired import PINMAP
from rohm_tools.benchmark.subjects import FRAMES, Subject
from rohm_tools.benchmark.targets import Pico, Target
from rohm_tools.pico import VirtualPico


class Loaded(NamedTuple):
    ram_bytes: int
    modules: list[str]


class Traffic(NamedTuple):
    transfers: int
    sent_bytes: int


class Figures(NamedTuple):
    imported: Loaded
    running: Loaded
    """With the driver built, and a frame shown."""
    times_us: list[float]
    """With every element changed, and then, if the subject can do that, with one."""


def counts(subject: Subject) -> list[int]:
    return [subject.elements, 1] if subject.partial else [subject.elements]


def traffic(target: Target, subject: Subject) -> list[Traffic]:
    """With every element changed, with one, and with none."""
    changed = [*counts(subject), 0] if subject.partial else counts(subject)
    answer = target.evaluate(
        f"parts = {subject.stand_ins(counting=True)}",
        f"update = {subject.build('parts')}",
        _listed([f"meter.traffic({subject.step('update', n)}, parts.i2c)" for n in changed]),
    )
    return [Traffic(*frame) for frame in answer]


def heap_bytes(target: Target, subject: Subject) -> int:
    """What a frame with every element changed allocates."""
    step = subject.step(subject.build(subject.stand_ins()), subject.elements)
    allocated: int = target.evaluate(f"meter.allocated_bytes(meter.warmed({step}))")
    return allocated


def figures(target: Target, subject: Subject) -> Figures:
    """In an interpreter of its own: on a heap that others have used, MicroPython is slower."""
    timed = [
        f"meter.best_us({subject.step('update', count)}, {target.rounds}, {target.batch_us})"
        for count in counts(subject)
    ]
    loaded, times_us = target.evaluate(
        f"parts = {subject.stand_ins()}",
        f"update, loaded = meter.footprint({subject.module!r}, lambda: {subject.build('parts')})",
        target.before_timing,
        f"loaded, {_listed(timed)}",
    )
    return Figures(Loaded(*loaded[0]), Loaded(*loaded[1]), times_us)


def by_turns(target: Target, subjects: Sequence[Subject]) -> dict[Subject, Figures]:
    """The best times of several passes over them all, so that a busy spell hits no one alone."""
    passes = [[figures(target, subject) for subject in subjects] for _ in range(target.passes)]
    best = {}
    for subject, *takes in zip(subjects, *passes, strict=True):
        times_us = zip(*(take.times_us for take in takes), strict=True)
        best[subject] = takes[0]._replace(times_us=list(map(min, times_us)))
    return best


def wired_us(target: Target, subjects: Sequence[Subject]) -> dict[Subject, float]:
    """A frame with every element changed, on the target's own buses."""
    timed = [f"meter.best_us({s.step(s.build('parts'), s.elements)})" for s in subjects]
    times_us = target.evaluate("from programs.wired import Wired; parts = Wired()", _listed(timed))
    return dict(zip(subjects, times_us, strict=True))


def frames_us(firmware: str) -> dict[str, float]:
    """The time of each of `FRAMES`, on a virtual Pico of its own."""
    sources = files.own_sources()
    contents = files.compiled(sources) if firmware == "micropython" else files.read(sources)
    workloads = _listed([f"frames.{name}" for name in FRAMES])
    with VirtualPico(firmware, pinmap=frames.PINMAP, files=contents) as pico, pico.paused():
        printed = pico.run(
            f"from programs import frames; print(frames.times_us({workloads}))", timeout_s=900
        )
        pico.board.bench.check()
    return dict(zip(FRAMES, ast.literal_eval(printed), strict=True))


def matrix_show_us(pico: Pico) -> float:
    """`show()` alone, through the firmware's I2C, whose bytes take no time meanwhile."""
    pins = PINMAP["matrix"][0]
    pico.virtual.bus_time = False
    time_us: float = pico.evaluate(
        "from rohm.bu16501 import BU16501_I2C",
        "from rohm.rig.hardware_machine import i2c",
        f"meter.show_us(BU16501_I2C(i2c(0, {pins['sda']}, {pins['scl']}, 400_000)))",
    )
    pico.virtual.bus_time = True
    return time_us


def _listed(expressions: list[str]) -> str:
    return f"[{', '.join(expressions)}]"
