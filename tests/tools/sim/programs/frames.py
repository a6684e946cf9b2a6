"""Every hardware call that a driver may make for a frame."""

import gc
import time

import micropython
from machine import I2C, PWM, SPI, Pin

i2c, spi, pin = I2C(1), SPI(1, sck=Pin(26), mosi=Pin(27), miso=None), Pin(22, Pin.OUT)
pwm, view = PWM(Pin(0), freq=1000, duty_u16=0), memoryview(bytearray(4))[:1]


def frames(count):
    for frame in range(count):
        i2c.writeto(0x50, view)
        i2c.readfrom_mem_into(0x50, 0, view)
        spi.init(baudrate=500_000)
        spi.write(view)
        pin.value(frame & 1)
        pwm.duty_u16(frame)
        time.sleep_us(time.ticks_diff(time.ticks_ms(), 0) & 7)


def locked(count):
    micropython.heap_lock()
    frames(count)


def used():
    gc.collect()
    return gc.mem_alloc()
