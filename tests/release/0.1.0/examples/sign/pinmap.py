"""Two matrices side by side on one bus, the right one mounted upside down. Pins are a Pico's."""

matrix = [
    {"sda": 4, "scl": 5, "address": 0x74},
    {"sda": 4, "scl": 5, "address": 0x75, "x": 16, "rotation": 180},
]
