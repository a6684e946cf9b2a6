"""`mpremote mip install` from the package files, onto real MicroPython."""

import ast

from rohm_tools import paths, pinmaps
from rohm_tools.payload import library_sources


def install(command, pico, package):
    command("mpremote", "connect", pico.port, "mip", "install", paths.FIRMWARE / package)


def test_one_driver_works_alone(start_pico, command):
    pico = start_pico()
    install(command, pico, "packages/bd6142.json")
    output = pico.run(
        "from machine import PWM, Pin\n"
        "from rohm.bd6142 import BD6142\n"
        "pwm = PWM(Pin(12), freq=200, duty_u16=0)\n"
        "backlight = BD6142(Pin(10), pwm, analog=PWM(Pin(14), freq=100_000, duty_u16=0))\n"
        "backlight.duty_cycle = 0x8000\n"
        "print(Pin(10).value(), round(pwm.duty_u16() / 0xFFFF, 2))"
    )
    assert output.split() == ["1", "0.5"]


def test_the_whole_library_finds_its_pin_map_and_spares_main(start_pico, command):
    pico = start_pico(files={"main.py": b"mine = 1\n"})
    install(command, pico, "package.json")
    output = pico.run("from rohm.pinmap import load\nprint(load())")
    assert ast.literal_eval(output) == pinmaps.read("pico")
    sizes = {path: file.stat().st_size for path, file in library_sources().items()}
    output = pico.run(f"import os\nprint({{path: os.stat(path)[6] for path in {list(sizes)}}})")
    assert ast.literal_eval(output) == sizes
    assert pico.run("print(open('/main.py').read())").strip() == "mine = 1"
