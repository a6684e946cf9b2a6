from pathlib import Path

from rohm_tools.sim import Simulation


def test_the_button_turns_red_into_green():
    with Simulation("pinmap.py", runtime="rp2") as sim:
        sim.boot()
        sim.run(Path("app.py"), limit_s=0.55)
        chip = sim.board.pixels[0]
        assert max(chip.duties[0::3]) == 1
        sim.press(15)
        assert max(chip.duties[0::3]) == 0
        assert max(chip.duties[1::3]) == 1
