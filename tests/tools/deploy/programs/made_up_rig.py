"""Stands in for `rohm.rig` under the real main.py, on a board that has no pins."""


class Rig:
    latest = None
    built = 0

    def __init__(self):
        Rig._latest = self
        Rig.built += 1
        self.leds, self.pixels = f"leds of rig {Rig.built}", None
        self.status = {"leds": "ready: made up"}
        self.notes = ("A made-up note.",)
