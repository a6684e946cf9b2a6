"""What is typed at the prompt after main.py, and what each chip must then do, on any firmware."""

import struct

import pytest

from rohm_tools.models import BD7844Model

CHIPS = ("leds", "pixels", "matrix", "backlight", "gamma")
# Made up.
BANK_A = [1000, 900, 810, 730, 660, 590, 470, 400, 330, 250, 160, 60]
BANK_B = [990, 880, 790, 710, 640, 570, 490, 420, 350, 270, 180, 80]


def enter(pico, *lines):
    """Type statements that must print nothing, then let a PWM period pass."""
    for line in lines:
        assert pico.type(line) == "", line
    pico.sleep_ms(6)


def is_dark(board):
    dots = [level for row in board.matrix.levels for level in row]
    return not any([*board.leds.duties, *board.pixels[0].duties, *dots, board.backlight.duty])


def ready_chips(printed):
    return tuple(line.split()[0] for line in printed.splitlines() if " ready: " in line)


class ChipChecks:
    """Needs a `pico` fixture. Each test sets all that it checks, so their order is free."""

    def test_leds(self, pico):
        enter(pico, "leds.fill(0); leds[3] = 200; leds[12:16] = (1, 2, 3, 255)")
        assert pico.board.leds.levels == [0, 0, 0, 200, *[0] * 8, 1, 2, 3, 255]
        assert pico.type("leds.read(3)") == "200\n"
        assert pico.board.i2c_on(4, 5).frequency_hz == pytest.approx(400_000, rel=0.01)

    def test_a_lost_chip_is_named_and_then_restored(self, pico):
        enter(pico, "leds.fill(7)")
        with pico.paused():
            pico.board.leds.power_off()
            assert "BD7844 at 0x50: no answer" in pico.type("leds[0] = 9")
            pico.board.leds.brown_out()
        assert pico.type("rig.poll()") == "()\n"
        assert pico.board.leds.levels == [9, *[7] * 15]

    def test_pixels(self, pico):
        enter(pico, "pixels.fill(0); pixels[0] = (255, 40, 0); pixels[7] = 0x002080")
        chip = pico.board.pixels[0]
        assert list(chip.levels) == [254, 40, 0, *[0] * 18, 0, 0x20, 0x80]
        assert chip.duties[1] == 40 / 512
        assert pico.board.spi_on(18, 19).frequency_hz == pytest.approx(4e6, rel=0.03)

    def test_an_open_pixel_is_read_over_sdo(self, pico):
        chip = pico.board.pixels[0]
        enter(pico, "pixels.fill(0x101010)")
        with pico.paused():
            chip.open_leds = {5}
            assert pico.type("pixels.poll()") == "('open LED',)\n"
            chip.open_leds = set()
        enter(pico, "pixels.monitor.clear()")

    def test_matrix(self, pico):
        enter(pico, "matrix.load([n % 15 + 1 for n in range(128)]); matrix.show()")
        rows = [[(16 * y + x) % 15 + 1 for x in range(16)] for y in range(8)]
        assert [list(row) for row in pico.board.matrix.levels] == rows
        enter(pico, "matrix.hline(2, 5, 3, 0); matrix.pixel(15, 7, 1); matrix.show()")
        rows[5][2:5], rows[7][15] = (0, 0, 0), 1
        assert [list(row) for row in pico.board.matrix.levels] == rows

    def test_backlight(self, pico):
        chip = pico.board.backlight
        for duty_cycle in (40_000, 700, 65_535):
            enter(pico, "backlight.duty_cycle = 0", f"backlight.duty_cycle = {duty_cycle}")
            pico.sleep_ms(15)
            with pico.paused():
                assert chip.soft_started or duty_cycle == 700  # whose start takes 0.6 s
                assert chip.average_ma == pytest.approx(20 * duty_cycle / 65_535, rel=0.02)
        assert pico.board.wire(12).waveform.frequency_hz == pytest.approx(200, rel=0.01)
        enter(pico, "backlight.brightness = 0")
        assert not pico.board.wire(10).level

    def test_a_backlight_fault_turns_it_off(self, pico):
        chip = pico.board.backlight
        enter(pico, "backlight.brightness = 0.5")
        pico.sleep_ms(40)
        assert pico.type("backlight.poll()") == "()\n"
        with pico.paused():
            chip.fail("led short")
            assert "FAULT low" in pico.type("backlight.poll()")
            assert chip.duty == 0
            chip.mend()
        enter(pico, "backlight.monitor.clear()")
        assert chip.duty > 0

    def test_gamma_changes_banks_unseen(self, pico):
        chip = pico.board.gamma
        for codes in (BANK_B, BANK_A):
            shown_bank, shown_codes = chip.bank, chip.codes
            enter(pico, f"gamma.apply({codes})")
            assert chip.codes == codes
            assert chip.bank != shown_bank and chip.banks[shown_bank] == shown_codes
        assert pico.type("gamma.read(gamma.bank)") == f"{BANK_A}\n"

    def test_gamma_is_stored_and_reloaded(self, pico):
        chip = pico.board.gamma
        enter(pico, f"gamma.write('A', {BANK_A}); gamma.write('B', {BANK_B}); gamma.store()")
        assert pico.board.eeprom.memory[:48] == struct.pack(">24H", *BANK_A, *BANK_B)
        enter(pico, "gamma.write('A', [500] * 12); gamma.write('B', [400] * 12)")
        assert chip.banks == {"A": [500] * 12, "B": [400] * 12}
        enter(pico, "gamma.reload()")
        assert chip.banks == {"A": BANK_A, "B": BANK_B}

    def test_bit_banged_leds_on_spare_pins(self, pico, one_way_leds):
        enter(
            pico,
            "from rohm.bitbang import OneWayI2C; from rohm.rig.closing import hardware",
            "spare = type(leds)(OneWayI2C(hardware.pin(27), hardware.pin(26))); spare[9] = 77",
        )
        assert one_way_leds.levels == [*[0] * 9, 77, *[0] * 6]

    @pytest.fixture
    def one_way_leds(self, pico):
        with pico.paused():
            return BD7844Model(pico.board.bench, pico.board.i2c_on(26, 27), acknowledge=False)
