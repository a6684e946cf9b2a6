leds = {"sda": 0, "scl": 1}
