from rohm_tools.sim import Simulation


def test_a_warning_lamp():
    with Simulation("pico", runtime="rp2") as sim:
        sim.boot()  # the real boot.py and main.py
        sim.run("import time; leds[3] = 200; time.sleep(60)")
        assert sim.board.leds.levels[3] == 200


test_a_warning_lamp()  # under pytest, leave this line out

# %%
import pytest

with Simulation(runtime="esp32") as sim:
    lamps = sim.module("rohm.bd7844").BD7844(sim.i2c("leds"))
    sim.fail("data", byte=4)
    with pytest.raises(OSError, match="BD7844 at 0x50"):
        lamps.fill(9)
    lamps.show()
    assert list(sim.board.leds.levels) == [9] * 16
