"""A made-up program that shows the levels in its data."""

import scenes
from main import leds

leds.load(scenes.read("data/levels.txt"))
