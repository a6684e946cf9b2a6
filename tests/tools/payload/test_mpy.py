import pytest

from rohm_tools import paths
from rohm_tools.errors import UserError
from rohm_tools.payload import board_sources, is_native, library_sources
from rohm_tools.payload.mpy import compile_for, cross_compile
from rohm_tools.payload.runtime import Runtime

VIPER = b"@micropython.viper\ndef one() -> int:\n return 1\n"


def micropython(version, native_version, architecture):
    return Runtime(False, "made up", version | native_version << 8 | architecture << 10)


@pytest.mark.parametrize(("architecture", "number"), [("armv6m", 4), ("xtensawin", 10)])
def test_all_the_firmware_compiles_and_only_viper_modules_are_native(architecture, number):
    scripts = {name: paths.FIRMWARE / name for name in ("boot.py", "main.py")}
    for path, file in (library_sources() | board_sources() | scripts).items():
        header = cross_compile(path, file.read_bytes(), architecture)[:3]
        assert header[:2] == b"M\x06", path
        assert header[2] >> 2 == (number if is_native(path) else 0), path


@pytest.mark.parametrize("architecture", range(1, 12))
def test_native_code_is_for_the_boards_architecture(architecture):
    compiled = compile_for(micropython(6, 3, architecture), "a.py", VIPER, native=True)
    assert compiled[2] == architecture << 2 | 3


@pytest.mark.parametrize(("native_version", "architecture"), [(2, 4), (3, 0), (3, 15)])
def test_native_code_that_would_not_load_is_left_as_source(native_version, architecture):
    runtime = micropython(6, native_version, architecture)
    assert compile_for(runtime, "a.py", VIPER, native=True) is None
    assert compile_for(runtime, "a.py", b"a = 1", native=False).startswith(b"M\x06\x00")


def test_a_firmware_without_mpy():
    with pytest.raises(UserError, match=r"loads no \.mpy files"):
        compile_for(micropython(0, 0, 0), "a.py", b"a = 1", native=False)


def test_a_syntax_error_is_one_line():
    with pytest.raises(UserError, match=r"^mpy-cross cannot compile a\.py, line 2: SyntaxError"):
        cross_compile("a.py", b"a = 1\nb = = 2\n", None)
