"""The thermostat's chips, on one of a Pico's I2C buses. The two BD7844 become one bar of 32."""

mcu = "rp2"

leds = [{"sda": 4, "scl": 5, "address": 0x50}, {"sda": 4, "scl": 5, "address": 0x51}]
matrix = {"sda": 4, "scl": 5, "address": 0x74}
