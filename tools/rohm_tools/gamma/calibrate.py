"""The two ways to a fit: from a voltage curve, and from a grey ramp with its table."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rohm_tools.errors import UserError
from rohm_tools.gamma import curve, ladder, panel, ramp_model
from rohm_tools.gamma.fit import Fit, Loaded, solve
from rohm_tools.gamma.lightness import Floats
from rohm_tools.gamma.pairs import Pairs, check_centre, parse_centres, parse_outputs
from rohm_tools.gamma.ramp import Ramp
from rohm_tools.gamma.supply import OUTPUTS, Supply, falls
from rohm_tools.gamma.tables import Table
from rohm_tools.gamma.targets import Target


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options of `rohm gamma fit` that both ways share; None where one was not given."""

    vcom: float | None
    vrefin: float | None
    vcc: float | None
    gamma: str
    white_nits: float | None
    taps: str | None
    bits: int | None
    ladder_file: Path | None
    outputs: str | None
    centres: str | None
    normally: str | None
    hold_ends: bool | None
    clip: bool

    def supply(self, stated: Supply | None = None) -> Supply:
        supply = (stated or Supply()).replaced(self.vrefin, self.vcc)
        if self.vcom is not None:
            check_centre("--vcom", self.vcom, supply)
        return supply


def from_curve(
    path: Path, columns: tuple[str | None, str | None], volts_are: str | None, options: Options
) -> Fit:
    supply = options.supply()
    driver = ladder.build(options.taps, options.ladder_file, options.bits)
    taps = len(driver.taps)
    outputs = parse_outputs(options.outputs, taps)
    measured, white_nits = curve.read(path, options.vcom, *columns, volts_are)
    assert options.vcom is not None  # or the curve was refused
    if options.normally not in (None, measured.normally):
        raise UserError(f"{path} shows a normally {measured.normally} panel: leave out --normally")
    centres = (
        parse_centres(options.centres, taps, supply) if options.centres else [options.vcom] * taps
    )
    pairs = Pairs.about(supply, _darkest_first(outputs, measured.normally), centres, options.vcom)
    target = Target(options.gamma, options.white_nits or white_nits)
    return solve(
        measured, driver, target, pairs, clip=options.clip, hold_ends=bool(options.hold_ends)
    )


def from_ramp(ramp: Ramp, table: Table, options: Options) -> Fit:
    if len(ramp.greys) < panel.MIN_READINGS:
        raise UserError(
            f"{ramp.path}: too few greys, {len(ramp.greys)}: measure {panel.MIN_READINGS} or more"
        )
    options = _with_notes(options, table)
    supply = options.supply(table.supply)
    ramp_white = int(ramp.greys[-1]) if ramp.greys[-1] in ladder.WHITES.values() else None
    driver = ladder.build(options.taps, options.ladder_file, options.bits, ramp_white)
    outputs = parse_outputs(options.outputs, len(driver.taps))
    if not falls([table.codes[output] for output in sorted(sum(outputs, ()))]):
        raise UserError(f"{table.source} cannot have driven this panel: {table.faults(None)[0]}")

    notes = []
    if ramp_white not in (None, driver.taps[-1]):
        notes.append(f"the ramp's white, {ramp_white}, was taken as the driver's {driver.taps[-1]}")
    normally = options.normally
    if not normally:
        normally = ramp_model.guess_normally(
            ramp, driver, _cell_volts(table, supply, outputs[::-1])
        )
        notes.append(
            f"{table.source} does not say whether the panel is normally black or white, and "
            f"{normally} is a guess. If it is wrong, so are these codes: give --normally"
        )
    outputs = _darkest_first(outputs, normally)
    loaded = Loaded(table, _cell_volts(table, supply, outputs), not options.normally)

    measured = ramp_model.trace(ramp, driver, loaded.tap_volts, notes)
    hold_ends = options.hold_ends is not False
    turns_back = np.ptp(measured.volts) < np.ptp(measured.readings.volts)
    if turns_back and hold_ends:
        measured.warnings.append(
            "black or white is held past that turn, where the errors are larger than reported: "
            "--free-ends brings it back"
        )
    if not turns_back and not options.ladder_file:
        measured, driver = ramp_model.share_bends(measured, driver, loaded.tap_volts)

    centres = [sum(supply.volts(table.codes[output]) for output in two) / 2 for two in outputs]
    if options.centres:
        centres = parse_centres(options.centres, len(outputs), supply)
    pairs = Pairs.about(supply, outputs, centres, options.vcom)
    target = Target(options.gamma, options.white_nits or ramp.white_nits, ramp.ambient_nits)
    return solve(measured, driver, target, pairs, loaded, clip=options.clip, hold_ends=hold_ends)


def _cell_volts(table: Table, supply: Supply, outputs: list[tuple[int, int]]) -> Floats:
    gaps = [table.codes[upper] - table.codes[lower] for upper, lower in outputs]
    return np.asarray(np.array(gaps) * supply.step_v / 2)


def _darkest_first(outermost_first: list[tuple[int, int]], normally: str) -> list[tuple[int, int]]:
    return outermost_first[:: -1 if normally == "black" else 1]


def _with_notes(options: Options, table: Table) -> Options:
    """Fill in, where no option says otherwise, what an earlier fit wrote into its table."""
    greys, vcom, normally = map(table.notes.get, ("greys", "vcom", "normally"))
    if options.vcom is None and isinstance(vcom, int | float):
        options = replace(options, vcom=vcom)
    if (
        not options.normally
        and normally in ("black", "white")
        and not table.notes.get("normally_guessed")
    ):
        options = replace(options, normally=normally)
    if isinstance(greys, list) and len(greys) == OUTPUTS:
        driven = {output: grey for output, grey in enumerate(greys) if isinstance(grey, int)}
        options = replace(
            options,
            taps=options.taps or ",".join(map(str, sorted(set(driven.values())))),
            outputs=options.outputs or ",".join(map(str, driven)),
        )
    return options
