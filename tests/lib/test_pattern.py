"""The viper routines and their plain fallback must agree."""

import pytest

COMPARE = """
import random
from rohm import bu16501, pattern, pattern_viper

def outcome(module, dots, sent, width, height, room):
    registers, sent, out, runs = bytearray(64), bytearray(sent), bytearray(room), []
    module.pack(dots, registers, width, height)
    start = 0
    while registers != sent:
        length = module.take_run(registers, sent, out, start, room - 1)
        start = out[0] + length
        runs.append(bytes(out[: length + 1]))
    return registers, runs

random.seed(3)
pairs = []
for _ in range(200):
    width, height = random.randint(1, 16), random.randint(1, 8)
    sparse = random.randint(1, 30)
    lit = [random.randrange(sparse) == 0 for _ in range(width * height)]
    dots = bytearray(random.getrandbits(8) * dot for dot in lit)
    case = dots, bytes(64), width, height, random.choice((2, 65))
    pairs.append((outcome(pattern, *case), outcome(pattern_viper, *case)))
"""


@pytest.mark.parametrize("runtime", ["micropython"], indirect=True)
def test_viper_is_used_and_agrees_with_plain_python(sim):
    sim.run(COMPARE)
    assert sim.eval("bu16501.pack is pattern_viper.pack")
    assert sim.eval("sum(plain == viper for plain, viper in pairs)") == 200
    assert sim.eval("max(len(plain[1]) for plain, _ in pairs)") > 8
