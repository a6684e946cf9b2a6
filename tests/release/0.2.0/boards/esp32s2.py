"""ESP32-S2 DevKit and Saola. Numbers are GPIO numbers."""

mcu = "esp32s2"

leds = {"sda": 8, "scl": 9, "address": 0x50, "reset": 1}
pixels = {"sck": 12, "mosi": 11, "miso": 13, "enable": 10, "fault": 14}
matrix = {"sda": 8, "scl": 9, "address": 0x74, "reset": 2}
backlight = {"enable": 4, "pwm": 5, "fault": 6}
# A bus of its own: the chip takes 4.5 V at most, and its EEPROM shares the BD7844's addresses.
gamma = {
    "sda": 33,
    "scl": 34,
    "address": 0x74,
    "sel": 35,
    "enable": 36,
    "reload": 37,
    "eeprom_kbit": 2,
}
