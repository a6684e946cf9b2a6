"""ESP32-S3. Numbers are GPIO numbers."""

mcu = "esp32s3"

leds = {"sda": 8, "scl": 9, "address": 0x50, "reset": 1}
pixels = {"sck": 12, "mosi": 11, "miso": 13, "enable": 10, "fault": 14}
matrix = {"sda": 8, "scl": 9, "address": 0x74, "reset": 2}
backlight = {"enable": 4, "pwm": 5, "fault": 6, "analog": 7}
# A bus of its own: the chip takes 4.5 V at most, and its EEPROM shares the BD7844's addresses.
gamma = {
    "sda": 17,
    "scl": 18,
    "address": 0x74,
    "sel": 15,
    "enable": 16,
    "reload": 21,
    "eeprom_kbit": 2,
}
