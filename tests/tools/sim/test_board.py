import pytest

from rohm_tools.sim import Board

GAMMA = {"sda": 6, "scl": 7, "reload": 13}


def test_the_simulated_board_has_every_chip_and_its_pulls():
    board = Board()
    assert board.models == [
        board.leds,
        *board.pixels,
        board.matrix,
        board.backlight,
        board.gamma,
        board.eeprom,
    ]
    assert [n for n in range(22) if board.wire(n).level] == [2, 3, 4, 5, 6, 7, 9, 11, 13, 21]
    assert board.i2c_on(4, 5).start(0x50, False)
    assert not board.i2c_on(0, 1).start(0x50, False)
    board.bench.check()


def test_unlisted_chips_are_absent():
    board = Board({"backlight": {"enable": 10, "pwm": 12}})
    assert board.models == [board.backlight]
    assert (board.leds, board.pixels, board.matrix, board.gamma) == (None, [], None, None)
    assert board.pinmap["mcu"] == "rp2"


def test_each_address_and_tile_gets_a_model():
    tiles = [{"sda": 4, "scl": 5, "address": 0x75}, {"sck": 10, "mosi": 11, "ce": 9}]
    board = Board({"pixels": {"sck": 18, "mosi": 19, "addresses": (3, 0, 7)}, "matrix": tiles})
    assert (len(board.pixels), len(board.matrices)) == (3, 2)
    assert board.matrix is board.matrices[0]


@pytest.mark.parametrize(
    ("kbit", "slot"), [(1, 0), (1, 2), (2, 0), (2, 1), (2, 2), (2, 3), (4, 1), (4, 2), (4, 3)]
)
def test_the_gamma_chip_starts_with_the_stored_table(kbit, slot):
    board = Board({"gamma": {**GAMMA, "eeprom_kbit": kbit, "eeprom_slot": slot}})
    codes = board.gamma.codes
    assert codes == sorted(set(codes), reverse=True) == board.gamma.banks["B"]
    board.bench.check()


def test_without_reload_the_eeprom_is_blank():
    assert set(Board({"gamma": {"sda": 6, "scl": 7, "eeprom_kbit": 2}}).eeprom.memory) == {0xFF}


def test_a_seed_repeats_its_state():
    first, again, other = (Board(seed=seed).leds.levels for seed in (0, 0, 1))
    assert first == again != other


def test_a_gamma_chip_loads_its_eeprom_at_power_up_without_a_reload_pin():
    board = Board("esp32c3")
    board.eeprom.memory[:48] = b"\x01\x02" * 24
    board.gamma.brown_out()
    board.bench.advance(10_000_000)
    assert board.gamma.codes == [0x102] * 12
