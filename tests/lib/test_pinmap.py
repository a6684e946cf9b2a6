import pytest

from rohm.pinmap import check, detect_mcu
from rohm_tools import pinmaps

I2C0, I2C1 = {"sda": 4, "scl": 5}, {"sda": 6, "scl": 7}
SPI = {"sck": 18, "mosi": 19}
ONE_WAY = {"sda": 3, "scl": 10, "acknowledge": False}


@pytest.mark.parametrize("board", sorted(pinmaps.shipped()))
def test_every_shipped_map_lists_five_chips_and_passes(board):
    assert set(pinmaps.read(board)) == {"mcu", "leds", "pixels", "matrix", "backlight", "gamma"}


@pytest.mark.parametrize(
    ("text", "mcu"),
    [
        ("Raspberry Pi Pico with RP2040", "rp2"),
        ("Raspberry Pi Pico W with rp2040", "rp2"),
        ("Raspberry Pi Pico 2 with rp2350a", "rp2"),
        ("Generic ESP32 module with SPIRAM with ESP32", "esp32"),
        ("TinyPICO with ESP32-PICO-D4", "esp32"),
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32-S3", "esp32s3"),
        ("ESP32C3 module with ESP32C3", "esp32c3"),
        ("Seeed Studio XIAO ESP32C3 with ESP32-C3FN4", "esp32c3"),
        ("Generic ESP32S2 module with ESP32-S2", "esp32s2"),
        ("ESP32-C6-DevKitM-1 with ESP32-C6N4", "esp32c6"),
        ("ESP32-C61-DevKitC-1-N8R2 with ESP32C61", None),
        ("Generic ESP32P4 module with ESP32-P4", None),
        ("Raspberry Pi Pico2 with RP2350", "rp2"),
        ("Adafruit Metro RP2350 with rp2350b", "rp2350b"),
        ("WeAct Studio RP2350B Core with RP2350", "rp2350b"),
        ("Adafruit Feather M4 Express with samd51j19", None),
        ("linux [GCC 14.2.1] version", None),
    ],
)
def test_boards_are_told_apart_by_their_chip(text, mcu):
    assert detect_mcu(text) == mcu


@pytest.mark.parametrize(
    ("mcu", "pinmap"),
    [
        ("rp2", {"backlight": {"enable": 0, "pwm": 1, "fault": None}}),
        ("rp2", {"leds": I2C0 | {"address": 0x59}, "gamma": I2C0 | {"eeprom_kbit": 4}}),
        ("rp2", {"leds": {"sda": 3, "scl": 10, "acknowledge": False}, "matrix": I2C1}),
        ("rp2", {"pixels": SPI, "matrix": [SPI | {"ce": n, "reset": 9, "x": n} for n in (0, 1)]}),
        ("rp2", {"matrix": I2C0, "gamma": I2C1}),
        (None, {"leds": {"sda": 60, "scl": 3}}),
        ("rp2", {"leds": {"sda": "GP4", "scl": "GPIO5"}, "matrix": I2C0}),
        ("rp2", {"leds": {"sda": "SDA", "scl": "SCL", "reset": "D5"}, "matrix": I2C0}),
        ("rp2", {"leds": [I2C0 | {"address": n, "reset": 2} for n in (0x50, 0x51)]}),
        ("rp2", {"leds": [ONE_WAY, ONE_WAY | {"address": 0x51}]}),
        ("rp2", {"pixels": [SPI | {"addresses": [n], "enable": 2} for n in (0, 1)]}),
        ("rp2350b", {"mcu": "rp2", "backlight": {"enable": 47, "pwm": 0, "analog": 32}}),
        ("esp32", {"backlight": {"enable": 7, "pwm": 8}, "trusted_pins": (7, "IO8")}),
        ("esp32s2", {"mcu": "esp32s3", "leds": I2C0}),
        ("esp32c3", {"mcu": "esp32", "leds": I2C0, "matrix": I2C1}),
        (None, {"leds": I2C0, "matrix": I2C1, "gamma": {"sda": "PA08", "scl": "PA09"}}),
    ],
)
def test_sound_maps_pass(mcu, pinmap):
    assert check(pinmap, mcu) is None


@pytest.mark.parametrize(
    ("mcu", "pinmap", "message"),
    [
        ("rp2", {}, "lists no chip"),
        ("rp2", {"led": I2C0}, "no key 'led': use one of mcu, leds"),
        ("rp2", {"leds": I2C0 | {"adress": 0x50}}, "leds has no key 'adress': .* address"),
        ("rp2", {"matrix": I2C0 | {"x": 16}}, "matrix has no key 'x'"),
        ("rp2", {"leds": 4}, "leds must be a dict"),
        ("rp2", {"leds": {"sda": 4}}, "leds needs 'scl'"),
        ("rp2", {"matrix": SPI}, "matrix needs 'ce'"),
        ("rp2", {"matrix": I2C0 | {"ce": 3}}, "not both"),
        ("rp2", {"leds": {"sda": 4.0, "scl": 5}}, "leds sda must be an integer"),
        ("rp2", {"leds": {"sda": "4", "scl": 5}}, "leds sda must be a number such as 4, or a name"),
        ("rp2", {"leds": {"sda": "board.SDA", "scl": 5}}, "or a name such as"),
        ("rp2", {"leds": {"sda": "GP5", "scl": "GP4"}}, "pin 5 cannot be sda"),
        ("rp2", {"leds": I2C0 | {"reset": "GP4"}}, "pin 4 is also leds sda"),
        ("esp32", {"leds": I2C0 | {"reset": "IO4"}}, "pin 4 is also leds sda"),
        ("raspberry_pi", {"leds": {"sda": 2, "scl": 3, "reset": "D2"}}, "pin 2 is also leds sda"),
        (None, {"leds": {"sda": "SDA", "scl": "SCL", "reset": "SDA"}}, "pin SDA is also leds sda"),
        ("rp2", {"leds": I2C0, "trusted_pins": 5}, "trusted_pins must be a list"),
        ("rp2", {"leds": [I2C0, I2C0]}, r"leds\[0\] and leds\[1\] are both at 0x50"),
        ("rp2", {"leds": [I2C0 | {"x": 16}]}, r"leds\[0\] has no key 'x'"),
        ("rp2", {"leds": [ONE_WAY, ONE_WAY | {"scl": 11}]}, "need the same sda and scl"),
        ("rp2", {"pixels": [SPI, SPI | {"addresses": [1]}]}, "its own list of addresses"),
        ("rp2", {"pixels": [SPI | {"addresses": (n, 2)} for n in (0, 1)]}, "its own list"),
        ("rp2", {"pixels": [SPI | {"miso": n} for n in (0, 16)]}, "the same sck and miso"),
        ("rp2", {"gamma": [I2C0]}, "gamma must be a dict"),
        ("rp2", {"matrix": I2C0 | {"shared": True}}, "shared is for a chip on SPI"),
        ("rp2", {"mcu": "rp2350b", "leds": I2C0}, "for rp2350b, but this board is rp2"),
        ("rp2350b", {"backlight": {"enable": 5, "pwm": 32, "analog": 41}}, "share a PWM slice"),
        ("rp2", {"mcu": "pico", "leds": I2C0}, "mcu must be one of"),
        ("rp2", {"mcu": "esp32", "leds": I2C0}, "for esp32, but this board is rp2"),
        ("rp2", {"leds": I2C0 | {"reset": 4}}, "leds reset: pin 4 is also leds sda: use one of 0,"),
        ("rp2", {"leds": I2C0 | {"reset": 3}, "matrix": I2C0 | {"reset": 3}}, "also leds reset"),
        ("rp2", {"matrix": [SPI | {"ce": 1}, SPI | {"ce": 1}]}, r"matrix\[1\] ce: pin 1 is also"),
        ("rp2", {"leds": I2C0 | {"acknowledge": False}, "matrix": I2C0}, "also leds sda"),
        ("rp2", {"leds": {"sda": 5, "scl": 4}}, "pin 5 cannot be sda: use one of 0, 2, 6,"),
        ("rp2", {"pixels": {"sck": 19, "mosi": 18}}, "pin 19 cannot be sck"),
        ("rp2", {"leds": {"sda": 4, "scl": 7}}, "different controllers"),
        ("rp2", {"pixels": SPI | {"miso": 12}}, "miso 12 are on different controllers"),
        ("rp2", {"leds": I2C0, "matrix": {"sda": 4, "scl": 1}}, "need the same sda and scl"),
        ("rp2", {"leds": I2C0, "matrix": {"sda": 0, "scl": 1}}, "no controller is left"),
        ("rp2", {"backlight": {"enable": 30, "pwm": 1}}, "not a pin of this board"),
        ("rp2", {"backlight": {"enable": 5, "pwm": 0, "analog": 17}}, "share a PWM slice"),
        ("rp2", {"backlight": {"enable": 5, "pwm": 0, "pwm_hz": 50}}, r"100\.\.25000"),
        ("rp2", {"matrix": I2C0 | {"bus_hz": 1_000_000}}, "400000"),
        ("rp2", {"matrix": I2C0, "gamma": I2C0}, "matrix and gamma are both at 0x74"),
        ("rp2", {"leds": I2C0 | {"address": 0xA0}}, "7-bit 0x50, "),
        ("rp2", {"leds": I2C0 | {"address": 0x58}}, "7-bit 0x50, "),
        ("rp2", {"leds": I2C0 | {"address": 0x57}, "gamma": I2C0 | {"eeprom_kbit": 2}}, "destroy"),
        ("rp2", {"gamma": I2C0 | {"reload": 3}}, "reload needs an EEPROM"),
        ("rp2", {"gamma": I2C0 | {"eeprom_kbit": 8}}, "eeprom_kbit must be"),
        ("rp2", {"gamma": I2C0 | {"eeprom_kbit": 2.0}}, "eeprom_kbit must be an integer"),
        ("rp2", {"matrix": [I2C0 | {"rotation": 90.0}]}, "rotation must be an integer"),
        ("esp32", {"backlight": {"enable": 34, "pwm": 4}}, "input only"),
        ("esp32", {"backlight": {"enable": 6, "pwm": 4}}, "flash.*list it in trusted_pins"),
        ("esp32", {"backlight": {"enable": 34, "pwm": 4}, "trusted_pins": [34]}, "input only"),
        ("esp32", {"backlight": {"enable": 24, "pwm": 4}}, "not a pin"),
        ("esp32s3", {"backlight": {"enable": 30, "pwm": 4}}, "flash"),
        ("esp32s3", {"leds": I2C0, "matrix": I2C1, "gamma": {"sda": 8, "scl": 9}}, "no controller"),
        ("raspberry_pi", {"leds": I2C0}, "cannot be sda: use one of 2$"),
    ],
)
def test_a_wrong_map_is_told_what_to_change(mcu, pinmap, message):
    with pytest.raises(ValueError, match=message):
        check(pinmap, mcu)


def passes(pinmap, mcu):
    try:
        check(pinmap, mcu)
    except ValueError:
        return False
    return True


@pytest.mark.parametrize(
    ("mcu", "pins"),
    [
        ("rp2", [*range(30)]),
        ("rp2350b", [*range(48)]),
        ("esp32", [*range(6), *range(12, 24), 25, 26, 27, 32, 33]),
        ("esp32s2", [*range(22), 26, *range(33, 46)]),
        ("esp32s3", [*range(22), *range(33, 49)]),
        ("esp32c3", [*range(11), *range(18, 22)]),
        ("esp32c6", [*range(24)]),
        ("raspberry_pi", [*range(7), *range(9, 28)]),
    ],
)
def test_just_these_pins_can_be_outputs(mcu, pins):
    def backlight(pin):
        return {"backlight": {"enable": pin, "pwm": 5 if pin == 4 else 4}}

    assert [pin for pin in range(100) if passes(backlight(pin), mcu)] == pins


def test_just_these_pins_are_spi_on_a_raspberry_pi():
    for sck, mosi, miso in (11, 10, 9), (21, 20, 19):
        assert passes({"pixels": {"sck": sck, "mosi": mosi, "miso": miso}}, "raspberry_pi")
    for key, pins in ("sck", "11, 21"), ("mosi", "10, 20"), ("miso", "9, 19"):
        with pytest.raises(ValueError, match=f"cannot be {key}: use one of {pins}$"):
            check({"pixels": {"sck": 11, "mosi": 10, key: 4}}, "raspberry_pi")


def test_just_these_addresses_are_clear_of_an_eeprom():
    def shared(address):
        return {"leds": I2C0 | {"address": address}, "gamma": I2C0 | {"eeprom_kbit": 2}}

    clear = [address for address in range(128) if passes(shared(address), "rp2")]
    assert clear == [0x59, 0x5A, 0x5C, 0x5D, 0x5E, 0x5F]


@pytest.mark.parametrize(
    ("chip", "entry", "top_hz"),
    [
        ("leds", I2C0, 1_000_000),
        ("pixels", SPI, 10_000_000),
        ("matrix", I2C0, 400_000),
        ("matrix", SPI | {"ce": 17}, 13_000_000),
        ("gamma", I2C0, 400_000),
    ],
)
def test_a_bus_may_run_as_fast_as_its_chip_and_no_faster(chip, entry, top_hz):
    assert passes({chip: entry | {"bus_hz": top_hz}}, "rp2")
    assert not passes({chip: entry | {"bus_hz": top_hz + 1}}, "rp2")
