"""Reading a user's Python file, however an editor saved it."""

import ast
import codecs
import io
import tokenize
import warnings
from pathlib import Path

from rohm_tools.errors import UserError

_UNDECODED = "\ufffd"


def read_bytes(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {file}: {error.strerror}") from None


def read_source(file: Path) -> tuple[bytes, ast.Module]:
    """The text as a board needs it, in plain UTF-8 with the same line numbers, and its tree."""
    data = read_bytes(file)
    encoding = _encoding(data)
    try:
        text, damaged = data.decode(encoding), False
    except UnicodeDecodeError:
        text, damaged = data.decode(encoding, errors="replace"), True
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise UserError(f"{file} is not Python source in UTF-8: save it as that")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they are about this computer's Python
            tree = ast.parse(text)
    except SyntaxError as error:
        if damaged and _UNDECODED in (error.text or ""):
            raise _not_utf8(file, error.lineno) from None
        raise UserError(f"{file}, line {error.lineno}: {error.msg}") from None
    # In a comment, a letter of an unknown code page does no harm.
    for node in ast.walk(tree):
        if damaged and isinstance(node, ast.Constant) and _UNDECODED in str(node.value):
            raise _not_utf8(file, node.lineno)
    return text.encode(), tree


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        return tokenize.detect_encoding(io.BytesIO(data).readline)[0]
    except SyntaxError:
        return "utf-8-sig"


def _not_utf8(file: Path, line: int | None) -> UserError:
    return UserError(f"{file}, line {line}: this text is not UTF-8; save the file as UTF-8")
