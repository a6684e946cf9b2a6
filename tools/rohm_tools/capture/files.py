"""Opening a capture, whatever its format."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

from rohm_tools.capture.reader import Broken, Reader
from rohm_tools.capture.sigrok_reader import SigrokReader
from rohm_tools.capture.vcd_reader import VCDReader
from rohm_tools.errors import UserError


@contextmanager
def opened(path: Path, period_ns: Fraction | None = None) -> Iterator[Reader]:
    """The content decides the format, not the name. Damage is refused where it is met."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}") from None
    with file:
        if not file.seekable():
            raise UserError(f"cannot read {path}: save the capture as a file first")
        try:
            zipped = file.peek().startswith(b"PK")
            yield SigrokReader(file, period_ns) if zipped else VCDReader(file)
        except Broken as error:
            raise UserError(f"{path}: {error}") from None
