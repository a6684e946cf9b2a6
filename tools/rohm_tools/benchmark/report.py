"""Takes every figure, and sets them out as the rows of one table."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from rohm_tools.benchmark import files, measure, subjects
from rohm_tools.benchmark.measure import Figures
from rohm_tools.benchmark.subjects import ON_BUSIO, PEERS, RIGS, Subject
from rohm_tools.benchmark.targets import Host, Pico

HEADINGS = (
    "Driver",
    "Heap, B",
    "Transfers",
    "Bytes: all / one / none",
    ".mpy, B: import / run",
    "RAM, B: import / run",
    "µs: all / one",
    "Compared",
)
HOST = "Unix port"
PICO = "Virtual Pico, emulated"
PICO_BUSES = "On its buses, emulated"

WIRE_US = 1620
"""A whole matrix frame: 69 bytes and 3 addresses, of 9 clocks each at 400 kHz."""

Row = Sequence[str]
"""A cell for each heading; or one alone, the title of the rows that follow."""


def frame_rows(times_us: dict[str, dict[str, float]]) -> list[Row]:
    """A table of its own, headings first, from the times of the frames on each firmware."""
    headings = [f"{name}, {unit}" for name in times_us for unit in ("frames/s", "µs")]
    rows: list[Row] = [("Workload", *headings)]
    for workload, title in subjects.FRAMES.items():
        times = [each[workload] for each in times_us.values()]
        rows.append((title, *(_numbers(round(n)) for us in times for n in (1e6 / us, us))))
    return rows


def host_rows(host: Host, measured: Sequence[Subject], sources: dict[str, Path]) -> Iterator[Row]:
    yield HEADINGS
    yield (HOST,)
    figures = measure.by_turns(host, measured)
    for subject, own in figures.items():
        traffic = measure.traffic(host, subject)
        yield (
            subject.name,
            _numbers(measure.heap_bytes(host, subject)),
            _numbers(traffic[0].transfers),
            _numbers(*(frame.sent_bytes for frame in traffic)),
            _numbers(*(files.mpy_bytes(at.modules, sources) for at in (own.imported, own.running))),
            *_speed_cells(subject, figures),
        )


def pico_rows(pico: Pico, measured: Sequence[Subject]) -> Iterator[Row]:
    yield (PICO,)
    figures = measure.by_turns(pico, measured)
    for subject in figures:
        yield _row(subject.name, *_speed_cells(subject, figures))

    yield (PICO_BUSES,)
    wired = [subject for subject in measured if subject in subjects.WIRED]
    for subject, time_us in measure.wired_us(pico, wired).items():
        yield _row(subject.name, _numbers(time_us), f"{_numbers(round(1e6 / time_us))} frames/s")
    time_us = measure.matrix_show_us(pico)
    share = f"{time_us / WIRE_US:.2f} of its {WIRE_US:,} µs on the wire"
    yield _row("BU16501, I2C, show() alone", _numbers(time_us), share)


def _speed_cells(subject: Subject, figures: dict[Subject, Figures]) -> Row:
    own = figures[subject]
    return (
        _numbers(own.imported.ram_bytes, own.running.ram_bytes),
        _numbers(*own.times_us),
        _compared(subject, figures),
    )


def _compared(subject: Subject, figures: dict[Subject, Figures]) -> str:
    def ratio(above: Subject, below: Subject, figure: Callable[[Figures], float]) -> float:
        return figure(figures[above]) / figure(figures[below])

    for ours, peers in PEERS.items():
        if subject in peers:
            direct, busio = (ratio(row, subject, _all_us) for row in (ours, ON_BUSIO[ours]))
            return f"ours takes {direct:.2f}; on busio {busio:.2f}"
    if chip := RIGS.get(subject):
        every, one, ram = (ratio(subject, chip, of) for of in (_all_us, _one_us, _object_bytes))
        return f"all × {every:.1f}, one × {one:.1f}, RAM × {ram:.1f}"
    return ""


def _all_us(figures: Figures) -> float:
    return figures.times_us[0]


def _one_us(figures: Figures) -> float:
    return figures.times_us[1]


def _object_bytes(figures: Figures) -> float:
    """The RAM that can grow with the chips: a module is imported only once."""
    return figures.running.ram_bytes - figures.imported.ram_bytes


def _row(name: str, *last_cells: str) -> Row:
    return (name, *[""] * (len(HEADINGS) - 1 - len(last_cells)), *last_cells)


def _numbers(*values: float) -> str:
    return " / ".join(
        f"{n:.1f}" if n < 100 and isinstance(n, float) else f"{n:,.0f}" for n in values
    )
