leds = {"sda": "SDA", "scl": "SCL", "reset": "D5"}
