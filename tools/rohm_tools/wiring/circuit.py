"""From a pin map to its circuit."""

from functools import partial
from pathlib import Path

from rohm.pinmap.rules import checked
from rohm_tools.cautions import cautions
from rohm_tools.design.analog import abc_divider
from rohm_tools.rehearsal import rehearsed
from rohm_tools.wiring.chips import PARTS, other_chip
from rohm_tools.wiring.hookup import Board, Hookup
from rohm_tools.wiring.parts import Circuit

# All but the first are the "Operational Notes" that the five datasheets have in common.
_NOTES = [
    "Wires of the same name are joined. Each component is shown once, even on a wire that chips "
    "share, and goes close to the pin that it is shown at.",
    "The board and every supply share one GND. Keep the grounds that carry the LEDs' current "
    "short and thick, and join them to the others at one point.",
    "Wire with the power off, and never drive a pin of a chip that has no supply. Give an outside "
    "supply a fuse, and a diode if it could be plugged in backwards.",
]


def circuit_of(name_or_path: str | Path) -> Circuit:
    pinmap = rehearsed(name_or_path)
    board = Board(checked(pinmap, None))
    chips = [
        part
        for kind, name, entry in board.chips
        for part in PARTS.get(kind, partial(other_chip, kind))(Hookup(board, name, entry))
    ]
    parts = board.shifters() + chips + board.gates()
    said: set[str] = set()
    for part in parts:
        part.control = [wire for wire in part.control if wire.pins]
        part.power = [wire for wire in part.power if wire.pins]
        part.notes = [note for note in part.notes if note not in said]
        said.update(part.notes)
    if "backlight" in pinmap:  # the circuit has the divider, so no caution need ask for one
        pinmap["backlight"]["analog_full_scale_v"] = abc_divider().analog_full_scale_v
    notes = [*_NOTES, *dict.fromkeys(board.notes), *cautions(pinmap)]
    return Circuit(f"Wiring for the pin map {Path(name_or_path).name}", parts, notes)
