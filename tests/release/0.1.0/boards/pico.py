"""Raspberry Pi Pico, Pico W and Pico 2. Numbers are GP numbers."""

mcu = "rp2"

leds = {"sda": 4, "scl": 5, "address": 0x50, "reset": 2}
pixels = {"sck": 18, "mosi": 19, "miso": 16, "enable": 20, "fault": 21}
matrix = {"sda": 4, "scl": 5, "address": 0x74, "reset": 3}
backlight = {"enable": 10, "pwm": 12, "fault": 11, "analog": 14}
# A bus of its own: the chip takes 4.5 V at most, and its EEPROM shares the BD7844's addresses.
gamma = {"sda": 6, "scl": 7, "address": 0x74, "sel": 8, "enable": 9, "reload": 13, "eeprom_kbit": 2}
