"""Where one matrix lies on a canvas, and which way round."""

from micropython import const

from rohm.bu16501 import BU16501
from rohm.checks import choice, integer, refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.loops.routing import Panel

_FARTHEST = const(1023)


class Tile:
    """A matrix, and how its panel is mounted, as the viewer sees it.

    matrix: a `BU16501_I2C` or a `BU16501_SPI`.
    x, y: the top left corner of the area that the panel covers, from 0 to 1023 dots.
    rotation: how far the panel is turned clockwise: 0, 90, 180 or 270 degrees.
    mirror: whether it is mirrored from left to right, before it is turned.

    Its `width` and `height` are those of that area. Raises ValueError for a wrong argument.
    """

    def __init__(
        self, matrix: BU16501, x: int = 0, y: int = 0, rotation: int = 0, mirror: bool = False
    ) -> None:
        if not isinstance(matrix, BU16501):
            raise refuse("matrix", "a BU16501_I2C or BU16501_SPI", matrix)
        self.matrix = matrix
        self.x, self.y, self.rotation, self.mirror = x, y, rotation, mirror
        self._measure()

    def __repr__(self) -> str:
        return "<%s, at (%d, %d), turned %d%s>" % (
            self.matrix._chip_name,
            self.x,
            self.y,
            self.rotation,
            ", mirrored" if self.mirror else "",
        )

    def _measure(self) -> None:
        self.x = integer("x", self.x, 0, _FARTHEST)
        self.y = integer("y", self.y, 0, _FARTHEST)
        self.rotation = 90 * choice("rotation", self.rotation, (0, 90, 180, 270))
        self.mirror = bool(choice("mirror", self.mirror))
        size = self.matrix._columns, self.matrix._rows
        self.width, self.height = (size[1], size[0]) if self.rotation % 180 else size

    def _panel(self, stride: int) -> "Panel":
        """Where the matrix finds its dots in a picture that has `stride` dots a row."""
        matrix, corner = self.matrix, self._place(0, 0, stride)
        right, down = self._place(1, 0, stride) - corner, self._place(0, 1, stride) - corner
        return matrix._registers, corner, right, down, matrix._columns, matrix._rows

    def _check_apart(self, other: "Tile") -> None:
        """Raise ValueError if the two share a chip or a dot."""
        port, other_port = self.matrix._port, other.matrix._port
        if port.turn is other_port.turn and port.address == other_port.address:
            raise ValueError("%s is in two tiles: give each its own chip" % self.matrix._chip_name)
        if (
            -self.width < self.x - other.x < other.width
            and -self.height < self.y - other.y < other.height
        ):
            raise ValueError("%r overlaps %r: change x or y" % (self, other))

    def _place(self, x: int, y: int, stride: int) -> int:
        width, height = self.matrix._columns, self.matrix._rows
        if self.mirror:
            x = width - 1 - x
        for _ in range(self.rotation // 90):
            x, y = height - 1 - y, x
            width, height = height, width
        return (self.y + y) * stride + self.x + x
