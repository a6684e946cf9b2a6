"""`mpremote mip install` from the package files, onto real MicroPython."""

import ast
from pathlib import Path

from rohm_tools import paths, pinmaps
from rohm_tools.deploy.bundles import write_mip_packages
from rohm_tools.payload import library_sources

PROGRAMS = Path(__file__).with_name("programs")


def install(command, pico, package):
    command("mpremote", "connect", pico.port, "mip", "install", package)


def test_one_compiled_driver_works_alone(start_pico, command, tmp_path):
    pico = start_pico()
    install(command, pico, write_mip_packages(tmp_path) / "packages/bd6142.json")
    output = pico.run((PROGRAMS / "backlight_alone.py").read_text())
    assert output.split() == ["1", "0.5"]


def test_the_whole_library_finds_its_pin_map_and_spares_main(start_pico, command):
    pico = start_pico(files={"main.py": b"mine = 1\n"})
    install(command, pico, paths.FIRMWARE / "package.json")
    output = pico.run("from rohm.pinmap import load\nprint(load())")
    assert ast.literal_eval(output) == pinmaps.read("pico")
    sizes = {path: file.stat().st_size for path, file in library_sources().items()}
    output = pico.run(f"import os\nprint({{path: os.stat(path)[6] for path in {list(sizes)}}})")
    assert ast.literal_eval(output) == sizes
    assert pico.run("print(open('/main.py').read())").strip() == "mine = 1"
