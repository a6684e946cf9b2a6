"""The examples, unchanged, on real MicroPython."""

from rohm_tools.paths import FIRMWARE
from rohm_tools.pico.project import project_files

EXAMPLES = FIRMWARE / "examples"


def run(pico, name):
    pico.run((EXAMPLES / name).read_text(encoding="utf-8"))
    pico.sleep_ms(10)


def test_each_chips_example_and_the_cluster(start_pico):
    pico = start_pico(files=project_files("micropython"))
    board = pico.board
    run(pico, "leds.py")
    assert board.leds.levels[15] == 225
    run(pico, "pixels.py")
    assert board.pixels[0].levels[18:] == [254, 120, 0, 0, 32, 254]
    run(pico, "matrix.py")
    assert list(board.matrix.levels[7]) == [3] * 16
    run(pico, "backlight.py")
    assert round(board.backlight.duty, 3) == 0.184
    run(pico, "gamma.py")
    assert board.gamma.codes[11] == 72
    run(pico, "cluster.py")
    assert (board.gamma.codes[0], board.pixels[0].levels[:3]) == (900, [76, 28, 0])


def test_the_marquee_crosses_both_matrices(start_pico):
    pinmap = str(EXAMPLES / "sign" / "pinmap.py")
    pico = start_pico(pinmap=pinmap, files=project_files("micropython", pinmap))
    lit = set()
    for chip in pico.board.matrices:
        chip.listen(lambda chip=chip: any(map(any, chip.levels)) and lit.add(chip.name))
    run(pico, "sign/marquee.py")
    assert lit == {"BU16501 0x74", "BU16501 0x75"}
