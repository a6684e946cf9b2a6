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


def circuit_of(name_or_path: str | Path) -> Circuit:
    pinmap = rehearsed(name_or_path)
    board = Board(checked(pinmap, None))
    chips = [
        part
        for kind, name, entry in board.chips
        for part in PARTS.get(kind, partial(other_chip, kind))(Hookup(board, name, entry))
    ]
    for part in chips:
        part.control = [wire for wire in part.control if wire.pins]
        part.power = [wire for wire in part.power if wire.pins]
    if "backlight" in pinmap:  # the circuit has the divider, so no caution need ask for one
        pinmap["backlight"]["analog_full_scale_v"] = abc_divider().analog_full_scale_v
    return Circuit(
        f"Wiring for the pin map {Path(name_or_path).name}",
        board.shifters() + chips + board.gates(),
        [
            "Wires of the same name are joined, and the board and every supply share one GND. "
            "Each resistor and capacitor is shown once, even on a wire that chips share.",
            *cautions(pinmap),
        ],
    )
