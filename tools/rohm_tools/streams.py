"""Output that stays readable where it is not UTF-8, as in a pipe or a file on Windows."""

import io
import sys
from typing import TextIO

# Even a sign that the code page has is replaced, for the reader may assume another: a Windows pipe
# is written in one code page, and shown in a second.
_SIGNS = {"Ω": "ohm", "µ": "u", "°": "deg", "±": "+-", "²": "2", "×": "x", "−": "-", "…": "."}
_BLOCKS = dict(zip("·●▁▂▃▄▅▆▇█▀░▒▓", '.o_,-=+*%#":+*', strict=True))
_BRAILLE = {chr(0x2800 + dots): " .::####"[min(dots.bit_count(), 7)] for dots in range(256)}
_IN_ASCII = str.maketrans(_SIGNS | _BLOCKS | _BRAILLE)


class _PlainStream(io.TextIOWrapper):
    def write(self, text: str) -> int:
        super().write(text.translate(_IN_ASCII))
        return len(text)


def keep_output_readable() -> None:
    sys.stdout, sys.stderr = _readable(sys.stdout), _readable(sys.stderr)


def _readable(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="backslashreplace")
    if stream.encoding.lower().startswith("utf"):
        return stream
    return _PlainStream(
        stream.buffer,
        stream.encoding,
        stream.errors,
        line_buffering=stream.line_buffering,
        write_through=stream.write_through,
    )
