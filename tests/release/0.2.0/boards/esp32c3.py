"""ESP32-C3 DevKit. Numbers are GPIO numbers; it has few, so most optional pins are left out."""

mcu = "esp32c3"

# One I2C bus, so the BD7844 stays clear of 0x50..0x57, which the EEPROM may answer.
leds = {"sda": 6, "scl": 7, "address": 0x59}
pixels = {"sck": 4, "mosi": 5, "enable": 3}
matrix = {"sda": 6, "scl": 7, "address": 0x75}
backlight = {"enable": 0, "pwm": 1}
gamma = {"sda": 6, "scl": 7, "address": 0x74, "sel": 10, "eeprom_kbit": 2}
