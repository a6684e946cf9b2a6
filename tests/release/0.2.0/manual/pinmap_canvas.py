matrix = [
    {"sda": 4, "scl": 5, "address": 0x74},
    {"sda": 4, "scl": 5, "address": 0x75, "x": 16, "rotation": 180},
    {"sck": 18, "mosi": 19, "ce": 17, "x": 32, "rotation": 90, "width": 8},
]
