"""Build the chips that the pin map lists, and leave them at the REPL."""

from rohm.pinmap import CHIPS
from rohm.rig import Rig


def selftest() -> None:
    """Check each chip, and say what is likely to be wrong."""
    from rohm.selftest import selftest

    selftest(globals().get("rig") or Rig())  # with no rig, this says what is wrong with the map


def usage() -> None:
    """List the names that are here, with an example of each."""
    examples = [(name, chip.usage) for name, chip in CHIPS.items()] + [
        ("rig", "rig.poll()                     restores chips, names new faults"),
        ("selftest", "selftest()                     checks a newly soldered board"),
    ]
    for name, example in examples:
        if globals().get(name) is not None:
            print("%-10s %s" % (name, example))


try:
    rig = Rig()
except (ValueError, OSError) as error:
    leds = pixels = matrix = backlight = gamma = None
    print("No chip was started:", error)
else:
    leds, pixels, matrix, backlight, gamma = (getattr(rig, name) for name in CHIPS)
    for _name in CHIPS:
        if _name in rig.status:
            print("%-10s %s" % (_name, rig.status[_name]))
