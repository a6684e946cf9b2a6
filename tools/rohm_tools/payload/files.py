"""The files that belong on a board, by their paths there."""

from pathlib import Path

from rohm_tools import paths
from rohm_tools.payload.mpy import compile_for, find_compiler
from rohm_tools.payload.runtime import Runtime

OUR_MAIN_OPENING = b'"""Build the chips that the pin map lists'
"""How our main.py has begun in every release. Importing any other starts the user's program."""

# CircuitPython forgets main.py's names before its prompt, and runs this file instead.
_REPL = f"""\
if open("main.py", "rb").read({len(OUR_MAIN_OPENING)}) == {OUR_MAIN_OPENING!r}:
    from main import *
""".encode()


def library_sources() -> dict[str, Path]:
    return {
        f"lib/rohm/{file.relative_to(paths.LIBRARY).as_posix()}": file
        for file in sorted(paths.LIBRARY.rglob("*.py"))
    }


def board_sources() -> dict[str, Path]:
    return {f"boards/{file.name}": file for file in sorted(paths.FIRMWARE.glob("boards/*.py"))}


def is_native(path: str) -> bool:
    """Whether a module of the library holds machine code, which CircuitPython cannot compile."""
    return path.endswith("viper.py")


def library(runtime: Runtime, *, mpy: bool, compiler: Path | None = None) -> dict[str, bytes]:
    """The `rohm` package, compiled with `mpy`; `compiler` is an mpy-cross of the user's."""
    compiler = find_compiler(runtime, compiler) if mpy else None
    files = {}
    for path, file in library_sources().items():
        source, native = file.read_bytes(), is_native(path)
        if native and runtime.circuitpython:
            continue
        if mpy and (code := compile_for(runtime, path, source, native=native, compiler=compiler)):
            files[twin(path)] = code
        else:
            files[path] = source
    return files


def payload(runtime: Runtime, *, mpy: bool, compiler: Path | None = None) -> dict[str, bytes]:
    """In the order to send them: what the board starts by itself comes after what that needs."""
    files = library(runtime, mpy=mpy, compiler=compiler)
    files |= {path: file.read_bytes() for path, file in board_sources().items()}
    files |= {name: (paths.FIRMWARE / name).read_bytes() for name in ("boot.py", "main.py")}
    if runtime.circuitpython:
        files["repl.py"] = _REPL
    return files


def twin(path: str) -> str:
    """The same module's other form: a .py's .mpy, or the reverse."""
    stem, _, suffix = path.rpartition(".")
    return f"{stem}.{'mpy' if suffix == 'py' else 'py'}"
