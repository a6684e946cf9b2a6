"""sigrok's session file: a zip of settings and of raw samples in numbered pieces."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import BinaryIO

import numpy as np

from rohm_tools.capture.reader import Broken, sample_period_ns

_SAMPLES_AT_ONCE = 1 << 18
_WIDEST_BYTES = 8
_ESCAPE = re.compile(r"\\([sntr\\])")
_ESCAPED = {"s": " ", "n": "\n", "t": "\t", "r": "\r", "\\": "\\"}


class SigrokReader:
    def __init__(self, file: BinaryIO, given_period_ns: Fraction | None) -> None:
        with _unzipping():
            self._zip = zipfile.ZipFile(file)
            if "metadata" not in self._zip.namelist():
                raise Broken("this zip file is no sigrok session: save the capture as .sr or VCD")
            device = _device(self._zip.read("metadata").decode("utf-8-sig", "replace"))
        period_ns = sample_period_ns(device.get("samplerate", "")) or given_period_ns
        if period_ns is None:
            raise Broken("the session gives no sample rate: pass it with --sample-rate")
        self._period_ns = period_ns
        self.sample_ns = float(period_ns)
        self.share_read = 0.0
        self._pieces = self._find_pieces(device.get("capturefile", ""))
        width = device.get("unitsize", "")
        if not (width.isdecimal() and 1 <= int(width) <= _WIDEST_BYTES):
            raise Broken(f"the session's unitsize must be 1 to {_WIDEST_BYTES}, not {width!r}")
        self._width = int(width)
        self.names = [device.get(f"probe{n + 1}", "") for n in range(8 * self._width)]

    def changes(self, channels: set[int]) -> Iterator[tuple[int, int]]:
        mask = np.uint64(sum(1 << channel for channel in channels))
        numerator, denominator = self._period_ns.as_integer_ratio()
        total = sum(piece.file_size for piece in self._pieces) // self._width
        done, levels = 0, None
        for block in self._blocks():
            padded = np.zeros((len(block) // self._width, _WIDEST_BYTES), np.uint8)
            padded[:, : self._width] = np.frombuffer(block, np.uint8).reshape(-1, self._width)
            samples = padded.view("<u8")[:, 0] & mask
            moves = np.flatnonzero(np.append(int(samples[0]) != levels, np.diff(samples)))
            for place, levels in zip(moves.tolist(), samples[moves].tolist(), strict=True):
                self.share_read = (done + place) / total
                yield (done + place) * numerator // denominator, levels
            done += len(samples)
            # Also where nothing moves, so that the progress does.
            self.share_read = done / total
            yield (done - 1) * numerator // denominator, int(samples[-1])

    def _find_pieces(self, stem: str) -> list[zipfile.ZipInfo]:
        pattern = re.compile(re.escape(stem) + r"(?:-(\d+))?")
        matches = ((pattern.fullmatch(info.filename), info) for info in self._zip.infolist())
        pieces = {int(match[1] or 1): info for match, info in matches if match}
        if not any(piece.file_size for piece in pieces.values()):
            raise Broken("the session holds no logic samples")
        for number in range(1, len(pieces) + 1):
            if number not in pieces:
                raise Broken(f"the samples in {stem}-{number} are missing")
        return [pieces[number] for number in sorted(pieces)]

    def _blocks(self) -> Iterator[bytes]:
        for piece in self._pieces:
            if piece.file_size % self._width:
                raise Broken(f"{piece.filename} ends in the middle of a sample")
            with _unzipping(), self._zip.open(piece) as samples:
                while block := samples.read(_SAMPLES_AT_ONCE * self._width):
                    yield block


def _device(metadata: str) -> dict[str, str]:
    """sigrok uses GLib's key files, where an indented line is a key and no continuation."""
    group, device = "", {}
    for number, line in enumerate(map(str.lstrip, re.split(r"\r?\n", metadata)), 1):
        if not line or line.startswith("#"):
            continue
        key, equals, value = line.partition("=")
        if heading := re.fullmatch(r"\[([^]]+)\]\s*", line):
            group = heading[1]
        elif not (group and key and equals):
            raise Broken(f"line {number} of the session's settings cannot be read")
        elif group == "device 1":
            device[key.rstrip()] = _ESCAPE.sub(lambda code: _ESCAPED[code[1]], value.strip())
    if not device:
        raise Broken("the session's settings have no device")
    return device


@contextmanager
def _unzipping() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise Broken(f"the session is damaged or cut short ({error})") from None
