"""Runs a program on a simulated rig and on the reference, and compares them after every step."""

import linecache
import pickle
import re
import sys
from contextlib import contextmanager
from math import inf

from pytest import approx

from faults import reference
from faults.reference import Backlight, Leds, Panel, Pixels, Unspecified
from faults.sweeping import assert_bus_is_free

PRELUDE = "from rohm.channel import Channel; from rohm.fade import Fader; fader = Fader()"
BRANCH = re.compile(r"\s*(if|elif|for|while)\b")  # where MicroPython delivers a Ctrl-C
CALL_AGAIN = re.compile(r"\.(deinit|reset)\(|fader\.step")  # these may not have happened
SETTLING_MS = 11  # two periods of the backlight's PWM


@contextmanager
def at_line(moment, action, pattern=None):
    """Calls `action` just before the library runs that many of the lines that match."""

    def trace(frame, event, _):
        nonlocal moment
        file = frame.f_code.co_filename
        if moment < 0 or "/lib/rohm/" not in file:
            return None
        if event == "line" and (
            not pattern or pattern.match(linecache.getline(file, frame.f_lineno))
        ):
            moment -= 1
            if moment < 0:
                action()
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        yield
    finally:
        sys.settrace(before)


def copy(rig):
    return pickle.loads(pickle.dumps(rig))


def draw_ma(model):
    duties = model.duties
    return sum(ma * sum(duties[n::3]) for n, ma in enumerate(model.currents_ma))


class Machine:
    def __init__(self, sim, pinmap):
        self.sim, self.board, self.rig = sim, sim.board, reference.Rig(pinmap)
        sim.boot()
        sim.run(PRELUDE)
        board = sim.board
        models = iter([*board.all_leds, *board.pixels, *board.matrices, board.backlight])
        self.models = {
            chip.path: [next(models) for _ in chip.entry.get("addresses", [0])]
            for chip in self.rig.chips
        }
        self.models["pixels"] = board.pixels
        self.limits_ma = self.rig.limits_ma()  # those that are in force
        self.changed, self.wrongs, self.errors = set(), {}, {}
        self.stuck = set()  # the buses whose SDA stuck, until a rig.poll() has run to its end
        self.due_transfer = self.due_wait = -1
        for model in board.models:
            if model is not board.eeprom:
                model.listen(lambda model=model: self.see(model))

    # The steps.

    def wait(self):
        self.sim.sleep_ms(reference.WAIT_MS)
        self.rig.fader.wait()

    def fail(self, kind, transfer, byte):
        if not self.fault_is_due():
            self.due_transfer = len(self.sim.transfers) + transfer
            self.sim.fail(kind, transfer=transfer, byte=byte)

    def interrupt_wait(self, wait):
        if not self.fault_is_due():
            self.due_wait = len(self.sim.waits) + wait
            self.sim.interrupt_wait(wait)

    def brown_out(self, number):
        chips = [chip for chip in self.rig.chips if not isinstance(chip, Backlight)]
        chip = chips[number % len(chips)]
        models = self.models[chip.path]
        models[number // len(chips) % len(models)].brown_out()
        chip.lost = True

    def hold_sda(self, number, clocks):
        chips = [chip for chip in self.rig.chips if "sda" in chip.entry]
        bus = self.bus(chips[number % len(chips)])
        bus.hold_sda(clocks)
        self.stuck.add(bus)

    def call(self, line):
        self.attempt([line], lambda: self.execute(line))

    def ctrl_c(self, line, moment):
        """Nothing is promised of the call that is cut, so the user makes it again."""

        def press():
            raise KeyboardInterrupt

        def cut():
            with at_line(moment, press, BRANCH):
                self.execute(line)

        if self.fault_is_due():
            return self.call(line)
        self.attempt([line], cut, cut_anywhere=True)

    def callback(self, line, callback, moment):
        """Only of two lines that leave the same values in either order."""
        try:
            one, other = self.rehearse(line, callback), self.rehearse(callback, line)
        except Unspecified:
            return self.call(line)
        # The self-test takes seconds, and may put back the backlight that it found.
        unfit = callback == "selftest()" or (line == "selftest()" and "backlight" in callback)
        if unfit or self.outcome(one) != self.outcome(other):
            return self.call(line)
        fired = []

        def fire():
            fired.append(True)
            self.execute(callback)

        def both():
            with at_line(moment, fire):
                self.execute(line)
            if not fired:
                fire()

        self.attempt([line, callback], both)

    # Making a call.

    def execute(self, line):
        try:
            exec(line, self.sim.namespace)
        except (OSError, ValueError, KeyboardInterrupt) as error:
            self.errors[line] = error

    def rehearse(self, *lines):
        rig = copy(self.rig)
        rig.refused = {line for line in lines if rig.run(line)}
        return rig

    @staticmethod
    def outcome(rig):
        fades = {
            (fade.light.path, fade.place, fade.start, fade.target, fade.duration_ms)
            for fade in rig.fader.fades.values()
        }
        auto_write = [getattr(light, "auto_write", None) for light in rig.lights.values()]
        return rig.readings(), fades, auto_write, rig.refused

    def attempt(self, lines, run, *, cut_anywhere=False):
        try:
            after = self.rehearse(*lines)
        except Unspecified:
            return
        if "rig.deinit()" in lines:  # a closed rig cannot do it
            self.free_sda()
        sim, before, stuck = self.sim, copy(self.rig), self.stuck_chips()
        transfers, waits, printed = len(sim.transfers), len(sim.waits), len(sim.output)
        limits_ma = after.limits_ma()
        for path, ma in self.limits_ma.items():
            if path in before.limits_ma() and any(f"{path}.max_total" in line for line in lines):
                self.limits_ma[path] = max(ma, limits_ma.get(path, inf))
        self.errors = {}
        self.changed.clear()
        run()

        failed = transfers <= self.due_transfer < len(sim.transfers)
        cut = waits <= self.due_wait < len(sim.waits)
        for line in lines:
            error = self.errors.get(line)
            if isinstance(error, KeyboardInterrupt):
                cut = True
            elif isinstance(error, OSError):
                waited = line in lines[1:] and "poll()" in line  # it tells of the poll before
                assert failed or stuck or waited, f"{line} raised {error!r}"
            else:
                assert bool(error) == (line in after.refused), f"{line} raised {error!r}"
        if lines == ["rig.poll()"] and not (failed or cut or after.refused):
            self.check_freed(stuck)
        troubled = failed or cut or bool(stuck)
        if lines == ["selftest()"] and not troubled and all(chip.known for chip in before.chips):
            assert " fail " not in sim.output[printed:], sim.output[printed:]
        again = [line for line in lines if CALL_AGAIN.search(line)] if troubled else []
        if cut and cut_anywhere:
            again = lines
        if len(lines) == 1 and lines != ["fader.step()"] and not (self.errors or cut or stuck):
            again = []  # it said that it was done
        if again:
            return self.repeat(lines, after, before)

        # A step of the fades goes last, since the reference reads how far the library took them.
        lines = sorted(lines, key=lambda line: line == "fader.step()")
        other_order = self.rehearse(*lines[::-1]) if len(lines) > 1 else None
        self.advance(lines)
        if other_order:
            self.allow_either(other_order, before)
        if troubled:
            self.doubt(before, stuck, failed, cut)
        for path, ma in limits_ma.items():
            if not troubled and any(f"{path}.max_total" in line for line in lines):
                self.limits_ma[path] = ma
        self.check(before)

    def advance(self, lines):
        self.rig.fader.read = self.sim.eval
        for line in lines:
            self.rig.run(line)
        self.rig.fader.read = None

    def allow_either(self, other_order, before):
        """A callback's show() may also find the interrupted call half done."""
        for chip, other, old in zip(self.rig.chips, other_order.chips, before.chips, strict=True):
            if (chip.low, chip.high) != (other.low, other.high):
                chip.allow(other.low, other.high)
                chip.allow(old.low, old.high)
                chip.low, chip.dimmed = [0] * len(chip.low), False
            for name in "lost", "owed", "bypassed":
                setattr(chip, name, getattr(chip, name) or getattr(other, name))
            chip.blinked |= chip.reached
            chip.dimmed &= len(before.open_chips) == len(self.rig.open_chips)

    def doubt(self, before, stuck, failed, cut):
        """A failure spares the other chips, unless they share a limit. Ctrl-C spares none."""
        hit = set(stuck)
        if failed:
            address = self.sim.transfers[self.due_transfer].address
            hit |= {chip.path for chip in self.rig.chips if chip.entry.get("address") == address}
        for chip, old in zip(self.rig.chips, before.chips, strict=True):
            if chip.reached and (cut or chip.path in hit) and not chip.closed:
                self.unsettle(chip, old)

    @staticmethod
    def unsettle(chip, old):
        chip.allow(old.low, old.high)
        chip.owed, chip.lost, chip.dimmed = True, old.lost, False
        chip.bypassed |= old.bypassed

    def repeat(self, lines, after, before):
        """What holds at every instant is checked, and then the user tries again."""
        self.check_safety()
        for chip, new, old in zip(self.rig.chips, after.chips, before.chips, strict=True):
            if new.reached and not chip.closed:
                chip.allow(new.low, new.high)
                self.unsettle(chip, old)
                if "fader.step()" in lines:
                    chip.allow([0] * len(chip.low), [255] * len(chip.low))
        self.free_sda()
        self.attempt(lines, lambda: [self.execute(line) for line in lines])

    def free_sda(self):
        """Between two tries of a call, when the values are not known. One poll may be cut."""
        if stuck := self.stuck_chips():
            self.execute("rig.poll()")
            self.execute("rig.poll()")
            self.check_freed(stuck)
            for chip in self.rig.open_chips:
                chip.owed = True

    def check_freed(self, stuck):
        chips = [chip for chip in self.rig.chips if chip.path in stuck]
        assert not any(self.bus(chip).stuck for chip in chips), "SDA is still stuck"
        self.stuck = {bus for bus in self.stuck if bus.stuck}

    def fault_is_due(self):
        return len(self.sim.transfers) <= self.due_transfer or len(self.sim.waits) <= self.due_wait

    def bus(self, chip):
        return self.board.i2c_on(chip.entry["sda"], chip.entry["scl"])

    def stuck_chips(self):
        chips = self.rig.open_chips
        return {chip.path for chip in chips if "sda" in chip.entry and self.bus(chip) in self.stuck}

    # The checks.

    def see(self, model):
        """Is called at each instant at which a chip's outputs change."""
        self.changed.add(model)
        if model is self.board.gamma:
            self.wrongs["gamma"] = "the gamma outputs moved"
        for path, limit_ma in self.limits_ma.items():
            if model in self.models[path]:
                # Chips that latch at one instant call one by one, so the last call counts.
                instant, ma = (path, self.board.bench.now_ns), self.draw_ma(path)
                self.wrongs.pop(instant, None)
                if ma > limit_ma + 1e-6:
                    self.wrongs[instant] = f"{path} drew {ma:.1f} mA under a limit of {limit_ma}"

    def draw_ma(self, path):
        return sum(map(draw_ma, self.models[path]))

    def check_safety(self):
        for path, limit_ma in self.limits_ma.items():
            assert self.draw_ma(path) <= limit_ma + 1e-6, f"{path} stays over its limit"
        assert not self.wrongs, list(self.wrongs.values())
        assert_bus_is_free(self.sim)
        self.board.bench.check()

    def check(self, before):
        self.sim.sleep_ms(SETTLING_MS)
        self.check_safety()
        for expression, value in self.rig.readings().items():
            found = self.sim.eval(expression)
            assert found == value, f"{expression} reads {found}, not {value}"
        for chip, old in zip(self.rig.chips, before.chips, strict=True):
            if chip.known or chip.closed:
                steady = self.is_steady(chip, old)
                self.check_light(chip)
                assert not steady or self.changed.isdisjoint(self.models[chip.path]), (
                    f"{chip.path} flickered"
                )
            if chip.known and not chip.closed:
                self.check_settings(chip)
        for chip in self.rig.chips:
            chip.reached = chip.blinked = chip.dimmed = False

    @staticmethod
    def is_steady(chip, old):
        """A picture that ends as it began must not change on the way."""
        same = chip.low == chip.high == old.low == old.high and chip.settings == old.settings
        excused = chip.blinked or chip.closed != old.closed or isinstance(chip, Backlight)
        return same and old.known and not excused

    def check_light(self, chip):
        models = self.models[chip.path]
        if isinstance(chip, Backlight):
            duty = reference.luminance(chip.brightness) * chip.lit
            found = models[0].duty
            assert found == approx(duty, abs=0.006 * bool(duty)), f"the backlight is at {found}"
            return
        if isinstance(chip, Panel):
            levels = [level for row in models[0].levels for level in row]
        else:
            pairs = [zip(model.levels, model.duties, strict=True) for model in models]
            levels = [level if duty else 0 for pair in pairs for level, duty in pair]
        if not chip.lit:
            assert not any(levels), f"{chip.path} is not dark"
            return
        for place, (low, level, high) in enumerate(zip(chip.low, levels, chip.high, strict=True)):
            assert low <= level <= high, f"{chip.path} shows {level} at {place}, not {low}..{high}"
        if chip.dimmed and levels != chip.high:
            assert any(map(self.is_used_up, chip.limiters())), f"{chip.path} is dimmed too far"
        chip.low, chip.high = levels, list(levels)

    def is_used_up(self, light):
        """A chip that is dark for now may keep its share."""
        if not all(chip.lit and chip.known and not chip.bypassed for chip in light.open_chips):
            return True
        return self.draw_ma(light.path) > 0.9 * light.max_total_ma - 10

    def check_settings(self, chip):
        for model in self.models[chip.path]:
            if isinstance(chip, Leds):
                found, wanted = (model.pwm_hz, model.all_call), (chip.pwm_hz, chip.all_call)
            elif isinstance(chip, Pixels):
                found = (*model.currents_ma, not model.immediate)
                wanted = (*map(approx, chip.currents_ma), chip.latched)
            elif isinstance(chip, Panel):
                found = (model.oscillating, model.in_pattern_map, model.duty * chip.lit)
                wanted = (not chip.standby, False, round(63 * chip.brightness) / 63 * chip.lit)
            else:
                return
            assert found == wanted, f"{chip.path} is set to {found}, not {wanted}"
