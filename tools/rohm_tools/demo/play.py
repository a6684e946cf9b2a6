"""One `rohm demo` from start to end."""

import sys
from collections.abc import Sequence
from contextlib import nullcontext
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rohm.pinmap import check
from rohm_tools.capture.record import recording
from rohm_tools.demo.prompt import Prompt
from rohm_tools.demo.session import Session
from rohm_tools.errors import UserError
from rohm_tools.payload import Folder
from rohm_tools.rehearsal import rehearsed
from rohm_tools.sim.board import unmodelled
from rohm_tools.sim.tracebacks import board_traceback

if TYPE_CHECKING:
    from rohm_tools.picture.film import Film

SHOW = Path(__file__).with_name("show.py")

_DEFAULT_LIMIT_S = 10
_INTERRUPTED = 130


def play(
    program: Path | None,
    *,
    board: str | None,
    limit_s: float | None,
    trace: bool,
    gif: Path | None,
    vcd: Path | None = None,
    presses: Sequence[str] = (),
    voltages: Sequence[str] = (),
) -> int:
    """Returns the exit status."""
    _check(program, limit_s, gif)
    film = _new_film() if gif else None
    folder = Folder(program.parent.resolve()) if program else None
    pinmap = _pinmap(board or str((folder and folder.pinmap) or "simulated"))
    session = Session(
        pinmap, folder.root if folder else None, trace=trace, presses=presses, voltages=voltages
    )
    sim, screen = session.sim, session.screen
    interactive = screen.is_terminal and sys.stdin.isatty()
    if limit_s is None:
        limit_s = inf if interactive and not gif else _DEFAULT_LIMIT_S
    for chip in unmodelled(pinmap):
        print(f"Note: there is no model of {chip}, so it does not answer and is not drawn.")

    with recording(sim.board, vcd) if vcd else nullcontext():
        outcome = session.watch(session.boot, limit_s=limit_s if folder and folder.boot else inf)
        if booted := not outcome.error and outcome.stopped_at_s is None:
            outcome = session.watch(
                lambda: session.run(program or SHOW), limit_s=limit_s, film=film, keys=interactive
            )
    if interactive:
        session.show()
    else:
        screen.print(outcome.scene, outcome.legend)
    if outcome.stopped_at_s is not None:
        print(f"Stopped after {outcome.stopped_at_s:.4g} s of simulated time; see --seconds.")
    sys.stdout.flush()
    status = _status(outcome.error, interactive)
    session.tell_violations()
    if gif and film and booted:
        _save(film, gif)
    if interactive and booted and not status and not sim.board.bench.violations:
        session.adopt_rig()
        Prompt(session).open()
    return status or int(bool(sim.board.bench.violations))


def _pinmap(name_or_path: str) -> dict[str, Any]:
    pinmap = rehearsed(name_or_path)
    try:
        check(pinmap, pinmap.get("mcu", "rp2"))
    except ValueError as error:
        raise UserError(
            f'{name_or_path}: {error} (if this is no Pico, add a line such as mcu = "esp32")'
        ) from None
    return pinmap


def _check(program: Path | None, limit_s: float | None, gif: Path | None) -> None:
    if program:
        try:
            program.open("rb").close()
        except OSError as error:
            raise UserError(f"cannot read the program {program}: {error.strerror}") from None
    if limit_s is not None and not limit_s > 0:
        raise UserError(f"--seconds must be above 0, not {limit_s:g}")
    # Also keeps `--record my_program.py`, with the film's name forgotten, from overwriting it.
    if gif and gif.suffix.lower() != ".gif":
        raise UserError(f"--record needs a file name that ends in .gif, not {gif}")
    if gif and not gif.parent.is_dir():
        raise UserError(f"cannot write {gif}: there is no folder {gif.parent}")


def _status(error: BaseException | None, interactive: bool) -> int:
    if error is None:
        return 0
    if isinstance(error, KeyboardInterrupt):
        return 0 if interactive else _INTERRUPTED
    if not isinstance(error, SystemExit):
        sys.stderr.write(board_traceback(error))
    elif error.code is None or isinstance(error.code, int):
        return error.code or 0
    else:
        print(error.code, file=sys.stderr)
    return 1


def _new_film() -> "Film":
    from rohm_tools.picture.film import Film  # only a film needs Pillow

    return Film()


def _save(film: "Film", gif: Path) -> None:
    try:
        gif.write_bytes(film.gif())
    except OSError as error:
        raise UserError(f"cannot write {gif}: {error.strerror}") from None
