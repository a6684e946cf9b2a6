"""Runs before a user's subclass: the usual imports, and the buses of the simulated board."""

# ruff: noqa: F401
import asyncio
import time

from machine import I2C, PWM, SPI, Pin

i2c = I2C(0, sda=Pin(4), scl=Pin(5))
gamma_bus = I2C(1, sda=Pin(6), scl=Pin(7))
spi = SPI(0, baudrate=4_000_000, sck=Pin(18), mosi=Pin(19), miso=Pin(16))
