"""Counts presses and follows a knob for ever, in whichever Python this is."""

try:
    from machine import ADC, Pin
except ImportError:
    import analogio
    import board
    import digitalio

    button, knob = digitalio.DigitalInOut(board.GP15), analogio.AnalogIn(board.A0)
    button.switch_to_input(digitalio.Pull.UP)
    is_up, read = (lambda: button.value), (lambda: knob.value)
else:
    is_up, read = Pin(15, Pin.IN, Pin.PULL_UP).value, ADC(Pin(26)).read_u16

presses, was_up = 0, True
while True:
    up = is_up()
    presses += was_up and not up
    was_up, reading = up, read()
