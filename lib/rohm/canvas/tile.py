"""Where one matrix lies on a canvas, and which way round."""

from micropython import const

from rohm.bu16501 import _BU16501
from rohm.checks import choice, integer, refuse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_FARTHEST = const(1023)


class Tile:
    """The panel is mirrored left to right, then turned clockwise, then put at `x`, `y`."""

    def __init__(
        self, matrix: _BU16501, x: int = 0, y: int = 0, rotation: int = 0, mirror: bool = False
    ) -> None:
        if not isinstance(matrix, _BU16501):
            raise refuse("matrix", "a BU16501_I2C or BU16501_SPI", matrix)
        self.matrix = matrix
        self.x = integer("x", x, 0, _FARTHEST)
        self.y = integer("y", y, 0, _FARTHEST)
        self.rotation = 90 * choice("rotation", rotation, (0, 90, 180, 270))
        self.mirror = bool(choice("mirror", mirror))
        on_end = self.rotation % 180
        self.width = matrix.height if on_end else matrix.width
        self.height = matrix.width if on_end else matrix.height

    def __repr__(self) -> str:
        return "<%s, at (%d, %d), turned %d%s>" % (
            self.matrix.name,
            self.x,
            self.y,
            self.rotation,
            ", mirrored" if self.mirror else "",
        )

    def _place(self, x: int, y: int, stride: int) -> int:
        """Where the panel's own dot (x, y) is in a picture that has `stride` dots a row."""
        width, height = self.matrix.width, self.matrix.height
        if self.mirror:
            x = width - 1 - x
        for _ in range(self.rotation // 90):
            x, y = height - 1 - y, x
            width, height = height, width
        return (self.y + y) * stride + self.x + x

    def _check_apart(self, other: "Tile") -> None:
        if self._chip() == other._chip():
            raise ValueError("%s is in two tiles: give each its own chip" % self.matrix.name)
        if (
            -self.width < self.x - other.x < other.width
            and -self.height < self.y - other.y < other.height
        ):
            raise ValueError("%r overlaps %r: change x or y" % (self, other))

    def _chip(self) -> "tuple[Any, Any]":
        """The bus object, and the address or the CE pin that picks the chip on it."""
        port = self.matrix._port
        return port.bus, port.address
