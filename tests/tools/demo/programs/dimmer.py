"""A button copies a knob's setting to the first LED. It leaves only a callback running."""

from machine import ADC, Pin
from main import leds

knob, lamp = ADC(26), Pin("LED", Pin.OUT)


def copy(_):
    leds[0] = knob.read_u16() >> 8
    lamp.toggle()
    print(f"pressed at {knob.read_u16() * 3.3 / 65535:.1f} V")


Pin(15, Pin.IN, Pin.PULL_UP).irq(copy, Pin.IRQ_FALLING)
