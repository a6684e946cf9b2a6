"""Uses each of CircuitPython's buses, and a PWM."""

import busio
import pwmio
from microcontroller import pin

busio.I2C(pin.GPIO7, pin.GPIO6).deinit()
i2c = busio.I2C(pin.GPIO7, pin.GPIO6, frequency=250_000)
i2c.try_lock()
print(i2c.probe(0x50), i2c.probe(0x22))
i2c.writeto(0x50, b"\x70\x5a")
spi = busio.SPI(pin.GPIO26, pin.GPIO27)
spi.try_lock()
spi.configure(baudrate=4_000_000)
spi.write(bytes(range(100)))
print(spi.frequency)
pwm = pwmio.PWMOut(pin.GPIO22, frequency=200, duty_cycle=16384)
