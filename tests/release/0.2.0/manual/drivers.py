from machine import Timer


def blink(_timer):
    leds[15] = 0 if leds[15] else 255


timer = Timer(-1, freq=2, callback=blink)  # use Timer(0) on an ESP32
leds[0] = 40
timer.deinit()
