"""Pin names, and SPI without MISO, on real firmware. The latter matters before MicroPython 1.25."""

import pytest

from rohm_tools.pico import ReplError
from rohm_tools.pico.project import project_files


def library(firmware):
    return {path: data for path, data in project_files(firmware).items() if "/" in path}


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_the_board_says_which_pin_a_name_is(start_pico, firmware):
    pico = start_pico(firmware, files=library(firmware))
    label, module = ("LED", "machine") if firmware == "micropython" else ("A0", "board")
    pico.run(f"import {module}; from rohm.pinmap import load", timeout_s=300)
    pins = pico.run(f"print(load({{'leds': dict(sda='GP4', scl=5, reset='{label}')}})['leds'])")
    assert eval(pins) == {"sda": 4, "scl": 5, "reset": 25 if label == "LED" else 26}
    with pytest.raises(ReplError, match="leds reset: this board has no pin named 'NONE'"):
        pico.run("load({'leds': dict(sda=4, scl=5, reset='NONE')})")


@pytest.mark.parametrize(("sck", "outputs"), [(10, (8, 12, 28)), (18, (0, 16, 20))])
def test_spi_without_miso_disturbs_no_pin(start_pico, sck, outputs):
    """Of the four pins that could be MISO, a program drives three, the default among them."""
    pinmap = {"pixels": {"sck": sck, "mosi": sck + 1}}
    pico = start_pico(pinmap=pinmap, files=library("micropython"))
    others = f"[repr(Pin(n)) for n in range(30) if n not in ({sck}, {sck + 1})]"
    pico.run(f"from machine import Pin; [Pin(n, Pin.OUT, value=1) for n in {outputs}]")
    before, edges = pico.run(f"print({others})"), []
    with pico.paused():
        for number in outputs:
            pico.board.wire(number).listen(edges.append)
    pico.run(f"from rohm.rig import Rig; Rig({pinmap}).pixels[0] = (1, 2, 3)", timeout_s=300)
    assert pico.board.pixels[0].levels[:3] == [1, 2, 3]
    assert (pico.run(f"print({others})"), edges) == (before, [])
