"""One `rohm replay` from start to end."""

import sys
from dataclasses import replace
from pathlib import Path

from rich.console import Console

from rohm_tools.capture.channels import assign
from rohm_tools.capture.files import opened
from rohm_tools.capture.player import Player
from rohm_tools.capture.progress import Progress
from rohm_tools.capture.reader import sample_period_ns
from rohm_tools.errors import UserError
from rohm_tools.picture.panels import Picture
from rohm_tools.picture.scene import Scene, observe
from rohm_tools.rehearsal import rehearsed
from rohm_tools.sim import Board
from rohm_tools.sim.board import unmodelled

_BATCH = 4096


def play(
    path: Path,
    board: str,
    mappings: list[str],
    *,
    from_power_on: bool,
    eeprom_page: int,
    sample_rate: str | None,
    quiet: bool,
) -> int:
    """Returns the exit status."""
    if eeprom_page not in (8, 16):
        raise UserError(f"--eeprom-page must be 8 or 16, not {eeprom_page}")
    period_ns = None if sample_rate is None else sample_period_ns(sample_rate)
    if sample_rate is not None and period_ns is None:
        raise UserError(f"--sample-rate takes a rate such as 24MHz or 500kHz, not {sample_rate}")
    pinmap = rehearsed(board)
    left_out = unmodelled(pinmap)
    wired = Board({key: value for key, value in pinmap.items() if key not in left_out})
    if not wired.models:
        raise UserError(f"there is no model of {' or '.join(left_out)} to play the capture into")
    with opened(path, period_ns) as capture, Progress(f"Replaying {path.name}") as progress:
        channels = assign(capture.names, wired, mappings)
        sample_ns = float(period_ns or capture.sample_ns)
        player = Player(wired, channels, sample_ns, from_power_on=from_power_on)
        findings = player.findings
        findings.keeps_trace = not quiet
        if left_out:
            findings.note(f"left out, because they have no model: {', '.join(left_out)}")
        if player.board.eeprom:
            player.board.eeprom.page_bytes = eeprom_page

        def catch_up() -> None:
            findings.collect_violations()
            if trace := findings.take_trace():
                progress.wipe()
                print(trace, flush=True)

        for count, (time_ns, levels) in enumerate(capture.changes(set(channels.values())), 1):
            player.step(time_ns, levels)
            if count % _BATCH == 0:
                catch_up()
                progress.show(capture.share_read)
        player.finish()
        catch_up()
    Console(highlight=False).print(Picture(_scene(player.board)))
    for note in findings.notes + findings.skips():
        print(f"Note: {note}.")
    sys.stdout.flush()
    for problem in findings.problems():
        print(problem, file=sys.stderr)
    print(findings.summary())
    return int(bool(findings.problems()))


def _scene(board: Board) -> Scene:
    """Unknown LEDs are drawn dark, but no voltage would stand for an unknown gamma chip."""
    scene, gamma = observe(board), board.gamma
    if gamma and len(gamma.unknown) == sum(map(len, gamma.banks.values())):
        return replace(scene, gamma=None)
    return scene
