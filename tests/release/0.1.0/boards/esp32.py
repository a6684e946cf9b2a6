"""ESP32 (WROOM and WROVER). Numbers are GPIO numbers; no output is left for the RESETB pins."""

mcu = "esp32"

leds = {"sda": 21, "scl": 22, "address": 0x50}
pixels = {"sck": 18, "mosi": 23, "miso": 34, "enable": 19, "fault": 35}
matrix = {"sda": 21, "scl": 22, "address": 0x74}
backlight = {"enable": 4, "pwm": 27, "fault": 39, "analog": 13}
# A bus of its own: the chip takes 4.5 V at most, and its EEPROM shares the BD7844's addresses.
gamma = {
    "sda": 25,
    "scl": 26,
    "address": 0x74,
    "sel": 32,
    "enable": 33,
    "reload": 14,
    "eeprom_kbit": 2,
}
