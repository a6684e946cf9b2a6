"""The pins that popular boards label, against the rules.

The labels and their GPIO numbers are those of each board's `pins.c` in CircuitPython 10 and, for
the last four, `pins.csv` in MicroPython. Each key is the board's `sys.implementation._machine`.
"""

import pytest

from rohm.pinmap import check, detect_mcu
from rohm.pinmap.pins import by_spelling

LABELS = {
    "Raspberry Pi Pico with rp2040": """
        GP0=0 GP1=1 GP2=2 GP3=3 GP4=4 GP5=5 GP6=6 GP7=7 GP8=8 GP9=9 GP10=10 GP11=11 GP12=12
        GP13=13 GP14=14 GP15=15 GP16=16 GP17=17 GP18=18 GP19=19 GP20=20 GP21=21 GP22=22 GP23=23
        GP24=24 LED=25 GP25=25 GP26=26 A0=26 GP27=27 A1=27 GP28=28 A2=28 A3=29""",
    "Raspberry Pi Pico 2 W with rp2350a": """
        GP0=0 GP1=1 GP2=2 GP3=3 GP4=4 GP5=5 GP6=6 GP7=7 GP8=8 GP9=9 GP10=10 GP11=11 GP12=12
        GP13=13 GP14=14 GP15=15 GP16=16 GP17=17 GP18=18 GP19=19 GP20=20 GP21=21 GP22=22 GP26=26
        A0=26 GP27=27 A1=27 GP28=28 A2=28 A3=29""",
    "Adafruit Feather RP2040 with rp2040": """
        A0=26 A1=27 A2=28 A3=29 D24=24 D25=25 SCK=18 MOSI=19 MISO=20 D0=1 RX=1 D1=0 TX=0 D4=6
        SDA=2 SCL=3 D5=7 D6=8 D9=9 D10=10 D11=11 D12=12 LED=13 D13=13""",
    "Adafruit QT Py RP2040 with rp2040": """
        A0=29 D0=29 A1=28 D1=28 A2=27 D2=27 A3=26 D3=26 SDA=24 D4=24 SCL=25 D5=25 TX=20 D6=20
        RX=5 D7=5 SCK=6 D8=6 MISO=4 D9=4 MOSI=3 D10=3 SDA1=22 SCL1=23""",
    "Adafruit Metro RP2350 with rp2350b": """
        A0=41 A1=42 A2=43 A3=44 A4=45 A5=46 D0=0 D1=1 D2=2 D3=3 D4=4 D5=5 D6=6 D7=7 D8=8 D9=9
        D10=10 D11=11 D22=22 LED=23 D23=23 SDA=20 D20=20 SCL=21 D21=21 SCK=30 MOSI=31 MISO=28
        D26=26 D27=27""",
    "Espressif ESP32 DevKitc V4 WROOM-32E with ESP32": """
        IO6=6 D0=7 IO7=7 D1=8 IO8=8 IO15=15 IO2=2 IO0=0 IO4=4 IO16=16 IO17=17 IO5=5 IO18=18
        IO19=19 IO21=21 IO3=3 RX=3 IO1=1 TX=1 IO22=22 IO23=23 IO11=11 D3=10 IO10=10 D2=9 IO9=9
        IO13=13 IO12=12 IO14=14 IO27=27 IO26=26 IO25=25 IO33=33 IO32=32 I35=35 I34=34 I39=39
        I36=36""",
    "Adafruit Feather ESP32 V2 with ESP32": """
        A0=26 D26=26 A1=25 D25=25 A2=34 D34=34 A3=39 D39=39 A4=36 D36=36 A5=4 D4=4 SCK=5 D5=5
        MOSI=19 D19=19 MISO=21 D21=21 RX=7 D7=7 TX=8 D8=8 D37=37 LED=13 D13=13 A12=13 D12=12
        A11=12 D27=27 A10=27 D33=33 A9=33 D15=15 A8=15 D32=32 A7=32 D14=14 A6=14 SCL=20 D20=20
        SDA=22 D22=22 D35=35""",
    "Adafruit Feather ESP32S3 4MB Flash 2MB PSRAM with ESP32S3": """
        D0=0 SDA=3 D3=3 SCL=4 D4=4 D5=5 D6=6 D7=7 A5=8 D8=8 D9=9 D10=10 D11=11 D12=12 LED=13
        D13=13 A4=14 D14=14 A3=15 D15=15 A2=16 D16=16 A1=17 D17=17 A0=18 D18=18 MOSI=35 D35=35
        SCK=36 D36=36 MISO=37 D37=37 RX=38 D38=38 TX=39 D39=39""",
    "ESP32-S3-DevKitC-1-N8R2 with ESP32S3": """
        IO0=0 IO1=1 IO2=2 IO3=3 IO4=4 IO5=5 IO6=6 IO7=7 IO8=8 IO9=9 IO10=10 IO11=11 IO12=12
        IO13=13 IO14=14 IO15=15 IO16=16 IO17=17 IO18=18 IO19=19 IO20=20 IO21=21 IO35=35 IO36=36
        IO37=37 IO38=38 IO39=39 IO40=40 IO41=41 IO42=42 IO43=43 IO44=44 IO45=45 IO46=46 IO47=47
        IO48=48 TX=43 RX=44""",
    "S2Mini with ESP32S2-S2FN4R2": """
        A0=3 D0=5 SCK=7 D5=7 MISO=9 D6=9 MOSI=11 D7=11 D8=13 LED=15 D4=16 D3=18 SDA=33 D2=33
        SCL=35 D1=35 TX=43 RX=44""",
    "Seeed Studio XIAO ESP32C3 with ESP32-C3FN4": """
        D0=2 A0=2 D1=3 A1=3 D2=4 A2=4 D3=5 A3=5 D4=6 SDA=6 D5=7 SCL=7 D6=21 TX=21 D7=20 RX=20
        D8=8 SCK=8 D9=9 MISO=9 D10=10 MOSI=10""",
    "Seeed Xiao ESP32-C6 4MB Flash 512KB SRAM with ESP32-C6FH4": """
        D0=0 A0=0 D1=1 A1=1 D2=2 A2=2 D3=21 D4=22 SDA=22 D5=23 SCL=23 D6=16 TX=16 D7=17 RX=17
        D8=19 SCK=19 D9=20 MISO=20 D10=18 MOSI=18 A4=4 A5=5 A6=6 LED=15""",
    "Raspberry Pi Pico with RP2040": """
        GP0=0 GP1=1 GP2=2 GP3=3 GP4=4 GP5=5 GP6=6 GP7=7 GP8=8 GP9=9 GP10=10 GP11=11 GP12=12
        GP13=13 GP14=14 GP15=15 GP16=16 GP17=17 GP18=18 GP19=19 GP20=20 GP21=21 GP22=22 GP25=25
        GP26=26 GP27=27 GP28=28 LED=25""",
    "Seeed XIAO ESP32C3 with ESP32-C3": """
        D0=2 D1=3 D2=4 D3=5 D4=6 D5=7 D6=21 D7=20 D8=8 D9=9 D10=10 A0=2 A1=3 A2=4""",
    "Seeed XIAO ESP32C6 with ESP32-C6": """
        D0=0 D1=1 D2=2 D3=21 D4=22 D5=23 D6=16 D7=17 D8=19 D9=20 D10=18 A0=0 A1=1 A2=2 LED=15""",
    "TinyS3 with ESP32-S3-FN8": """
        I2C_SCL=8 I2C_SDA=9 SPI_MOSI=35 SPI_MISO=37""",
}
BUSES = [
    ("leds", {"sda": "SDA", "scl": "SCL"}),
    ("leds", {"sda": "SDA1", "scl": "SCL1"}),
    ("leds", {"sda": "I2C_SDA", "scl": "I2C_SCL"}),
    ("pixels", {"sck": "SCK", "mosi": "MOSI", "miso": "MISO"}),
    ("pixels", {"sck": "SPI_CLK", "mosi": "SPI_MOSI", "miso": "SPI_MISO"}),
]
# On the DevKit these are the flash chip's own lines. The Feather's module leaves 7 and 8 free.
REFUSED = {
    "Espressif ESP32 DevKitc V4 WROOM-32E with ESP32": {6, 7, 8, 9, 10, 11},
    "Adafruit Feather ESP32 V2 with ESP32": {7, 8},
}


def pins_of(board):
    return {label: int(gpio) for label, gpio in (pin.split("=") for pin in LABELS[board].split())}


def passes(pinmap, board):
    try:
        check(pinmap, detect_mcu(board))
    except ValueError:
        return False
    return True


@pytest.mark.parametrize(
    ("board", "chip", "labels"),
    [(b, chip, bus) for b in LABELS for chip, bus in BUSES if {*bus.values()} <= {*pins_of(b)}],
)
def test_a_labelled_bus_is_accepted_by_number_and_by_name(board, chip, labels):
    numbers = {key: pins_of(board)[label] for key, label in labels.items()}
    assert passes({chip: numbers}, board)
    assert passes({chip: labels}, board)


@pytest.mark.parametrize("board", LABELS)
def test_every_labelled_pin_is_accepted_unless_most_modules_give_it_to_the_flash(board):
    def using(gpio):
        return {"backlight": {"enable": "A", "pwm": "B", "fault": gpio}}

    refused = {gpio for gpio in pins_of(board).values() if not passes(using(gpio), board)}
    assert detect_mcu(board) is not None
    assert refused == REFUSED.get(board, set())
    assert all(passes(using(gpio) | {"trusted_pins": [gpio]}, board) for gpio in refused)


@pytest.mark.parametrize("board", LABELS)
def test_no_label_is_taken_for_the_wrong_gpio(board):
    for label, gpio in pins_of(board).items():
        assert by_spelling(detect_mcu(board), label) in (label, gpio)
