from rohm_tools.sim import Simulation


def test_a_warning_lamp():
    with Simulation("pico", runtime="rp2") as sim:
        sim.boot()  # the real boot.py and main.py
        sim.run("import time; leds[3] = 200; time.sleep(60)")
        assert sim.board.leds.levels[3] == 200


test_a_warning_lamp()  # under pytest, leave this line out
# %%
LAMP = """
from machine import ADC, Pin
button, knob = Pin(15, Pin.IN, Pin.PULL_UP), ADC(26)
while True:
    if not button.value():
        leds[0] = knob.read_u16() >> 8
"""

with Simulation("pico", runtime="rp2") as sim:
    sim.boot()
    sim.run(LAMP, limit_s=1)
    sim.set_voltage(26, 1.65)
    assert sim.board.leds.levels[0] == 0
    sim.press(15)
    assert sim.board.leds.levels[0] == 128
# %%
import pytest

with Simulation(runtime="esp32") as sim:
    lamps = sim.module("rohm.bd7844").BD7844(sim.i2c("leds"))
    sim.fail("data", byte=4)
    with pytest.raises(OSError, match="BD7844 at 0x50"):
        lamps.fill(9)
    lamps.show()
    assert list(sim.board.leds.levels) == [9] * 16
