import pytest

from traffic import sent, watch

SEL, EN = 8, 9
TABLE = [1000 - 80 * n for n in range(12)]
OTHER = [990 - 70 * n for n in range(12)]


def make(sim, **options):
    gamma = sim.module("rohm.bd81849").BD81849(sim.i2c("gamma"), **options)
    sent(sim)
    return gamma


@pytest.fixture
def gamma(sim):
    return make(sim, sel=sim.pin(SEL), enable=sim.pin(EN))


@pytest.mark.parametrize("sel", [False, True])
def test_construction_and_deinit_leave_it_as_found(simulate, sel):
    sim = simulate(seed=1)
    sim.board.wire(SEL).pull = sel
    seen = watch(sim.board.gamma, lambda chip: chip.codes)
    with make(sim, sel=sim.pin(SEL), enable=sim.pin(EN), reload=sim.pin(13)) as gamma:
        assert gamma.bank == "AB"[sel]
        assert [gamma.read(bank) for bank in "AB"] == [sim.board.gamma.banks[bank] for bank in "AB"]
        assert repr(gamma) == f"<BD81849 at 0x74, bank {gamma.bank}>"
    assert seen == []


def test_one_output(sim, gamma):
    gamma.write("B", 0x2AB, output=2)
    assert sent(sim) == ["12 02 AB"]
    assert gamma.read("B", output=2) == sim.board.gamma.banks["B"][2] == 0x2AB
    assert sent(sim) == ["92"]


@pytest.mark.parametrize("bank", "AB")
def test_poll_brings_back_one_output_of_either_bank(sim, gamma, bank):
    gamma.write(bank, 0x2AB, output=2)
    before = {name: list(codes) for name, codes in sim.board.gamma.banks.items()}
    assert gamma.poll() == ()
    sim.board.gamma.banks[bank][2] = 0
    assert (gamma.poll(), sim.board.gamma.banks) == (("state lost and restored",), before)


def test_the_six_bits_above_a_code_are_ignored(sim):
    sim.run(
        "class AllOnes:\n"
        "    def writeto(self, address, data): pass\n"
        "    def readfrom_mem_into(self, address, register, into):\n"
        "        into[:] = bytes([255] * len(into))\n"
        "from rohm.bd81849 import BD81849\n"
        "gamma = BD81849(AllOnes())"
    )
    assert sim.eval("gamma.read('A'), gamma.read('A', output=3)") == ([1023] * 12, 1023)


def test_a_bank_goes_in_one_burst(sim, gamma):
    gamma.write("A", TABLE)
    assert sent(sim) == [
        "00 03 E8 03 98 03 48 02 F8 02 A8 02 58 02 08 01 B8 01 68 01 18 00 C8 00 78"
    ]
    assert gamma.read("A") == list(sim.board.gamma.codes) == TABLE


def test_volts(sim, gamma):
    volts = [14.0, 13.8, 12, 11, 10, 9, 7, 5, 4, 3, 1.2, 0.2]
    gamma.write_volts("A", volts)
    assert list(sim.board.gamma.volts) == pytest.approx(volts, abs=14 / 1024)
    assert gamma.read_volts("A") == pytest.approx(list(sim.board.gamma.volts))
    gamma.write_volts("A", 7.0, output=6)
    assert (gamma.read("A", output=6), gamma.read_volts("A", output=6)) == (511, 7.0)


@pytest.mark.parametrize(
    ("output", "low", "high"),
    [(0, 1.2, 11.8), (1, 1.2, 10.8), (6, 0.5, 11.5), (10, 1.2, 10.8), (11, 0.2, 10.8)],
)
def test_headroom(sim, output, low, high):
    gamma = make(sim, vcc=12)
    for volts in low, high:
        gamma.write_volts("B", volts, output=output)
        assert low <= gamma.read_volts("B", output=output) <= high
    sent(sim)
    for volts in low - 0.01, high + 0.01:
        with pytest.raises(ValueError, match=f"OUT{output} must be {low}..{high}"):
            gamma.write_volts("B", volts, output=output)
    assert sent(sim) == []


def test_volts_follow_vrefin(simulate):
    sim = simulate({"gamma": {"sda": 6, "scl": 7, "vrefin": 2.5}})
    gamma = make(sim, vrefin=2.5)
    gamma.write_volts("A", 5.0, output=6)
    assert (sim.board.gamma.volts[6], gamma.read_volts("A", output=6)) == (5.0, 5.0)


def test_volts_past_the_dac_are_refused(gamma):
    with pytest.raises(ValueError, match=r"1\.2\.\.14"):
        gamma.write_volts("A", 14.1, output=0)


def test_sel_and_en(sim, gamma):
    gamma.write("B", TABLE)
    gamma.bank = "B"
    assert (list(sim.board.gamma.codes), gamma.bank) == (TABLE, "B")
    gamma.enabled = False
    assert (sim.board.wire(EN).level, gamma.enabled) == (False, False)


def test_apply_changes_the_table_in_one_step(sim, gamma):
    seen = watch(sim.board.gamma, lambda chip: (chip.bank, list(chip.codes)))
    gamma.apply(TABLE)
    gamma.apply(OTHER)
    assert seen == [("B", TABLE), ("A", OTHER)]


def test_apply_can_fill_both_banks_in_one_step(sim, gamma):
    seen = watch(sim.board.gamma, lambda chip: list(chip.codes))
    gamma.apply(TABLE, both=True)
    gamma.apply(OTHER, both=True)
    assert (seen, sim.board.gamma.banks) == ([TABLE, OTHER], {"A": OTHER, "B": OTHER})


@pytest.mark.parametrize("runtime", ["blinka"], indirect=True)
def test_numpy_values_mean_what_they_say(sim):
    numpy = pytest.importorskip("numpy")
    gamma = make(sim, address=numpy.int8(0x74), vrefin=numpy.float16(3.5), vcc=numpy.uint8(15))
    gamma.apply(numpy.array(TABLE, numpy.uint16))
    assert gamma.read("A") == TABLE
    gamma.write("B", numpy.uint8(255), output=numpy.int8(11))
    gamma.write_volts("B", numpy.uint8(7), output=numpy.int8(6))
    assert [gamma.read("B", output=numpy.int8(n)) for n in (11, 6)] == [255, 511]


def test_apply_without_sel_writes_bank_a(sim):
    gamma = make(sim)
    gamma.apply(TABLE)
    assert (sim.board.gamma.bank, list(sim.board.gamma.codes)) == ("A", TABLE)


def test_apply_does_not_flip_to_a_bank_that_reads_back_wrong(sim, gamma):
    def lose_it_before_the_read(_now_ns):
        if sim.board.gamma.banks["B"] == TABLE:
            sim.board.gamma.brown_out()

    sim.on_time = lose_it_before_the_read
    with pytest.raises(OSError, match="read-back differs"):
        gamma.apply(TABLE)
    assert sim.board.gamma.bank == "A"


@pytest.mark.parametrize("codes", [TABLE[:11], [*TABLE, 0], [*TABLE[:11], 1024], 5])
def test_a_bad_table_sends_nothing(sim, gamma, codes):
    for send in gamma.apply, lambda codes: gamma.write("A", codes):
        with pytest.raises(ValueError, match="must be"):
            send(codes)
    assert sent(sim) == []


@pytest.mark.parametrize("address", [0x73, 0x76])
def test_an_address_that_no_strap_gives_is_refused(sim, address):
    with pytest.raises(ValueError, match=r"7-bit, 0x74\.\.0x75"):
        make(sim, address=address)
