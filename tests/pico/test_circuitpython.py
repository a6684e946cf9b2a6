"""The same drivers on real CircuitPython, through main.py, then repl.py, then the prompt."""

import pytest

from pico.chip_checks import CHIPS, ChipChecks, enter, ready_chips


@pytest.fixture
def pico(circuitpython_pico):
    return circuitpython_pico


def test_main_and_then_repl_build_every_chip(circuitpython_pico, start_up_output):
    by_main, by_repl = start_up_output["circuitpython"].split("repl.py output:")
    assert ready_chips(by_main) == ready_chips(by_repl) == CHIPS


def test_the_drivers_use_the_built_in_bus_device(pico):
    enter(pico, "import adafruit_bus_device as built_in, rohm.busdevice as ours")
    assert pico.type("built_in") == "<module 'adafruit_bus_device'>\n"
    assert pico.type("ours.I2CDevice is built_in.i2c_device.I2CDevice") == "True\n"
    assert pico.type("ours.SPIDevice is built_in.spi_device.SPIDevice") == "True\n"


class TestAtThePrompt(ChipChecks):
    pass
