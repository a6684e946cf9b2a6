leds[3] = 200
pixels[0] = (255, 40, 0)
matrix.text("Hi", 0, 0, 15)
matrix.show()
backlight.brightness = 0.3
