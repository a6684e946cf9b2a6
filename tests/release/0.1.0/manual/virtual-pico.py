from rohm_tools.pico import VirtualPico
from rohm_tools.pico.project import project_files

with VirtualPico("micropython", files=project_files("micropython")) as pico:
    pico.type("leds[3] = 200")
    assert pico.board.leds.levels[3] == 200
    pico.board.bench.check()  # raises if a datasheet's rule was broken
