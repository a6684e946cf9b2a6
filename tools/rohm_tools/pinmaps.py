"""Reading and checking a pin map on the host."""

import ast
import codecs
from pathlib import Path
from typing import Any

from rohm.pinmap import check, contents
from rohm_tools.errors import UserError
from rohm_tools.paths import FIRMWARE

_MAX_BYTES = 100_000
_BUILTINS = {"dict": dict, "list": list, "range": range, "tuple": tuple}
_NOT_DATA = (ast.Attribute, ast.Lambda, ast.Await, ast.Yield, ast.YieldFrom, ast.Pow)


def locate(name_or_path: str | Path) -> Path:
    shipped = {path.stem: path for path in (FIRMWARE / "boards").glob("*.py")}
    path = shipped.get(str(name_or_path), Path(name_or_path))
    if not path.is_file():
        names = ", ".join(sorted(shipped))
        raise UserError(f"{name_or_path} is neither a pin map file nor one of {names}")
    return path


def source(name_or_path: str | Path) -> str:
    """The text as a board needs it, whatever encoding and line ends an editor gave it."""
    path = locate(name_or_path)
    try:
        if path.stat().st_size > _MAX_BYTES:
            raise UserError(f"{path} is over {_MAX_BYTES:,} bytes, so it is no pin map")
        data = path.read_bytes()
    except OSError as error:
        raise UserError(f"cannot read {path}: {error.strerror}") from error
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Only a comment can hold what a code page would spell differently.
    text = data.decode("utf-16" if utf16 else "utf-8-sig", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read(name_or_path: str | Path, mcu: str | None = None) -> dict[str, Any]:
    """A shipped map by name, or a user's file, checked for `mcu` or else for the one it names."""
    try:
        pinmap = contents(_evaluate(source(name_or_path)))
        check(pinmap, mcu)
    except SyntaxError as error:
        raise UserError(f"{name_or_path}, line {error.lineno or 1}: {error.msg}") from error
    except ValueError as error:
        raise UserError(f"{name_or_path}: {error}") from error
    return pinmap


def _evaluate(text: str) -> dict[str, Any]:
    namespace: dict[str, Any] = {"__builtins__": _BUILTINS}
    for statement in ast.parse(text).body:
        if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant):
            continue
        try:
            if not isinstance(statement, ast.Assign) or any(
                isinstance(node, _NOT_DATA) for node in ast.walk(statement)
            ):
                raise ValueError("a pin map is plain data, such as leds = {...}")
            exec(compile(ast.Module([statement], []), "pin map", "exec"), namespace)
        except (ArithmeticError, LookupError, NameError, TypeError, ValueError) as error:
            raise ValueError(f"line {statement.lineno}: {error}") from error
    return namespace
