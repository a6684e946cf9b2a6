"""Compiling a module to the .mpy that a board loads."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

import mpy_cross

from rohm_tools.errors import UserError
from rohm_tools.payload.runtime import Runtime

# In the order of MicroPython's numbers for them; 0 is a firmware without native code.
_ARCHITECTURES = (
    None, "x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp",
    "xtensa", "xtensawin", "rv32imc",
)  # fmt: skip
_VERSION_LIMIT_S = 10


class NoCompilerError(UserError):
    """No compiler at hand writes files that this board loads."""


class CompileError(UserError):
    """The compiler refused a module."""


def cross_compile(
    name: str, source: bytes, architecture: str | None, compiler: Path | None = None
) -> bytes:
    """`name` is what tracebacks will call the module. The usual `compiler` is MicroPython's."""
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "module.py")
        module.write_bytes(source)
        options = [f"-march={architecture}"] if architecture else []
        mpy_cross.fix_perms()
        result = subprocess.run(
            [compiler or mpy_cross.mpy_cross, *options, "-s", name, module], capture_output=True
        )
        if result.returncode:
            complaint = (result.stdout + result.stderr).decode(errors="replace").strip()
            line = re.search(r", line \d+", complaint)
            reason = complaint.rpartition("\n")[2]
            raise CompileError(
                f"mpy-cross cannot compile {name}{line[0] if line else ''}: {reason}"
            )
        return module.with_suffix(".mpy").read_bytes()


def architecture_of(runtime: Runtime) -> str | None:
    """What mpy-cross calls the board's processor, if the board runs native code."""
    return dict(enumerate(_ARCHITECTURES)).get(runtime.mpy >> 10 & 0xF)


def compile_for(
    runtime: Runtime, name: str, source: bytes, *, native: bool, compiler: Path | None = None
) -> bytes | None:
    """The module as .mpy, or None if its native code is best left for the board to compile."""
    if runtime.circuitpython:
        return cross_compile(name, source, None, compiler or find_compiler(runtime))
    version, native_version = runtime.mpy & 0xFF, runtime.mpy >> 8 & 3
    architecture = architecture_of(runtime)
    if native and architecture is None:
        return None
    compiled = cross_compile(name, source, architecture, compiler)
    if compiled[1] != version:
        loads = f"version {version}" if version else "no .mpy files"
        raise NoCompilerError(
            f"mpy-cross writes .mpy version {compiled[1]}, but the board loads {loads}"
        )
    # Bytecode loads on every release of its version; native code needs its sub-version too.
    return None if native and compiled[2] & 3 != native_version else compiled


def find_compiler(runtime: Runtime, given: Path | None = None) -> Path | None:
    """The `given` mpy-cross, checked; else CircuitPython's on PATH, or None for MicroPython's."""
    if given:
        given = given.expanduser().absolute()
        python, release = identify(given)
        if not _suits(runtime, python, release):
            other = f" {release}" if python == runtime.name else ""
            raise UserError(f"{given} compiles for {python}{other}, not for this {runtime.name}")
        return given
    if not runtime.circuitpython:
        return None
    # Adafruit's downloads have the system and the release in their names.
    for folder in filter(os.path.isabs, os.get_exec_path()):
        for file in sorted(Path(folder).glob("mpy-cross*")):
            try:
                return find_compiler(runtime, file)
            except UserError:
                continue
    raise NoCompilerError(
        "CircuitPython cannot load MicroPython's .mpy files, and its own mpy-cross is not on PATH"
    )


def identify(compiler: Path) -> tuple[str, int]:
    """The Python that an mpy-cross belongs to, and the first number of its release."""
    try:
        result = subprocess.run(
            [compiler, "--version"], capture_output=True, timeout=_VERSION_LIMIT_S
        )
    except PermissionError:
        raise UserError(f"cannot run {compiler}: allow it with chmod +x") from None
    except (OSError, subprocess.TimeoutExpired) as error:
        reason = error.strerror if isinstance(error, OSError) else "it does not end"
        raise UserError(f"cannot run {compiler}: {reason}") from None
    found = re.search(rb"(CircuitPython|MicroPython) v?(\d+).*mpy-cross", result.stdout)
    if not found:
        raise UserError(f"{compiler} is not an mpy-cross")
    return found[1].decode(), int(found[2])


def _suits(runtime: Runtime, python: str, release: int) -> bool:
    if python != runtime.name:
        return False
    if not (runtime.circuitpython and runtime.version):
        return True
    # A drive tells only its release. The format may change with each, but 9 and 10 share one.
    return release == runtime.version[0] or {release, runtime.version[0]} == {9, 10}
