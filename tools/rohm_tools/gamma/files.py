"""Reading users' files within a size limit, and writing without harming any."""

import codecs
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rohm_tools.errors import UserError

MAX_BYTES = 2_000_000

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "cp936", "cp949", "cp950")
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DOS_END_OF_FILE = "\x1a"


@contextmanager
def _explained(action: str, path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UserError(f"cannot {action} {path}: {error.strerror}") from error


def read_bytes(path: Path) -> bytes:
    with _explained("read", path), path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise UserError(f"{path} is too large: the limit is {MAX_BYTES // 1_000_000} MB")
    if not content:
        raise UserError(f"{path} is empty")
    return content


def is_workbook(content: bytes) -> bool:
    return content.startswith(_WORKBOOK_MARKS)


def read_texts(path: Path) -> list[str]:
    """The file's text with plain line ends: one for each encoding that it may be in.

    A code page is not marked in the file. It changes names only, never digits, so the caller
    takes the first text in which it finds the names that it wants.
    """
    content = read_bytes(path)
    if is_workbook(content):
        raise UserError(f"{path} is a workbook or an archive, where text should be")
    texts = [
        text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
        for text in (content.decode(encoding, "replace") for encoding in _encodings(content))
    ]
    texts = [text.rstrip("\0" + _DOS_END_OF_FILE) for text in dict.fromkeys(texts)]
    if "\0" in texts[0]:
        line = texts[0].partition("\0")[0].count("\n") + 1
        raise UserError(f"{path}, line {line}: binary data where text should be")
    return texts


def _encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    for zeros, encoding in ((content[1::2], "utf-16-le"), (content[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) * 0.7:
            return (encoding,)
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return ("utf-8",) if content.startswith(codecs.BOM_UTF8) else _CODE_PAGES
    return ("utf-8",)


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path | None]) -> None:
    """Refuse an output that is an input or another output, under any name."""
    taken = [path for path in inputs if path]
    for output in filter(None, outputs):
        for other in taken:
            if _same_file(output, other):
                raise UserError(f"writing {output} would overwrite {other}: choose another name")
        taken.append(output)


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def write(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one whole."""
    destination = Path(os.path.realpath(path))
    draft = destination.parent / f".rohm-{os.getpid()}.tmp"
    with _explained("write", path):
        if destination.exists() and not destination.is_file():
            raise UserError(f"cannot write {path}: it is not a plain file")
        try:
            draft.write_bytes(content)
            draft.replace(destination)
        finally:
            draft.unlink(missing_ok=True)


def write_new(path: Path, content: bytes) -> None:
    """Write a file that does not exist yet, and return only once it is on the disk."""
    with _explained("write", path), path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
