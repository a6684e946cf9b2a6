"""The self-test of a matrix or a canvas: a column and then a row walk across each panel."""

from micropython import const

from rohm.hal.clock import sleep_us
from rohm.selftest.support import DWELL_US

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.bu16501 import BU16501
    from rohm.canvas import Canvas


def check_matrix(matrix: "BU16501 | Canvas") -> "tuple[str, str]":
    """Return the verdict and its reason."""
    chips = [chip for chip in getattr(matrix, "_matrices", [matrix]) if not chip._is_closed]
    if not chips:
        return "cannot tell", "closed by deinit()"
    # A canvas lists a clock leader first, which stays awake for its followers.
    with _Borrowed(chips[0]) as first:
        first.walk()
        for chip in chips[1:]:
            with _Borrowed(chip) as other:
                other.walk()
    return "cannot tell", "it cannot be read; a column and then a row should have walked across"


class _Borrowed:
    """Gives a chip its picture and settings back at the end. Unshown drawing is never touched."""

    def __init__(self, chip: "BU16501") -> None:
        self._chip = chip
        self._picture = bytes(chip._registers)
        self._settings = chip._dim_step, chip._enabled, chip._standby

    def __enter__(self) -> "_Borrowed":
        return self

    def __exit__(self, *_: object) -> None:
        self._show(self._picture, self._settings)

    def walk(self) -> None:
        width, height = self._chip._columns, self._chip._rows
        for x in range(width):
            self._light([(x, y) for y in range(height)])
        for y in range(height):
            self._light([(x, y) for x in range(width)])
        self._light([])

    def _light(self, dots: "list[tuple[int, int]]") -> None:
        pattern = bytearray(len(self._picture))
        for x, y in dots:
            pattern[4 * x + y // 2] |= 8 << (4 * (y & 1))
        self._show(bytes(pattern), (self._chip._STEPS, True, False))
        sleep_us(DWELL_US)

    def _show(self, pattern: bytes, settings: "tuple[int, bool, bool]") -> None:
        chip = self._chip

        def job() -> None:
            chip._registers[:] = pattern
            chip._dim_step, chip._enabled, chip._standby = settings
            chip._restore()

        chip._turn.run(job)
