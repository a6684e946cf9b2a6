leds = {"sda": 26, "scl": 27, "address": 0x53, "unused": (14, 15)}
backlight = {"enable": 2, "pwm": 3, "pwm_hz": 1000}
