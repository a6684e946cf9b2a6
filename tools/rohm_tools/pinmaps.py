"""Reading and checking a pin map on the host."""

import ast
import codecs
import os
from pathlib import Path
from typing import Any

from rohm.pinmap import check, contents
from rohm.pinmap.chips import CHIPS, pick
from rohm_tools.cautions import cautions as cautions
from rohm_tools.errors import UserError
from rohm_tools.paths import FIRMWARE

_MAX_BYTES = 100_000
_BUILTINS = {"dict": dict, "list": list, "range": range, "tuple": tuple}
_NOT_DATA = (ast.Attribute, ast.Lambda, ast.Await, ast.Yield, ast.YieldFrom, ast.Pow)
_EXAMPLE = 'write each chip as in leds = {"sda": 26, "scl": 27}'


def shipped() -> dict[str, Path]:
    return {path.stem: path for path in (FIRMWARE / "boards").glob("*.py")}


def locate(name_or_path: str | Path) -> Path:
    # Not every shell expands the ~ of `make deploy BOARD=~/pinmap.py`.
    path = shipped().get(str(name_or_path), Path(os.path.expanduser(name_or_path)))
    if not path.is_file():
        names = ", ".join(sorted(shipped()))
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
    return {name: _given(value) for name, value in pinmap.items() if value is not None}


def _given(value: Any) -> Any:
    """None stands for a key left out."""
    if isinstance(value, (list, tuple)):
        return list(map(_given, value))
    return pick(value, tuple(value)) if isinstance(value, dict) else value


def _evaluate(text: str) -> dict[str, Any]:
    try:
        tree = ast.parse(text)
    except SyntaxError as error:
        error.msg = f"{error.msg.partition('. Maybe')[0]}; {_EXAMPLE}"
        raise
    namespace: dict[str, Any] = {"__builtins__": _BUILTINS}
    used = {n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}
    for statement in tree.body:
        if isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant):
            continue
        try:
            _refuse_slips(statement, namespace, used)
            exec(compile(ast.Module([statement], []), "pin map", "exec"), namespace)
        except NameError as error:
            raise _at(statement, f"{error}; {_EXAMPLE}") from error
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            raise _at(statement, str(error)) from error
    return namespace


def _refuse_slips(statement: ast.stmt, earlier: dict[str, Any], used: set[str]) -> None:
    """What is no data, and what Python would take without a word while a chip or a pin is lost."""
    nodes = list(ast.walk(statement))
    if not isinstance(statement, ast.Assign) or any(isinstance(n, _NOT_DATA) for n in nodes):
        raise ValueError(f"a pin map is plain data; {_EXAMPLE}")
    for name in (target.id for target in statement.targets if isinstance(target, ast.Name)):
        if name in CHIPS and name in earlier:
            advice = f"list them as {name} = [{{...}}, {{...}}]" if CHIPS[name].join else "keep one"
            raise ValueError(f"{name} is given twice: {advice}")
        if name.isupper() and name.lower() in CHIPS and name not in used:
            raise ValueError(f"{name} in capitals is only a constant: write {name.lower()}")
    match statement.value:
        case ast.Tuple([ast.Dict() as entry]) as whole if whole.col_offset == entry.col_offset:
            raise ValueError("remove the comma after the }")
    for node in nodes:
        if isinstance(node, ast.Dict):
            keys = [key.value for key in node.keys if isinstance(key, ast.Constant)]
            if twice := [key for key in keys if keys.count(key) > 1]:
                raise ValueError(f"{twice[0]!r} is given twice: keep one")


def _at(statement: ast.stmt, message: str) -> SyntaxError:
    return SyntaxError(message, (None, statement.lineno, None, None))
