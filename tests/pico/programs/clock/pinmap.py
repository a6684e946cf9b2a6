mcu = "rp2"
leds = {"sda": 4, "scl": 5}
