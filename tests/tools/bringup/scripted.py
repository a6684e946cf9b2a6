"""Models set to either reading of each open question, and a person who looks at them."""

import ast
from collections import Counter
from contextlib import nullcontext

from rohm_tools.bringup.findings import Outcome
from rohm_tools.bringup.person import Person
from rohm_tools.bringup.procedure import bring_up
from rohm_tools.bringup.report import new_report
from rohm_tools.connection import BoardError

AGREES, DIFFERS = Outcome.AGREES, Outcome.DIFFERS
PINMAP = {
    "mcu": "rp2",
    "leds": {"sda": 4, "scl": 5},
    "pixels": {"sck": 18, "mosi": 19, "miso": 16, "enable": 20, "addresses": [5]},
    "matrix": [
        {"sda": 4, "scl": 5, "reset": 3, "clock": "out", "width": 4},
        {"sda": 4, "scl": 5, "address": 0x75, "clock": "in", "width": 2, "height": 2, "x": 4},
    ],
    "backlight": {"enable": 10, "pwm": 12, "fault": 11, "analog": 14, "analog_full_scale_v": 0.753},
    "gamma": {"sda": 6, "scl": 7, "sel": 8, "reload": 13, "eeprom_kbit": 2},
}
ON_PURPOSE = {"uncleared pattern", "burst overrun"}

# For each check: the model, its attribute, and two readings with the finding that each must give.
READINGS = {
    "register_read": (
        "leds", "reads_after",
        ({"repeated start"}, AGREES, "but not after a STOP"), ({"stop"}, DIFFERS, "only after"),
    ),
    "address_byte": (
        "pixels", "addressing", ("table", AGREES, "obeys 40h"), ("prose", DIFFERS, "ignores 40h"),
    ),
    "read_timing": (
        "pixels", "sdo_clocks_per_bit", (1, AGREES, "one clock"), (8, AGREES, "eight clocks"),
    ),
    "reset_waits": (
        "matrices", "deaf_after_reset_ms", (0, AGREES, "listens"), (40, DIFFERS, "not listen"),
    ),
    "tearing": ("matrices", "tears", (True, AGREES, "can tear"), (False, AGREES, "stays until")),
    "level_after_reset": (
        "matrices", "reset_level", (8, AGREES, "level 8"), (0, AGREES, "level 0"),
    ),
    "i2c_pause": (
        "matrices", "pauses_on_i2c", (False, AGREES, "no pause"), (True, DIFFERS, "loses dots"),
    ),
    "follower_oscillator": (
        "matrices", "follower_needs_oscillator",
        (False, AGREES, "on or off"), (True, AGREES, "needs its"),
    ),
    "fault_polarity": (
        "backlight", "fault_active_high", (False, AGREES, "is high"), (True, DIFFERS, "is low"),
    ),
    "unused_strings": (
        "backlight", "unused_strings_latch",
        (False, AGREES, "They do not"), (True, AGREES, "They do,"),
    ),
    "soft_start": (
        "backlight", "soft_start_ms", (4.3, AGREES, "within"), (8, DIFFERS, "more than"),
    ),
    "abc_curve": ("backlight", "abc_exponent", (1, AGREES, "25%"), (2, DIFFERS, "6%")),
    "burst": (
        "gamma", "burst_runs_on", (False, AGREES, "not run on"), (True, AGREES, "write runs on"),
    ),
    "load_time": ("gamma", "load_ms", (3.06, AGREES, "within"), (60, DIFFERS, "more than")),
}  # fmt: skip


def set_reading(board, check, which):
    name, attribute, *readings = READINGS[check]
    models = getattr(board, name)
    for model in models if isinstance(models, list) else [models]:
        setattr(model, attribute, readings[which][0])


def assert_found(report, check, which):
    _, outcome, words = READINGS[check][2 + which]
    finding = findings(report)[check]
    assert (finding.outcome, words in finding.text) == (outcome, True), (check, finding)


def findings(report):
    return {question.check.__name__: finding for question, finding, _ in report.findings}


def lit_dots(matrix):
    return sum(ma > 0 for row in matrix.average_ma for ma in row)


def is_dark(board):
    return not (
        any(any(chip.duties) for chip in board.all_leds + board.pixels)
        or any(map(lit_dots, board.matrices))
        or (board.backlight and board.backlight.duty)
    )


class Watcher:
    """Looks at a Simulation or a VirtualPico, and replies to a prompt as `input` does.

    `replies` overrides that, by words of the prompt.
    """

    def __init__(self, host, **replies):
        self.host, self.board, self.asked = host, host.board, Counter()
        self.replies = {"strings": "8", "Go on?": "y"} | replies

    def __call__(self, prompt):
        self.asked[prompt] += 1
        assert self.asked[prompt] <= 2, f"the reply is not taken: {prompt}"
        with getattr(self.host, "paused", nullcontext)():
            self.host.sleep_ms(100)
            for words, reply in self.replies.items():
                if words in prompt:
                    return reply() if callable(reply) else reply
            seen = self.look(prompt)
        return {True: "yes", False: "no"}[seen] if isinstance(seen, bool) else str(seen)

    def look(self, prompt):
        board = self.board
        if "How many pixels" in prompt:
            return sum(map(bool, board.pixels[0].duties[::3]))
        if "meter" in prompt:
            return board.backlight.average_ma
        if "backlight" in prompt:
            return bool(board.backlight.duty and board.backlight.soft_started)
        if "follower" in prompt:
            return lit_dots(board.matrices[-1]) > 0
        entry = board.pinmap["matrix"]
        entry = entry[0] if isinstance(entry, list) else entry
        lit, every = lit_dots(board.matrix), entry.get("width", 16) * entry.get("height", 8)
        if "dark now" in prompt:
            return lit == 0
        if "every dot" in prompt:
            return lit == every
        return lit if "corner" in prompt else {0: "none", 1: "one", every: "all"}[lit]


class SimulatedConnection:
    """`before` is shown each piece of source first."""

    def __init__(self, sim, before=len):
        self.sim, self.before = sim, before

    def run(self, source):
        self.before(source)
        known = len(self.sim.output)
        try:
            self.sim.run(source)
        except Exception as error:
            raise BoardError(f"{type(error).__name__}: {error}") from error
        return self.sim.output[known:]

    def evaluate(self, expression):
        return ast.literal_eval(self.run(f"print(repr({expression}))"))

    def stop_everything(self):
        if self.sim.runtime != "blinka":  # which would let go of its pins
            self.sim.restart()


def run(connection, read, path):
    with new_report(path) as report:
        bring_up(connection, Person(read), report)
    return report
