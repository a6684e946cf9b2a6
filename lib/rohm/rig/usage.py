"""What `usage()` prints at the REPL."""

TEXT = """\
leds       leds[3] = 200                  16 levels, 0..255
pixels     pixels[0] = (255, 40, 0)       as a NeoPixel strip
matrix     matrix.text("Hi", 0, 0); matrix.show()
backlight  backlight.brightness = 0.3     0..1
gamma      gamma.read("A")                12 codes, OUT0 first
rig        rig.poll()                     restores chips, names new faults
selftest   selftest()                     checks a newly soldered board"""
