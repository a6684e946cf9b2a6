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
        lines += ["", part.title, *_table(rows), *_wrapped(part.notes, "  ")]
    to_buy = [
        (str(count), item.kind, item.value, item.rating)
        for item, count in sorted(circuit.items.items())
    ]
    lines += ["", "Parts to buy, besides the board, the supplies and any LCD panel"]
    return "\n".join(lines + _table([("Count", "Part", "Value", "Rating or package"), *to_buy]))


def names(wire: Wire) -> str:
    """Such as "OUT0-OUT13, OUT15"."""
    return _with_ranges(wire.pins)


def numbers(part: Part, wire: Wire) -> str:
    """In the order of the names, such as "52-49, 46"."""
    return _with_ranges([str(number) for number in part.numbers(wire)])


def extras(wire: Wire) -> str:
    """Its components."""
    series = " and ".join(item.value for item in wire.through)
    branches = " and ".join(f"{item.value} to {to}" for item, to in wire.branches)
    words = ", then ".join(filter(None, [series and f"{series} in series", branches]))
    return f"{words}, for each" if wire.each else words


def wrap(note: str, width: int) -> list[str]:
    """A command stays on one line, to be copied, and so does a number with its unit."""
    together = r"`[^`]*`|\d (?:[mµnpk]?[VAFsΩ])\b"
    glued = re.sub(together, lambda match: match[0].replace(" ", "\0"), note)
    lines = textwrap.wrap(glued, width, break_long_words=False, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def _table(rows: Sequence[tuple[str, ...]]) -> list[str]:
    """The first row is the heading. A column with nothing under it is left out."""
    columns = [column for column in zip(*rows, strict=True) if any(column[1:])]
    padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
    return ["  " + "  ".join(row).rstrip() for row in zip(*padded, strict=True)]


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
    return [indent + line for note in notes for line in wrap(note, _WIDTH - len(indent))]
