from pathlib import Path
from tempfile import mkdtemp

from rohm_tools.capture.record import recording
from rohm_tools.sim import Simulation

capture = Path(mkdtemp()) / "lamp.vcd"
with Simulation("pico", runtime="rp2") as sim, recording(sim.board, capture):
    sim.boot()
    sim.run("leds[3] = 200")
