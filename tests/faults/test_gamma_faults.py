"""A BD81849 holds a table that is not fit for a panel, or is loading one just then."""

from contextlib import suppress

import pytest

from faults import wirings
from faults.observing import register_writes
from faults.sweeping import at, bus_failures, share, traffic
from faults.wirings import board, image

# Made up.
DAY = [950, 820, 740, 680, 620, 540, 482, 402, 342, 282, 202, 72]
NIGHT = [900, 780, 710, 660, 610, 530, 472, 412, 362, 312, 242, 122]
TWO_VCOMS = [511, *DAY[1:11], 512]
UNFIT = {
    "blank": [0xFFFF] * 12,
    "zeros": [0] * 12,
    "blank at the end": DAY[:8] + [0xFFFF] * 4,
    "blank at the start": [0xFFFF] * 4 + DAY[4:],
    "blank in the last word": [*DAY[:11], 0xFFFF],
    "half loaded": [*DAY[:11], 0],
    "torn": DAY[:4] + [code ^ 0x5A5A for code in DAY[4:8]] + DAY[8:],
}
NO_TABLE = "bank %s holds no table fit for a panel"

every_unfit_table = pytest.mark.parametrize("unfit", UNFIT.values(), ids=UNFIT)
on_one_runtime = pytest.mark.parametrize("runtime", ["rp2"], indirect=True)


@pytest.fixture
def start(simulate):
    """Makes a board that has powered up with these two tables in its EEPROM."""

    def make(bank_a, bank_b):
        sim = simulate(board(gamma=wirings.GAMMA))
        sim.board.eeprom.memory[:48] = image(bank_a, bank_b)
        power_up(sim)
        return sim

    return make


def power_up(sim):
    sim.restart(hard=True)
    sim.board.gamma.brown_out()
    sim.boot()


def verdict(sim):
    sim.run("selftest()")
    return sim.output.splitlines()[-1]


@every_unfit_table
def test_it_is_reported_once_and_never_written_or_stored(start, unfit):
    sim = start(unfit, unfit)
    writes = register_writes(sim.board)
    assert sim.eval("gamma.poll(), gamma.poll()") == ((NO_TABLE % "A",), ())
    sim.run("gamma.refresh()")
    assert " fail " in verdict(sim)
    with pytest.raises(ValueError, match=NO_TABLE % "A"):
        sim.run("gamma.store()")
    assert (writes, sim.board.eeprom.page_writes) == (set(), 0)


@on_one_runtime
@every_unfit_table
def test_a_good_table_that_the_chip_loads_later_is_kept_and_guarded(start, unfit):
    sim = start(unfit, unfit)
    sim.run(f"gamma.eeprom.write({image(DAY, NIGHT)})")
    sim.board.gamma.brown_out()
    assert (sim.eval("gamma.poll()"), sim.board.gamma.codes) == ((), DAY)
    sim.board.eeprom.memory[:48] = image(unfit, unfit)
    sim.board.gamma.brown_out()
    assert (sim.eval("gamma.poll()"), sim.board.gamma.codes) == (("state lost and restored",), DAY)


@on_one_runtime
@every_unfit_table
@pytest.mark.parametrize("dip", [False, True], ids=["found at the start", "loaded since"])
def test_after_one_apply_a_falling_sel_finds_a_good_table(start, unfit, dip):
    sim = start(DAY, DAY) if dip else start(unfit, unfit)
    if dip:
        sim.board.eeprom.memory[:48] = image(unfit, unfit)
        sim.board.gamma.brown_out()
    sim.run(f"gamma.apply({NIGHT})")
    sim.restart(hard=True)
    assert (sim.board.gamma.bank, sim.board.gamma.codes) == ("A", DAY if dip else NIGHT)


@on_one_runtime
@pytest.mark.parametrize("wiring", [wirings.GAMMA, wirings.BARE_GAMMA], ids=["SEL", "no SEL"])
def test_a_failed_apply_leaves_no_mix_with_it(simulate, wiring):
    sim = simulate(board(gamma=wiring))
    sim.boot()
    transfers, _ = traffic(sim, f"gamma.apply({DAY})")
    for cut in bus_failures(transfers)[::7]:
        with at(cut, sim):
            sim.restart(hard=True)
            sim.board.gamma.banks = {"A": list(TWO_VCOMS), "B": list(TWO_VCOMS)}
            sim.boot()
            cut.plan(sim)
            with suppress(OSError):
                sim.run(f"gamma.apply({DAY})")
            assert all(codes in (TWO_VCOMS, DAY) for codes in sim.board.gamma.banks.values())


@on_one_runtime
@pytest.mark.parametrize("vcom", [0, 3, 11])
@pytest.mark.parametrize("codes", [DAY, DAY[::-1], [1023, *DAY[1:]]])
def test_any_one_output_may_serve_as_vcom(start, codes, vcom):
    table = [*codes[:vcom], 511, *codes[vcom + 1 :]]
    sim = start(table, table)
    assert sim.eval("gamma.poll()") == ()
    sim.run(f"gamma.apply({NIGHT}, both=True)")
    assert " pass " in verdict(sim)
    sim.run("gamma.reload()")
    assert sim.board.gamma.codes == table


@on_one_runtime
def test_a_code_that_was_misread_once_is_not_taken_for_vcom(start):
    sim = start(UNFIT["zeros"], UNFIT["zeros"])
    chip = sim.board.gamma

    def settle(line):
        if "read REGISTER11 A" in line:
            chip.banks["A"] = list(DAY)

    chip.trace = settle
    chip.banks["A"] = [*DAY[:10], 767, DAY[11]]
    sim.run("gamma.poll(); gamma.poll()")
    assert chip.codes == DAY


@on_one_runtime
@every_unfit_table
def test_it_does_not_replace_a_good_table(start, unfit):
    sim = start(DAY, unfit)
    assert sim.eval("gamma.poll()") == (NO_TABLE % "B",)
    sim.board.eeprom.memory[:48] = image(unfit, DAY)
    for call in "gamma.bank = 'B'", "gamma.store()", "gamma.reload()":
        with pytest.raises(ValueError, match=r"no table fit|blank or corrupt"):
            sim.run(call)
    assert sim.board.gamma.codes == DAY


@on_one_runtime
@every_unfit_table
def test_the_selftest_finds_it_in_the_eeprom(start, unfit):
    sim = start(DAY, DAY)
    sim.board.eeprom.memory[:48] = image(DAY, unfit)
    assert "torn or unfit" in verdict(sim)


def test_single_codes_are_restored_without_the_rest(start):
    sim = start(UNFIT["zeros"], UNFIT["zeros"])
    sim.run("gamma.write('A', 500, output=3); gamma.poll()")
    sim.board.eeprom.memory[:48] = image(DAY, DAY)
    sim.board.gamma.brown_out()
    assert sim.eval("gamma.poll()") == ("state lost and restored",)
    assert sim.board.gamma.codes == [*DAY[:3], 500, *DAY[4:]]


def test_a_table_of_any_shape_counts_once_the_user_has_written_it(start):
    odd = [*DAY[:10], 0, 511]
    sim = start(odd, odd)
    sim.run("for bank in 'AB': gamma.write(bank, gamma.read(bank))")
    assert sim.eval("gamma.store(), gamma.reload(), gamma.poll()") == (None, None, ())
    sim.run(f"gamma.apply({NIGHT}, both=True)")
    assert " pass " in verdict(sim)
    assert sim.eval("gamma.reload(), gamma.poll()") == (None, ())
    assert sim.board.gamma.codes == odd


@on_one_runtime
def test_a_reload_may_swap_one_odd_table_for_another_but_not_for_zeros(start):
    sim = start(TWO_VCOMS, TWO_VCOMS)
    edit = f"gamma.write('A', {TWO_VCOMS}); gamma.write('A', 600, output=0)"
    sim.run(f"{edit}; gamma.reload()")
    assert sim.board.gamma.codes == TWO_VCOMS
    sim.board.eeprom.memory[:48] = bytes(48)
    with pytest.raises(ValueError, match="blank or corrupt"):
        sim.run(f"{edit}; gamma.reload()")


def test_poll_bears_a_load_that_begins_at_any_moment(start):
    sim = start(UNFIT["blank"], UNFIT["blank"])
    sim.run(f"gamma.apply({DAY})")
    bench = sim.board.bench
    for delay_us in share(list(range(0, 1400, 20)), sim.runtime):
        bench.schedule(bench.now_ns + 1000 * delay_us, sim.board.gamma.brown_out)
        news = sim.eval("gamma.poll() + gamma.poll()")
        assert news == ("state lost and restored",), delay_us
        assert sim.board.gamma.banks == {"A": DAY, "B": DAY}
        # A dip between a pointer and its read makes the chip forget the pointer.
        bench.violations[:] = [v for v in bench.violations if v.rule != "pointer direction"]
