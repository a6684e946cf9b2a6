"""A made-up board with more buffers, gates and shifted pins than one package of each holds."""

mcu = "esp32s3"

_FREE = (0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x59, 0x5A, 0x5C, 0x5D, 0x5E, 0x5F)
leds = [
    *({"sda": 1, "scl": 2, "address": address, "reset": 38 + address % 5} for address in _FREE),
    *({"sda": 4, "scl": 5, "address": address} for address in _FREE[:3]),
    {"sda": 6, "scl": 7, "acknowledge": False, "reset": 8},
    {"sda": 9, "scl": 10, "acknowledge": False, "reset": 14},
]
pixels = {"sck": 12, "mosi": 11, "miso": 13, "addresses": range(1, 11)}
matrix = {"sda": 1, "scl": 2}
