"""A made-up board with lists, names, a one-way bus, a shared clock and an odd slot."""

mcu = "rp2"

leds = [
    {"sda": "GP4", "scl": "GP5", "address": 0x59, "reset": 2, "unused": (3, 14, 15)},
    {"sda": 4, "scl": 5, "address": 0x5A, "reset": 2},
    {"sda": 0, "scl": 1, "acknowledge": False},
]
pixels = [
    {"sck": 18, "mosi": 19, "miso": 16, "addresses": (0, 37), "pixel_order": "GRB", "fault": 21},
    {"sck": 18, "mosi": 19, "addresses": (2,), "riset_kohm": 100, "enable": "D5"},
]
matrix = [
    {"sda": 4, "scl": 5, "address": 0x75, "clock": "out", "x": 5},
    {"sck": 18, "mosi": 19, "ce": 17, "clock": "in", "width": 5, "height": 7, "sync": "low"},
]
backlight = {"enable": 10, "pwm": 25}
gamma = {"sda": 4, "scl": 5, "vrefin": 3.0, "vcc": 13.5, "eeprom_kbit": 2, "eeprom_slot": 3}
