"""The microcontroller restarts while the chips keep their state; boot.py and main.py follow."""

import itertools

import pytest

from faults import wirings
from faults.observing import film, light, view
from faults.sweeping import assert_bus_is_free, at, cuts, share, traffic
from faults.wirings import NEW, OLD, SPARE, board, image
from rohm_tools import paths
from rohm_tools.sim import Restart

soft_and_hard = pytest.mark.parametrize("hard", [False, True], ids=["soft", "hard"])
pins_outlive_a_soft_restart = pytest.mark.parametrize(
    "runtime", ["rp2", "esp32", "micropython"], indirect=True
)

# For each board: what lights it, and then what is cut. The pixels have no OE to hide behind.
LIT = {
    "BD7844": (
        board(leds=wirings.LEDS),
        "leds.fill(9)",
        "leds.pwm_hz = 2000; leds.fill(200); leds.poll(); leds.broadcast(); leds.reset_all()",
    ),
    "BD2808": (
        board(pixels={**wirings.PIXELS, "miso": 16}),
        "pixels.fill(0x090909)",
        "pixels.fill(0xFF7F3F); pixels.latched = False; pixels[2] = 0x7F7F7F; pixels.reset()",
    ),
    "three BD2808": (
        board(pixels=wirings.THREE_PIXEL_CHIPS),
        "pixels.fill(0x090909)",
        "pixels.fill(0xFF7F3F); pixels.monitor.read_flags(1)",
    ),
    "BU16501 I2C": (
        board(matrix=wirings.I2C_MATRIX),
        "matrix.fill(1); matrix.brightness = 0.1; matrix.show()",
        "matrix.fill(9); matrix.show(); matrix.clear(); matrix.standby = True",
    ),
    "BU16501 SPI beside BD2808": (
        board(matrix=wirings.SPI_MATRIX, pixels=wirings.PIXELS),
        "matrix.pixel(0, 0, 1); matrix.show(); pixels[0] = 0x090909",
        "matrix.vline(0, 0, 8, 15); matrix.show(); pixels[0] = 0x3F3F3F; matrix.standby = True",
    ),
    "Canvas": (
        board(matrix=wirings.CLOCKED_TILES),
        "matrix.hline(15, 0, 2, 1); matrix.show()",
        "matrix.hline(15, 0, 2, 9); matrix.show(); matrix.standby = True",
    ),
}
TABLES = f"gamma.write('A', {OLD}); gamma.write('B', {SPARE}); gamma.bank = 'A'"


class Restarter:
    def __init__(self, sim, hard):
        self._sim, self._hard = sim, hard
        self._filming = False
        self._frames = film(sim.board, lambda board: self._filming and view(board))

    def recover(self):
        """From the moment of the cut, no LED gets brighter and no gamma output moves."""
        sim = self._sim
        light_at_cut, volts_at_cut = view(sim.board)
        self._frames.clear()
        self._filming = True
        sim.restart(self._hard)
        sim.boot()
        self._filming = False
        for frame, volts in self._frames:
            assert all(now <= then for now, then in zip(frame, light_at_cut, strict=True))
            assert volts == volts_at_cut
        assert not any(light(sim.board))
        assert all(status.startswith("ready") for status in sim.eval("rig.status").values())
        assert_bus_is_free(sim)

    def sweep(self, first, source, check=lambda: None):
        """`first` must give the same sight after each restart as it did before any."""
        sim = self._sim
        sim.boot()
        sim.run(first)
        sight = view(sim.board)
        transfers, _ = traffic(sim, source)
        sim.restart()
        sim.boot()
        sim.run(first)
        for cut in share(cuts(transfers, "restart"), sim.runtime):
            with at(cut, sim):
                cut.plan(sim)
                with pytest.raises(Restart):
                    sim.run(source)
                self.recover()
                check()
                sim.run(first)
                assert view(sim.board) == sight


@soft_and_hard
@pytest.mark.parametrize(("pinmap", "first", "source"), LIT.values(), ids=LIT)
def test_nothing_flashes_and_the_chip_works_again(simulate, pinmap, first, source, hard):
    Restarter(simulate(pinmap), hard).sweep(first, source)


@soft_and_hard
def test_a_restart_during_the_start_up_itself(simulate, hard):
    chips = {"leds": wirings.LEDS, "pixels": wirings.PIXELS, "matrix": wirings.I2C_MATRIX}
    sim = simulate(board(**chips, gamma=wirings.BARE_GAMMA))
    sim.boot()
    transfers = list(sim.transfers)
    restarter = Restarter(sim, hard)
    for seed, cut in enumerate(share(cuts(transfers, "restart"), sim.runtime)):
        with at(cut, sim):
            sim.restart(hard)
            for model in sim.board.models:
                model.randomize(seed)
            volts = sim.board.gamma.volts
            cut.plan(sim)
            with pytest.raises(Restart):
                sim.boot()
            restarter.recover()
            assert sim.board.gamma.volts == volts


@soft_and_hard
def test_a_cut_apply_leaves_the_old_table_on_the_panel(simulate, hard):
    sim = simulate(board(gamma=wirings.GAMMA))

    def check():
        assert sim.board.gamma.codes == OLD

    Restarter(sim, hard).sweep(TABLES, f"gamma.apply({NEW})", check)


@soft_and_hard
def test_a_cut_store_is_mended_by_the_next(simulate, hard):
    sim = simulate(board(gamma=wirings.GAMMA))
    outside = sim.board.eeprom.memory[48:]

    def check():
        held = bytes(sim.board.eeprom.memory[:48])
        unmarked = bytes(byte if at % 2 else byte & 3 for at, byte in enumerate(held))
        if held != unmarked == image(OLD, SPARE):  # to a new driver, the chip may hold a mix
            with pytest.raises(ValueError, match="write both banks first"):
                sim.run("gamma.store()")
            sim.run(TABLES)
        sim.run("gamma.store()")
        assert sim.board.eeprom.memory == image(OLD, SPARE) + outside

    stale = image(OLD[:8] + NEW[8:], NEW[:4] + SPARE[4:])
    Restarter(sim, hard).sweep(f"{TABLES}; gamma.eeprom.write({stale})", "gamma.store()", check)


def restart_at_call(sim, number):
    """Pin calls and waits count too; once cut, the program reaches nothing more."""
    calls = itertools.count()

    def cut(now_ns):
        if next(calls) >= number:
            raise Restart

    sim.on_time = cut


def cut_at_each_call(sim, first, source):
    """Yields after each cut, until the source runs to its end."""
    for number in itertools.count():
        sim.run(first)
        restart_at_call(sim, number)
        try:
            sim.run(source)
        except Restart:
            sim.on_time = None
            yield number
        else:
            sim.on_time = None
            assert number > 5
            return


def test_a_hard_restart_at_any_call_puts_the_backlight_out(simulate):
    sim = simulate(board(backlight=wirings.BACKLIGHT))
    sim.boot()
    restarter = Restarter(sim, hard=True)
    for number in cut_at_each_call(sim, "", "backlight.brightness = 0.1; backlight.refresh()"):
        with at(number, sim):
            restarter.recover()


def test_after_a_soft_restart_the_backlight_is_out_from_boot_py_on(simulate):
    """Until then a Pico's stopped PWM may stand high, which no program can prevent."""
    sim = simulate(board(backlight=wirings.BACKLIGHT))
    sim.boot()
    sim.run("backlight.brightness = 0.5")
    sim.sleep_ms(10)
    sim.restart()
    sim.run(paths.FIRMWARE / "boot.py")
    charge_uc = sim.board.backlight.charge_uc
    sim.sleep_ms(100)
    sim.run(paths.FIRMWARE / "main.py")
    sim.sleep_ms(100)
    assert sim.board.backlight.charge_uc == charge_uc > 0


@soft_and_hard
def test_a_restart_during_a_reload_waits_for_the_chip(simulate, hard):
    sim = simulate(board(gamma=wirings.GAMMA))
    sim.boot()
    sim.board.eeprom.memory[:48] = image(NEW, NEW)
    for number in cut_at_each_call(sim, TABLES, "gamma.reload()"):
        with at(number, sim):
            sim.restart(hard)
            sim.boot()
            assert sim.board.gamma.codes in (OLD, NEW)
            assert sim.eval("gamma.poll()") == ()
            # A pin that is let go in mid-pulse rises early, and the chip ignores that pulse.
            violations = sim.board.bench.violations
            violations[:] = [v for v in violations if not (hard and v.rule == "EN_AR low width")]


@pins_outlive_a_soft_restart
def test_bank_b_stays_live_through_a_soft_restart(simulate):
    sim = simulate(board(gamma=wirings.GAMMA))
    sim.boot()
    sim.run(f"gamma.apply({NEW})")
    Restarter(sim, hard=False).recover()
    assert (sim.eval("gamma.bank"), sim.board.gamma.codes) == ("B", NEW)


def test_a_table_in_both_banks_outlasts_a_sel_that_floats(simulate):
    """A hard restart lets SEL fall to bank A, whatever the program does."""
    sim = simulate(board(gamma=wirings.GAMMA))
    sim.boot()
    sim.run(f"gamma.apply({NEW}, both=True)")
    assert sim.board.gamma.bank == "B"
    Restarter(sim, hard=True).recover()
    assert (sim.eval("gamma.bank"), sim.board.gamma.codes) == ("A", NEW)
