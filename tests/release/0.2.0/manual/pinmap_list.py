leds = [
    {"sda": 4, "scl": 5, "address": 0x50},
    {"sda": 4, "scl": 5, "address": 0x51},
]
trusted_pins = [5, 7, 8]
