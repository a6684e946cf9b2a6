"""Random calls and faults against each driver, beside a plain record of what was asked for."""

from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from faults import wirings
from faults.sweeping import assert_bus_is_free
from faults.wirings import board, image
from rohm_tools.sim import Restart, Simulation

SETTINGS = settings(
    max_examples=40,
    stateful_step_count=30,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)

levels = st.integers(0, 255)
tables = st.lists(st.integers(0, 1023), min_size=12, max_size=12)


class Use(RuleBasedStateMachine):
    """While `shown` holds, the model must show what was asked for."""

    NAME: str
    ENTRIES: tuple

    def __init__(self):
        super().__init__()
        self._leaving = ExitStack()

    @initialize(
        runtime=st.sampled_from(["blinka", "rp2", "esp32"]),
        wiring=st.integers(0, 1),
        seed=st.integers(0, 99),
    )
    def start(self, runtime, wiring, seed):
        self.entry = self.ENTRIES[wiring]
        simulation = Simulation(board(**{self.NAME: self.entry}), runtime=runtime, seed=seed)
        self.sim = self._leaving.enter_context(simulation)
        self.board = simulation.board
        self._fault_due = -1
        self.boot()

    def teardown(self):
        self._leaving.close()

    def boot(self):
        self.sim.boot()
        self.sim.run(f"chip = {self.NAME}")
        self.shown, self.lost = True, False
        self.forget()

    def call(self, source, *, shows=True):
        """Returns whether it got through."""
        expected = self.fault_is_planned()
        try:
            self.sim.run(source)
        except (OSError, KeyboardInterrupt):
            assert expected
            self.shown = False
            return False
        except Restart:
            self.sim.restart()
            self.boot()
            return False
        self.shown = self.shown or shows
        return True

    def insist(self, source):
        while not self.call(source):
            pass

    def fault_is_planned(self):
        return len(self.sim.transfers) <= self._fault_due

    @invariant()
    def is_right(self):
        assert_bus_is_free(self.sim)
        self.board.bench.check()
        if self.shown and not self.lost:
            self.compare()


class BusUse(Use):
    @precondition(lambda self: not self.fault_is_planned())
    @rule(
        kind=st.sampled_from(["address", "data", "timeout", "interrupt", "restart"]),
        transfer=st.integers(0, 3),
        byte=st.integers(0, 30),
    )
    def plan_a_fault(self, kind, transfer, byte):
        self._fault_due = len(self.sim.transfers) + transfer
        self.sim.fail(kind, transfer=transfer, byte=byte)

    @rule()
    def brown_out(self):
        self.board.models[0].brown_out()
        self.lost = True

    @rule()
    def refresh(self):
        if self.call("chip.refresh()"):
            self.lost = False

    @rule()
    def poll(self):
        if self.call("chip.poll()", shows=False):
            self.lost = False


class LitUse(BusUse):
    @rule()
    def show(self):
        self.call("chip.show()")

    @rule()
    def reset(self):
        self.insist("chip.reset()")
        self.blank()


class Leds(LitUse):
    NAME, ENTRIES = "leds", (wirings.LEDS, {**wirings.LEDS, "address": 0x5F})

    def forget(self):
        self.settings = {"pwm_hz": 60000, "all_call": True}
        self.blank()

    def blank(self):
        self.levels = [0] * 16

    @rule(first=st.integers(0, 15), values=st.lists(levels, min_size=1, max_size=16))
    def set_levels(self, first, values):
        values = values[: 16 - first]
        self.levels[first : first + len(values)] = values
        self.call(f"chip[{first}:{first + len(values)}] = {values}")

    @rule(pwm_hz=st.sampled_from([2000, 60000]), all_call=st.booleans(), which=st.booleans())
    def set_mode(self, pwm_hz, all_call, which):
        name, value = ("pwm_hz", pwm_hz) if which else ("all_call", all_call)
        self.settings[name] = value
        self.call(f"chip.{name} = {value}", shows=False)

    def compare(self):
        leds = self.board.leds
        assert leds.levels == self.levels
        assert {"pwm_hz": leds.pwm_hz, "all_call": leds.all_call} == self.settings


class Pixels(LitUse):
    NAME, ENTRIES = "pixels", (wirings.WATCHED_PIXELS, wirings.THREE_PIXEL_CHIPS)

    def forget(self):
        self.brightness, self.current_ma, self.latched = 1, 20, True
        self.blank()

    def blank(self):
        self.levels = [0] * 24 * len(self.board.pixels)

    @rule(index=st.integers(0, 23), color=st.tuples(levels, levels, levels))
    def set_pixel(self, index, color):
        index %= len(self.levels) // 3
        self.levels[3 * index : 3 * index + 3] = color
        self.call(f"chip[{index}] = {color}")

    @rule(color=st.tuples(levels, levels, levels))
    def fill(self, color):
        self.levels = list(color) * (len(self.levels) // 3)
        self.call(f"chip.fill({color})")

    @rule(brightness=st.sampled_from([0, 0.25, 0.5, 1]))
    def dim(self, brightness):
        self.brightness = brightness
        self.call(f"chip.brightness = {brightness}")

    @rule(current_ma=st.sampled_from([5, 10, 20, 45]))
    def set_current(self, current_ma):
        self.current_ma = current_ma
        self.call(f"chip.current_ma = {current_ma}", shows=False)

    @rule(latched=st.booleans())
    def set_latched(self, latched):
        self.latched = latched
        self.call(f"chip.latched = {latched}", shows=False)

    def compare(self):
        chips = self.board.pixels
        wanted = [min(254, int(level * self.brightness)) for level in self.levels]
        assert [level for chip in chips for level in chip.levels] == wanted
        for chip in chips:
            assert chip.currents_ma == pytest.approx([self.current_ma] * 3)
            assert chip.immediate != self.latched


class Matrix(LitUse):
    NAME, ENTRIES = "matrix", (wirings.I2C_MATRIX, wirings.SPI_MATRIX)

    def forget(self):
        self.step, self.switches = 63, {"enabled": True, "standby": False}
        self.blank()

    def blank(self):
        self.dots = [[0] * 16 for _ in range(8)]

    @rule(box=st.tuples(*[st.integers(0, 9)] * 4), level=st.integers(0, 15))
    def draw(self, box, level):
        x, y, width, height = box
        for row in self.dots[y : y + height]:
            row[x : x + width] = [level] * len(row[x : x + width])
        self.call(f"chip.fill_rect(*{box}, {level}); chip.show()")

    @rule()
    def clear(self):
        self.blank()
        self.call("chip.clear()", shows=False)

    @rule(step=st.integers(0, 63))
    def dim(self, step):
        self.step = step
        self.call(f"chip.brightness = {step} / 63", shows=False)

    @rule(name=st.sampled_from(["enabled", "standby"]), value=st.booleans())
    def switch(self, name, value):
        self.switches[name] = value
        self.call(f"chip.{name} = {value}", shows=False)

    def compare(self):
        matrix = self.board.matrix
        assert not matrix.in_pattern_map
        assert matrix.oscillating != self.switches["standby"]
        if self.step and self.switches == {"enabled": True, "standby": False}:
            assert (matrix.levels, matrix.duty) == (self.dots, self.step / 63)
        else:
            assert not any(map(any, matrix.levels))


class Gamma(BusUse):
    NAME, ENTRIES = "gamma", (wirings.GAMMA, wirings.BARE_GAMMA)

    def forget(self):
        self.banks = {bank: list(codes) for bank, codes in self.board.gamma.banks.items()}
        self.bank, self.applied = self.board.gamma.bank, False
        for bank, codes in self.banks.items():  # the driver would not trust random ones
            self.insist(f"chip.write({bank!r}, {codes})")

    @rule()
    def brown_out(self):
        super().brown_out()
        self.sim.sleep_ms(4)  # a write does not wait for a load

    @rule(bank=st.sampled_from("AB"), codes=tables)
    def write(self, bank, codes):
        self.banks[bank] = list(codes)
        self.applied = self.applied and bank == "B"
        self.call(f"chip.write({bank!r}, {codes})", shows=False)

    @rule(bank=st.sampled_from("AB"), output=st.integers(0, 11), code=st.integers(0, 1023))
    def write_one(self, bank, output, code):
        self.banks[bank][output] = code
        self.applied = self.applied and bank == "B"
        self.call(f"chip.write({bank!r}, {code}, output={output})", shows=False)

    @rule(codes=tables)
    def apply(self, codes):
        was_shown = self.shown
        chip = self.board.gamma
        done = self.call(f"chip.apply({codes})", shows=False)
        # It may also fail once the table is live, in restoring the other bank.
        if done or (chip.bank != self.bank if "sel" in self.entry else chip.codes == codes):
            self.bank = "B" if "sel" in self.entry and self.bank == "A" else "A"
            self.applied = True
            self.banks[self.bank] = list(codes)
        self.shown = self.shown or was_shown

    @precondition(lambda self: self.board.eeprom)
    @rule()
    def store(self):
        if self.call("chip.store()", shows=False):
            first = self.banks[self.bank if self.applied else "A"]
            assert self.board.eeprom.memory[:48] == image(first, self.banks["B"])

    def compare(self):
        assert (self.board.gamma.banks, self.board.gamma.bank) == (self.banks, self.bank)


class Backlight(Use):
    NAME, ENTRIES = "backlight", (wirings.BACKLIGHT, {**wirings.BACKLIGHT, "pwm_hz": 25_000})

    def forget(self):
        self.duty_cycle, self.tripped = 0, False

    def fault_is_planned(self):
        return len(self.sim.waits) <= self._fault_due

    @precondition(lambda self: not self.fault_is_planned())
    @rule(wait=st.integers(0, 2))
    def plan_ctrl_c(self, wait):
        self._fault_due = len(self.sim.waits) + wait
        self.sim.interrupt_wait(wait)

    @rule(duty_cycles=st.lists(st.sampled_from([0, 1, 99, 9000, 40000, 65534, 65535]), max_size=3))
    def dim(self, duty_cycles):
        for self.duty_cycle in duty_cycles:
            self.call(f"chip.duty_cycle = {self.duty_cycle}")

    @rule()
    def refresh(self):
        self.call("chip.refresh()")

    @rule(kind=st.sampled_from(["led short", "output short", "overheated"]))
    def trip(self, kind):
        self.board.backlight.fail(kind)
        self.tripped = True

    @rule()
    def mend(self):
        self.board.backlight.mend()
        self.insist("chip.monitor.clear()")
        self.tripped = False

    @rule(pause_ms=st.sampled_from([0, 0.03, 3, 1100]))
    def poll(self, pause_ms):
        self.sim.sleep_ms(pause_ms)
        if self.call("chip.poll()") and not self.tripped:
            assert self.sim.eval("chip.monitor.faults") == ()

    def compare(self):
        if not self.tripped:
            frequency_hz = self.entry.get("pwm_hz", 200)
            self.sim.sleep_ms(1000 / frequency_hz)
            duty, shortest_pulse = self.board.backlight.duty, 6e-6 * frequency_hz
            assert duty == pytest.approx(self.duty_cycle / 65535, abs=shortest_pulse)
            assert bool(duty) == bool(self.duty_cycle)


@pytest.mark.parametrize("use", [Leds, Pixels, Matrix, Gamma, Backlight])
def test_the_chip_shows_what_was_asked_for(use):
    run_state_machine_as_test(use, settings=SETTINGS)
