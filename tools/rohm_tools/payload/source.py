"""Reading a user's Python file, however an editor saved it."""

import codecs
import io
import tokenize
from contextlib import suppress
from pathlib import Path

from rohm_tools.errors import UserError

_UNDECODED = "\ufffd"


def read_bytes(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {file}: {error.strerror}") from None


def read_text(file: Path) -> str:
    """The text as a board gets it, with the same line numbers."""
    data = read_bytes(file)
    encoding = _encoding(data)
    try:
        text, damaged = data.decode(encoding), False
    except UnicodeDecodeError:
        text, damaged = data.decode(encoding, errors="replace"), True
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise UserError(f"{file} is not Python source in UTF-8: save it as that")
    if damaged:
        _refuse_damaged_code(file, text)
    return text


def _refuse_damaged_code(file: Path, text: str) -> None:
    """In a comment, a letter of an unknown code page does no harm."""
    with suppress(SyntaxError, tokenize.TokenError):  # a compiler says what is wrong
        for token in tokenize.generate_tokens(io.StringIO(text).readline):
            if token.type != tokenize.COMMENT and _UNDECODED in token.string:
                line = token.start[0]
                raise UserError(
                    f"{file}, line {line}: this text is not UTF-8; save the file as UTF-8"
                )


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    try:
        return tokenize.detect_encoding(io.BytesIO(data).readline)[0]
    except SyntaxError:
        return "utf-8-sig"
