"""Tables of codes in files: JSON, EEPROM images and the module for a board."""

import json
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bincopy

from rohm_tools.errors import UserError
from rohm_tools.gamma import files
from rohm_tools.gamma.supply import OUTPUTS, TOP_CODE, Supply, falls

BANKS = "AB"

_IMAGE = struct.Struct(f">{len(BANKS) * OUTPUTS}H")
_SLOT_BYTES = 128
_SLOTS = 4
_BLANK = b"\xff"
_HEX_SUFFIXES = (".hex", ".ihex", ".ihx")
_IMAGE_SUFFIXES = (".bin", *_HEX_SUFFIXES)


@dataclass(frozen=True)
class Table:
    """Twelve codes, OUT0 first, and the supply that they are for if the file says so.

    `notes` has all the keys of a JSON table, unchecked.
    """

    source: str
    codes: list[int]
    supply: Supply | None = None
    notes: Mapping[str, Any] = field(default_factory=dict)

    def faults(self, supply: Supply | None) -> list[str]:
        """Why a panel should not be driven with these codes."""
        if set(self.codes) == {TOP_CODE}:
            return ["every code is at full scale, as in a blank EEPROM"]
        disorder = [] if falls(self.codes) else ["the codes do not fall from OUT0 to OUT11"]
        return disorder + (supply.shortfalls(self.codes) if supply else [])

    def check(self, supply: Supply | None) -> None:
        if faults := self.faults(supply):
            raise UserError(f"{self.source}: {'; '.join(faults)}")


def read(paths: Sequence[Path], slot: int | None = None) -> list[Table]:
    """One table, or one for each bank."""
    tables = [table for path in paths for table in _read_one(path, slot)]
    if len(tables) > len(BANKS):
        raise UserError("the chip has two banks: give one table, two tables or one image")
    supplies = {table.supply.vrefin for table in tables if table.supply}
    if len(supplies) > 1:
        raise UserError(f"{paths[0]} and {paths[1]} are for different values of VREFIN")
    return tables


def read_bank(path: Path, slot: int | None, bank: str | None) -> Table:
    """The one table in a file, or the chosen bank of an image."""
    banks = _read_one(path, slot)
    if bank is None and banks[0].codes != banks[-1].codes:
        raise UserError(f"the banks of {path} differ: say with --bank which was on the outputs")
    return banks[-1 if bank == "B" else 0]


def _read_one(path: Path, slot: int | None) -> list[Table]:
    if path.suffix.lower() == ".bin":
        return _from_memory(path, _read_binary(path), slot)
    if path.suffix.lower() in _HEX_SUFFIXES:
        return _from_memory(path, _read_hex(path), slot)
    text = files.read_texts(path)[0]
    try:
        return [_from_json(path, json.loads(text))]
    except json.JSONDecodeError as error:
        raise UserError(
            f"{path}, line {error.lineno}: not JSON ({error.msg}); give a table from "
            f"`rohm gamma fit --json`, or an image named {', '.join(_IMAGE_SUFFIXES)}"
        ) from None
    except (RecursionError, ValueError):
        raise UserError(f"{path}: not a table from `rohm gamma fit --json`") from None


def _from_json(path: Path, content: Any) -> Table:
    fields = content if isinstance(content, dict) else {"codes": content}
    codes = fields.get("codes")
    if not isinstance(codes, list) or len(codes) != OUTPUTS:
        raise UserError(f'{path}: "codes" must be a list of {OUTPUTS} numbers, OUT0 first')
    for output, code in enumerate(codes):
        if type(code) not in (int, float) or code not in range(TOP_CODE + 1):
            raise UserError(
                f"{path}: OUT{output} must be a whole number from 0 to {TOP_CODE}, not {code!r:.40}"
            )
    volts = {name: fields[name] for name in ("vrefin", "vcc") if name in fields}
    for name, value in volts.items():
        if type(value) not in (int, float):
            raise UserError(f'{path}: "{name}" must be a number of volts, not {value!r:.40}')
    try:
        supply = Supply(**volts) if volts else None
        return Table(str(path), [int(code) for code in codes], supply, fields)
    except UserError as error:
        raise UserError(f"{path}: {error}") from None


def _read_binary(path: Path) -> dict[int, int]:
    content = files.read_bytes(path)
    if len(content) > _SLOTS * _SLOT_BYTES or len(content) % _SLOT_BYTES not in (0, _IMAGE.size):
        raise UserError(
            f"{path} has {len(content)} bytes: an image has {_IMAGE.size}, "
            "and a whole EEPROM 128, 256 or 512"
        )
    return dict(enumerate(content))


def _read_hex(path: Path) -> dict[int, int]:
    lines = [line.strip() for line in files.read_texts(path)[0].split("\n")]
    records = [(number, line) for number, line in enumerate(lines, 1) if line]
    for number, record in records:
        try:
            bincopy.unpack_ihex(record)
        except (bincopy.Error, ValueError) as error:
            raise UserError(f"{path}, line {number}: not Intel HEX: {error!s:.100}") from None
    memory = bincopy.BinFile()
    try:
        memory.add_ihex("\n".join(record for _, record in records))
    except (bincopy.Error, ValueError):
        raise UserError(f"{path}: its records overlap, or one is of an unknown kind") from None
    return {
        address: byte
        for segment in memory.segments
        for address, byte in enumerate(segment.data, segment.address)
    }


def _from_memory(path: Path, memory: dict[int, int], slot: int | None) -> list[Table]:
    spans = [range(n * _SLOT_BYTES, n * _SLOT_BYTES + _IMAGE.size) for n in range(_SLOTS)]
    images = {
        n: bytes(memory[address] for address in span)
        for n, span in enumerate(spans)
        if all(address in memory for address in span)
    }
    if not images:
        raise UserError(f"{path} holds no whole image: {_IMAGE.size} bytes at 0, 80h, 100h or 180h")
    if slot is None:
        filled = [n for n, image in images.items() if image.strip(_BLANK)] or [min(images)]
        if len({images[n] for n in filled}) > 1:
            raise UserError(f"{path} has data in slots {filled}: choose one with --slot")
        slot = filled[0]
    if slot not in images and len(images) > 1:
        raise UserError(f"{path} has no slot {slot}, only {list(images)}")
    # The chip ignores the top six bits of each word.
    words = [word & TOP_CODE for word in _IMAGE.unpack(images.get(slot) or images[min(images)])]
    return [
        Table(f"{path}, bank {bank}", words[index * OUTPUTS : (index + 1) * OUTPUTS])
        for index, bank in enumerate(BANKS)
    ]


def check_json_name(path: Path) -> None:
    """Refuse a name under which a JSON table would later be taken for something else."""
    if path.suffix.lower() in (*_IMAGE_SUFFIXES, ".py"):
        raise UserError(f"{path}: save the table as .json, then use `rohm gamma export`")


def image(banks: Sequence[Sequence[int]]) -> bytes:
    """What the chip loads from its EEPROM. One table fills both banks, so SEL cannot matter."""
    return _IMAGE.pack(*banks[0], *banks[-1])


def encode(tables: Sequence[Table], path: Path, slot: int = 0) -> bytes:
    """The file that the name's ending asks for."""
    content = image([table.codes for table in tables])
    suffix = path.suffix.lower()
    if suffix == ".bin":
        return _BLANK * (slot * _SLOT_BYTES) + content
    if suffix in _HEX_SUFFIXES:
        memory = bincopy.BinFile()
        memory.add_binary(content, address=slot * _SLOT_BYTES)
        return str(memory.as_ihex(number_of_data_bytes=16, address_length_bits=16)).encode()
    if suffix == ".py":
        return _module(tables).encode()
    raise UserError(f"{path}: end the name in .bin, .hex or .py, to say what to write")


def _module(tables: Sequence[Table]) -> str:
    # Numbers only: no name or text from any file may end up in code.
    lines = ['"""BD81849 gamma codes, OUT0 first, written by `rohm gamma export`."""', ""]
    if supply := tables[0].supply or tables[-1].supply:
        lines.append(f"VREFIN = {float(supply.vrefin)}")
    for bank, table in zip(BANKS, (tables[0], tables[-1]), strict=True):
        lines.append(f"BANK_{bank} = {tuple(table.codes)}")
    return "\n".join(lines) + "\n"
