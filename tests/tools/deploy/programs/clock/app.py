"""A made-up program that finds its modules in every way there is."""

import face.hands
from main import leds as imported_leds
from vendored import ZONE

try:
    import settings
except ImportError:
    settings = None

try:
    import numpy
except ImportError:
    numpy = None

TYPE_CHECKING = False
if TYPE_CHECKING:
    import unused  # noqa: F401


def run():
    from alarm_bell import ring

    with open("fonts/small.txt") as font:
        print(ring(), face.hands.HOUR, ZONE, settings.NAME, font.read().strip())
    print(leds, leds is imported_leds)  # noqa: F821


if __name__ == "__main__":
    run()
