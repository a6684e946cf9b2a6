leds = {"sda": 4, "scl": 5, "reset": 2}
