"""The examples of release 0.1.0 still put the same things on the chips."""

from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parent / "0.1.0/examples"
OUTCOMES = {
    "leds.py": (lambda board: list(board.leds.levels), [n * n for n in range(16)]),
    "pixels.py": (lambda board: list(board.pixels[0].levels), [254, 120, 0] * 7 + [0, 32, 254]),
    "matrix.py": (lambda board: list(board.matrix.levels[7]), [3] * 16),
    "backlight.py": (lambda board: round(board.backlight.duty, 3), 0.184),
    "gamma.py": (lambda board: board.gamma.codes[11], 72),
}


@pytest.mark.parametrize("name", OUTCOMES)
def test_the_example_for_a_chip(sim, name):
    sim.run(EXAMPLES / name)
    sim.sleep_ms(3000)
    look, expected = OUTCOMES[name]
    assert look(sim.board) == expected
