"""Seeded programs for a whole rig: lines that a user might write, and mishaps between them."""

from random import Random

from faults.reference import WAIT_MS, Chain, Pixels, Rig

LEVELS = (0, 1, 40, 127, 200, 255, 255)
BRIGHTNESSES = (0, 0.25, 0.5, 0.75, 1, 1)
CURRENTS_MA = (5, 10, 20, 45, (40, 5, 10))  # whole steps of the chip's DAC
LIMITS_MA = (None, 0, 60, 150, 400, 400, 900)
DUTY_CYCLES = (0, 8192, 32768, 65535)
DURATIONS_MS = (0, WAIT_MS // 2, 3 * WAIT_MS // 2, 5 * WAIT_MS // 2)


class Writer(Random):
    """A step is the name of a method of `Machine`, followed by its arguments."""

    def __init__(self, pinmap, seed):
        super().__init__(seed)
        self.rig = Rig(pinmap)
        # Each program dwells on one light, so that its calls meet.
        self.weights = {"leds": 1, "pixels": 2, "matrix": 1, "backlight": 0.4}
        self.weights[self.pick(self.weights)] *= 8

    def program(self, length):
        steps = [step for _ in range(length) for step in self.steps(self.line())]
        return steps + self.steps("rig.deinit()") + [("call", self.line()) for _ in range(3)]

    def pick(self, weights):
        return self.choices(list(weights), list(weights.values()))[0]

    def spread(self, most):
        """Small numbers are likelier, since most calls are short."""
        return int((most + 1) ** self.random()) - 1

    def steps(self, line):
        longer = 30 if line == "selftest()" else 1
        kind = self.choice(["address", "data", "timeout", "interrupt"])
        mishaps = {
            None: 30,
            ("fail", kind, self.spread(6 * longer), self.spread(70)): 5,
            ("interrupt_wait", self.spread(2 * longer)): 0.3,
            ("brown_out", self.randrange(100)): 1.5,
            ("hold_sda", self.randrange(100), self.randint(1, 9)): 0.5,
            ("wait",): 3,
        }
        calls = {
            ("call", line): 6,
            ("ctrl_c", line, self.spread(200 * longer)): 1,
            ("callback", line, self.line(), 3 + self.spread(600 * longer)): 2,
        }
        return [step for step in (self.pick(mishaps), self.pick(calls)) if step]

    def line(self):
        name = self.pick(self.weights)
        light = self.rig.lights[name]
        write = {"matrix": self.matrix, "backlight": self.backlight}.get(name, self.strip)
        lines = {write(light): 85, "rig.poll()": 6, "fader.step()": 9, "selftest()": 0.3}
        return self.pick(lines)

    def any_light(self, path):
        brightness = self.choice(BRIGHTNESSES)
        return {
            f"{path}.brightness = {brightness}": 3,
            f"{path}.enabled = {self.random() < 0.7}": 2.5,
            f"fader.fade({path}, {brightness}, {self.choice(DURATIONS_MS)})": 1,
            f"{path}.refresh()": 0.7,
            f"{path}.poll()": 0.7,
            f"{path}.deinit()": 0.05,
        }

    def backlight(self, light):
        return self.pick(self.any_light(light.path))

    def strip(self, whole):
        strip = self.choice([whole, self.choice(whole.chips)])
        path, n, width = strip.path, strip.n, strip.width
        rgb = isinstance(strip.chips[0], Pixels)

        def value():
            return tuple(self.choices(LEVELS, k=3)) if rgb else self.choice(LEVELS)

        # A few places, so that writes, channels and fades meet on them.
        index = self.choice([0, 1, n - 1])
        output = index * width + self.randrange(width)
        channel = f"Channel({path}, {output})" if rgb else f"{path}.channels[{output}]"
        start, stride = self.randrange(n), self.choice([1, 1, 5])
        values = [value() for _ in range(n)[start : start + 11 : stride]]
        duty_cycle, duration_ms = self.choice(DUTY_CYCLES), self.choice(DURATIONS_MS)
        lines = self.any_light(path) | {
            f"{path}[{self.choice([index, index - n])}] = {value()}": 3,
            f"{path}[{start}:{start + 11}:{stride}] = {values}": 1.5,
            f"{path}.fill({value()})": 4,
            f"{path}.load(bytes({self.choices(LEVELS, k=4)}) * {n * width // 4})": 1.5,
            f"{path}.show()": 4,
            f"{whole.path}.auto_write = {self.random() < 0.5}": 1.5,
            f"{path}.reset()": 0.4,
            f"{channel}.duty_cycle = {duty_cycle}": 1.5,
            f"{channel}.deinit()": 0.7,
            f"fader.fade({channel}, {duty_cycle}, {duration_ms})": 1,
            f"fader.fade({path}, {value()}, {duration_ms}, index={index})": 1.5,
        }
        if strip is not whole:
            lines[f"{path}.deinit()"] = 0.4
        if not rgb:
            lines[f"{path}.pwm_hz = {self.choice([2000, 60000])}"] = 1
            lines[f"{path}.all_call = {self.random() < 0.5}"] = 0.5
            lines[f"{path}.reset(hard=True)"] = 1
            return self.pick(lines)
        lines[f"{path}.current_ma = {self.choice(CURRENTS_MA)}"] = 3
        lines[f"{path}.max_total_ma = {self.choice(LIMITS_MA)}"] = 2 if strip is whole else 1
        lines[f"{path}.latched = {self.random() < 0.5}"] = 1.5
        if not isinstance(strip, Chain):
            into_buf = f"{path}.buf[:] = bytes([{self.choice(LEVELS)}]) * {3 * n}"
            lines |= {into_buf: 0.4, f"{path}.write()": 1}
        return self.pick(lines)

    def matrix(self, canvas):
        x, y, level = self.randrange(canvas.width), self.randrange(8), self.randrange(16)
        tile = self.choice(canvas.tiles).path
        lines = self.any_light("matrix") | {
            f"matrix.pixel({x}, {y}, {level})": 2,
            f"matrix.fill_rect({x}, {y}, {self.randrange(20)}, {self.randrange(6)}, {level})": 3,
            f"matrix.fill({level})": 1.5,
            "matrix.show()": 5,
            "matrix.clear()": 1,
            f"matrix.auto_write = {self.random() < 0.5}": 1.5,
            f"matrix.standby = {self.random() < 0.3}": 1.5,
            f"{tile}.reset(hard={self.random() < 0.7})": 1,
            f"{tile}.deinit()": 0.2,
        }
        return self.pick(lines)
