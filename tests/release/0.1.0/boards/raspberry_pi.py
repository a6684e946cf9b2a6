"""Raspberry Pi under Blinka. Numbers are BCM numbers; all the I2C chips share its one bus."""

mcu = "raspberry_pi"

# Clear of 0x50..0x57, which the EEPROM may answer.
leds = {"sda": 2, "scl": 3, "address": 0x59, "reset": 17}
pixels = {"sck": 11, "mosi": 10, "miso": 9, "enable": 25, "fault": 24}
matrix = {"sda": 2, "scl": 3, "address": 0x75, "reset": 27}
# No ABC: Blinka's PWM is made in software, too slowly to filter.
backlight = {"enable": 23, "pwm": 18, "fault": 22}
gamma = {"sda": 2, "scl": 3, "address": 0x74, "sel": 16, "enable": 5, "reload": 6, "eeprom_kbit": 2}
