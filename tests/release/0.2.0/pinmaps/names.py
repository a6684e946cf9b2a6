"""A made-up board whose pins go by the names that spell a number."""

leds = {"sda": "GP4", "scl": "GPIO5", "reset": "GP2"}
backlight = {"enable": "GP10", "pwm": 12}
