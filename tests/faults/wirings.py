"""Pin maps, each with no more chips than its tests need, and made-up gamma tables."""

import struct

LEDS = {"sda": 4, "scl": 5, "reset": 2}
PIXELS = {"sck": 18, "mosi": 19}
WATCHED_PIXELS = {**PIXELS, "miso": 16, "enable": 20, "fault": 21}
THREE_PIXEL_CHIPS = {**PIXELS, "miso": 16, "addresses": (1, 2, 5)}
I2C_MATRIX = {"sda": 4, "scl": 5, "reset": 3}
CE = 17
SPI_MATRIX = {"sck": 18, "mosi": 19, "ce": CE, "reset": 3}
CLOCKED_TILES = [
    {"sda": 4, "scl": 5, "address": 0x74, "clock": "out"},
    {"sda": 4, "scl": 5, "address": 0x75, "clock": "in", "x": 16},
]
BACKLIGHT = {"enable": 10, "pwm": 12, "fault": 11}
ANALOG_BACKLIGHT = {**BACKLIGHT, "analog": 14}
BARE_GAMMA = {"sda": 6, "scl": 7}
SEL, EN_AR = 8, 13
GAMMA = {**BARE_GAMMA, "sel": SEL, "enable": 9, "reload": EN_AR, "eeprom_kbit": 2}

# No two tables share a byte in any place, so that every mix of them can be told.
OLD = [0x310 + n for n in range(12)]
SPARE = [0x240 + n for n in range(12)]
NEW = [0x170 + n for n in range(12)]


def board(**chips):
    return {"mcu": "rp2", **chips}


def image(bank_a, bank_b):
    return struct.pack(">24H", *bank_a, *bank_b)
