"""A circuit in words."""

import re
import textwrap
from collections.abc import Sequence

from rohm_tools.wiring.parts import Circuit, Part, Wire

_WIDTH = 100


def listing(circuit: Circuit) -> str:
    lines = [circuit.title, *_wrapped(circuit.notes, "")]
    for part in circuit.parts:
        rows = [("From", "To", "Pin", "With")] + [
            (wire.to, names(wire), numbers(part, wire), extras(wire)) for wire in part.wires
        ]
        columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
        padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
        table = ["  " + "  ".join(row).rstrip() for row in zip(*padded, strict=True)]
        lines += ["", part.title, *table, *_wrapped(part.notes, "  ")]
    return "\n".join(lines)


def names(wire: Wire) -> str:
    """Such as "OUT0-OUT13, OUT15"."""
    return _with_ranges(wire.pins)


def numbers(part: Part, wire: Wire) -> str:
    """In the order of the names, such as "52-49, 46"."""
    return _with_ranges([str(number) for number in part.numbers(wire)])


def extras(wire: Wire) -> str:
    """Its resistors and capacitors."""
    series = [" and ".join(wire.through) + " in series"] if wire.through else []
    branches = [" and ".join(f"{value} to {to}" for value, to in wire.branches)]
    return ", then ".join(filter(None, series + branches))


def _with_ranges(items: Sequence[str]) -> str:
    runs: list[list[str]] = []
    for item in items:
        if runs and item in _neighbours(runs[-1][-1]):
            runs[-1].append(item)
        else:
            runs.append([item])
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def _neighbours(item: str) -> list[str]:
    match = re.fullmatch(r"(\D*)(\d+)", item)
    return [f"{match[1]}{int(match[2]) + step}" for step in (-1, 1)] if match else []


def _wrapped(notes: list[str], indent: str) -> list[str]:
    return [
        textwrap.fill(note, _WIDTH, initial_indent=indent, subsequent_indent=indent)
        for note in notes
    ]
