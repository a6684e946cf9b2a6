"""Tracebacks as a board would print them: with the program's and the drivers' frames only."""

import os
from pathlib import Path
from traceback import TracebackException

from rohm_tools import paths

_HIDDEN = Path(__file__).parent.parent, Path(os.__file__).with_name("asyncio")


def board_traceback(error: BaseException) -> str:
    report = TracebackException.from_exception(error)
    link: TracebackException | None = report
    while link:
        link.stack[:] = [frame for frame in link.stack if not _is_ours(Path(frame.filename))]
        for frame in link.stack:
            if (frame.line or "").startswith("while") and hasattr(frame, "colno"):
                frame.colno = None  # Timing the loop moved its columns, so draw no carets.
        # MicroPython has no `raise ... from None`, so the drivers cannot hide what they caught.
        caught = link.__context__.stack if link.__context__ else None
        if caught and Path(caught[0].filename).is_relative_to(paths.LIBRARY):
            link.__suppress_context__ = True
        link = link.__cause__ or link.__context__
    return "".join(report.format())


def _is_ours(path: Path) -> bool:
    hidden = any(map(path.is_relative_to, _HIDDEN))
    return hidden and path.name not in ("boot.py", "main.py", "show.py")
