"""The files that a measured board holds, by their paths there."""

from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from rohm_tools.payload import cross_compile, is_native, library_sources, twin

PROGRAMS = Path(__file__).with_name("programs")

PEER_PREFIX = "adafruit-circuitpython-"
PEER_PACKAGES = {
    "adafruit_bus_device": "busdevice",
    "adafruit_framebuf": "framebuf",
    "adafruit_ht16k33": "ht16k33",
    "adafruit_is31fl3731": "is31fl3731",
    "adafruit_max7219": "max7219",
    "adafruit_pca9685": "pca9685",
    "adafruit_register": "register",
    "adafruit_tlc5947": "tlc5947",
    "adafruit_tlc59711": "tlc59711",
}
"""Each module's distribution, after the prefix."""


def own_sources() -> dict[str, Path]:
    return library_sources() | _module_sources(PROGRAMS)


def peer_sources() -> dict[str, Path]:
    sources: dict[str, Path] = {}
    for module in PEER_PACKAGES:
        spec = find_spec(module)
        if spec is None or spec.origin is None:
            raise ModuleNotFoundError(f"No module named {module!r}", name=module)
        file = Path(spec.origin)
        sources |= _module_sources(file.parent if file.name == "__init__.py" else file)
    return sources


def read(sources: dict[str, Path]) -> dict[str, bytes]:
    return {path: file.read_bytes() for path, file in sources.items()}


def compiled(sources: dict[str, Path]) -> dict[str, bytes]:
    """For any MicroPython: viper stays source, to be compiled for the processor that it meets."""
    files = {}
    for path, file in sources.items():
        if is_native(path):
            files[path] = file.read_bytes()
        else:
            files[twin(path)] = _mpy(path, file)
    return files


def mpy_bytes(modules: Iterable[str], sources: dict[str, Path]) -> int:
    """What these modules take on a Pico. One that is built into the firmware takes nothing."""
    stems = [f"lib/{module.replace('.', '/')}" for module in modules]
    paths = [stem + ending for stem in stems for ending in (".py", "/__init__.py")]
    return sum(len(_mpy(path, sources[path])) for path in paths if path in sources)


@cache
def _mpy(path: str, file: Path) -> bytes:
    return cross_compile(path, file.read_bytes(), "armv6m")


def _module_sources(module: Path) -> dict[str, Path]:
    files = sorted(module.glob("*.py")) if module.is_dir() else [module]
    return {f"lib/{file.relative_to(module.parent).as_posix()}": file for file in files}
