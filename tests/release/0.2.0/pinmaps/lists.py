"""A made-up board with a list of each kind, and the keys that 0.2.0 added."""

mcu = "rp2"
trusted_pins = [23]

leds = [
    {"sda": 4, "scl": 5, "address": 0x50, "reset": 2, "brightness": 0.5},
    {"sda": 4, "scl": 5, "address": 0x51, "reset": 2, "unused": (15,)},
]
pixels = [
    {"sck": 18, "mosi": 19, "miso": 16, "enable": 20, "addresses": (1,), "max_total_ma": 100},
    {"sck": 18, "mosi": 19, "miso": 16, "enable": 20, "addresses": (2,), "current_ma": 10},
]
matrix = [
    {"sda": 4, "scl": 5, "address": 0x74, "brightness": 0.25},
    {"sck": 26, "mosi": 27, "ce": 23, "shared": True, "x": 16, "y": 0, "rotation": 180, "mirror": True},
]
backlight = {"enable": 10, "pwm": 12, "fault": 11, "on_fault": "report", "brightness": 0.5}
gamma = {"sda": 6, "scl": 7, "sel": 8, "enable": 9, "reload": 13, "eeprom_kbit": 2}
