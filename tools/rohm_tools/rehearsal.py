"""Trying a pin map on the drivers, which alone know what their options may be."""

from collections import defaultdict
from itertools import count
from pathlib import Path
from typing import Any

from rohm.pinmap.chips import CHIPS, pick
from rohm.pinmap.rules import checked
from rohm_tools import pinmaps
from rohm_tools.errors import UserError
from rohm_tools.sim import Simulation


def rehearsed(name_or_path: str | Path, mcu: str | None = None) -> dict[str, Any]:
    """As `pinmaps.read`, and every chip of the map has started on a simulated board."""
    pinmap = pinmaps.read(name_or_path, mcu)
    if pinmaps.locate(name_or_path) in pinmaps.shipped().values():
        return pinmap
    chips = pick(checked(pinmap, mcu), tuple(CHIPS))
    # Its pins are checked already, and the simulated board need not have the same.
    simulated_pin: dict[int | str, int] = defaultdict(count().__next__)

    def rewired(kind: str, entry: Any, *, with_options: bool) -> Any:
        if isinstance(entry, list):
            return [rewired(kind, one, with_options=with_options) for one in entry]
        pins = {key: simulated_pin[pin] for key, pin in pick(entry, CHIPS[kind].pins).items()}
        left_out = () if with_options else set(CHIPS[kind].options) - {"address"}
        return {key: value for key, value in entry.items() if key not in left_out} | pins

    def rewired_map(*, with_options: bool) -> dict[str, Any]:
        return {kind: rewired(kind, chips[kind], with_options=with_options) for kind in chips}

    # The models take their options on trust, so only the drivers get them.
    sim = Simulation(rewired_map(with_options=False), record=False)
    rig = sim.module("rohm.rig").Rig(rewired_map(with_options=True))
    for kind, status in rig.status.items():
        outcome, _, reason = status.partition(": ")
        if outcome == "failed":
            raise UserError(f"{name_or_path}: {kind}: {reason}")
    return pinmap
