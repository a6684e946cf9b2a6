import json
import time

import binary_face
from boot import online
from machine import RTC
from main import leds

with open("/config.json") as file:
    config = json.load(file)
RTC().datetime(tuple(config["starts_at"]))

while True:
    leds[:] = binary_face.levels(time.localtime(), config["level"])
    leds[15] = 255 if online else 1
    time.sleep(0.1)
