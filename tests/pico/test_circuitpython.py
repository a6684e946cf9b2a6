"""The same drivers on real CircuitPython, through main.py, then repl.py, then the prompt."""

import pytest

from pico.chip_checks import CHIPS, ChipChecks, ready_chips


@pytest.fixture
def pico(circuitpython_pico):
    return circuitpython_pico


def test_main_and_then_repl_build_every_chip(circuitpython_pico, start_up_output):
    by_main, by_repl = start_up_output["circuitpython"].split("repl.py output:")
    assert ready_chips(by_main) == ready_chips(by_repl) == CHIPS


class TestAtThePrompt(ChipChecks):
    pass
