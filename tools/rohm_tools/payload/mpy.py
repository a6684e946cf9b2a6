"""Compiling a module to the .mpy that a board's MicroPython loads."""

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


def cross_compile(name: str, source: bytes, architecture: str | None) -> bytes:
    """`name` is what tracebacks will call the module."""
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "module.py")
        module.write_bytes(source)
        options = [f"-march={architecture}"] if architecture else []
        compiler = mpy_cross.run(
            *options, "-s", name, module, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        complaint = compiler.communicate()[0].decode(errors="replace")
        if compiler.returncode:
            raise UserError(f"mpy-cross cannot compile {name}: {' '.join(complaint.split())}")
        return module.with_suffix(".mpy").read_bytes()


def compile_for(runtime: Runtime, name: str, source: bytes, *, native: bool) -> bytes | None:
    """The module as .mpy, or None if its native code is best left for the board to compile."""
    if runtime.circuitpython:
        raise UserError("CircuitPython cannot load MicroPython's .mpy files: leave out --mpy")
    version, native_version = runtime.mpy & 0xFF, runtime.mpy >> 8 & 3
    architecture = dict(enumerate(_ARCHITECTURES)).get(runtime.mpy >> 10 & 0xF)
    if native and architecture is None:
        return None
    compiled = cross_compile(name, source, architecture)
    if compiled[1] != version:
        loads = f"version {version}" if version else "no .mpy files"
        raise UserError(
            f"mpy-cross writes .mpy version {compiled[1]}, but the board loads {loads}: "
            "leave out --mpy, or install the mpy-cross of the board's MicroPython release"
        )
    # Bytecode loads on every release of its version; native code needs its sub-version too.
    return None if native and compiled[2] & 3 != native_version else compiled
