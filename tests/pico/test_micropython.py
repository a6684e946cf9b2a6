"""A blank Pico, `rohm deploy`, a reset by mpremote, and then the prompt, on real MicroPython."""

import pytest

from pico.chip_checks import BANK_A, CHIPS, ChipChecks, enter, is_dark, ready_chips
from pico.conftest import checked, virtual_pico


@pytest.fixture(scope="module")
def deployed(command):
    with virtual_pico("micropython") as pico, checked(pico):
        assert pico.run("import os; print(os.listdir())") == "[]\n"
        printed = command("rohm", "deploy", "--mpy", "--port", pico.port)
        assert ready_chips(printed) == CHIPS
        assert is_dark(pico.board)
        yield pico


@pytest.fixture
def pico(deployed):
    with checked(deployed):
        yield deployed


def test_a_reset_runs_boot_and_main_and_spares_the_gamma_tables(pico, command):
    enter(
        pico,
        "leds.fill(9); pixels.fill(0x090909); matrix.fill(9); matrix.show()",
        f"backlight.brightness = 1; gamma.write('A', {BANK_A})",
    )
    assert not is_dark(pico.board)
    command("mpremote", "connect", pico.port, "resume", "reset")
    assert ready_chips(pico.wait_for_prompt()) == CHIPS
    assert is_dark(pico.board)
    assert pico.board.gamma.codes == BANK_A


class TestAtThePrompt(ChipChecks):
    def test_mpremote_reaches_the_chips(self, pico, command):
        command("mpremote", "connect", pico.port, "resume", "exec", "leds.fill(33)")
        assert pico.board.leds.levels == [33] * 16

    def test_selftest(self, pico):
        verdicts = [line[11:24].strip() for line in pico.type("selftest()").splitlines()]
        # A BD2808 strapped to 0 and the matrix give nothing to read back.
        assert verdicts == ["pass", "cannot tell", "cannot tell", "pass", "pass"]


def test_boot_alone_puts_the_lights_out(pico):
    enter(pico, "backlight.brightness = 1; pixels.fill(0xFFFFFF)")
    # At the raw prompt, as for mpremote, a soft reset runs boot.py and not main.py.
    pico.run("import machine; machine.soft_reset()")
    assert pico.run("print('rig' in globals())") == "False\n"
    assert pico.board.backlight.duty == max(pico.board.pixels[0].duties) == 0
    assert ready_chips(pico.type("from main import *")) == CHIPS
