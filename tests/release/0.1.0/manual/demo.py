import time

for step in range(8):
    pixels[step] = (255, 30 * step, 0)
    backlight.brightness = step / 7
    time.sleep(0.1)
