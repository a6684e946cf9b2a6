"""Trying a pin map on the drivers, which alone know what their options may be."""

from collections import defaultdict
from itertools import count
from pathlib import Path
from typing import Any

from rohm.pinmap.keys import PINS, SETTINGS, pick
from rohm_tools import pinmaps
from rohm_tools.errors import UserError
from rohm_tools.sim import Simulation


def rehearsed(name_or_path: str | Path, mcu: str | None = None) -> dict[str, Any]:
    """As `pinmaps.read`, and every chip of the map has started on a simulated board."""
    pinmap = pinmaps.read(name_or_path, mcu)
    if pinmaps.locate(name_or_path) in pinmaps.shipped().values():
        return pinmap
    # Its pins are checked already, and the simulated board need not have the same.
    simulated_pin: dict[int, int] = defaultdict(count().__next__)

    def rewired(chip: str, entry: Any, *, with_options: bool) -> Any:
        if isinstance(entry, list):
            return [rewired(chip, tile, with_options=with_options) for tile in entry]
        pins = {key: simulated_pin[pin] for key, pin in pick(entry, PINS[chip]).items()}
        return (entry if with_options else pick(entry, (*SETTINGS[chip], "address"))) | pins

    def rewired_map(*, with_options: bool) -> dict[str, Any]:
        chips = pick(pinmap, tuple(PINS)).items()
        return {chip: rewired(chip, entry, with_options=with_options) for chip, entry in chips}

    # The models take their options on trust, so only the drivers get them.
    sim = Simulation(rewired_map(with_options=False), record=False)
    rig = sim.module("rohm.rig").Rig(rewired_map(with_options=True))
    for chip, status in rig.status.items():
        outcome, _, reason = status.partition(": ")
        if outcome == "failed":
            raise UserError(f"{name_or_path}: {chip}: {reason}")
    return pinmap
