"""The self-test's verdicts, and its way of showing a pattern without losing the picture."""

from micropython import const

from rohm.hal.clock import sleep_us

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

PASS = "pass"
FAIL = "fail"
UNKNOWN = "cannot tell"

_DWELL_US = const(40_000)


class Borrowed:
    """Takes over `shown`, the driver's record of the chip's picture, and some of its settings.

    What the user has drawn and not yet shown is never touched.
    """

    def __init__(self, chip: "Any", shown: bytearray, **settings: "Any") -> None:
        self._chip = chip
        self._shown = shown
        self._picture = bytes(shown)
        self._settings = settings

    def __enter__(self) -> "Borrowed":
        self._swap_settings()
        return self

    def __exit__(self, *_: object) -> None:
        self._swap_settings()
        self._shown[:] = self._picture
        self._chip._restore()

    def show(self, places: "Any", level: int) -> None:
        """Light these places alone."""
        pattern = bytearray(len(self._shown))
        for place in places:
            pattern[place] = level
        self.show_all(pattern)

    def show_all(self, pattern: bytearray) -> None:
        self._shown[:] = pattern
        self._chip._restore()
        sleep_us(_DWELL_US)

    def _swap_settings(self) -> None:
        for name in list(self._settings):
            theirs = getattr(self._chip, name)
            setattr(self._chip, name, self._settings[name])
            self._settings[name] = theirs
