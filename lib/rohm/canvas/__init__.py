"""Several BU16501 matrices that are drawn on, shown and dimmed as one.

Every call changes what is wanted, marks the matrices that it concerns as pending, and then
brings those up to date. Whatever a failure or Ctrl-C cuts short is thus done by the next call.
"""

from array import array
from struct import pack_into

from micropython import const

from rohm.bu16501 import _BU16501
from rohm.canvas.tile import Tile as Tile
from rohm.checks import choice, integer, refuse
from rohm.dimmable import Dimmable
from rohm.surface import Surface

try:
    from rohm.canvas.routing_viper import blank_copy, route
except (ImportError, SyntaxError, ValueError):  # no viper here, or built for another processor
    from rohm.canvas.routing import blank_copy, route

_CLKIN = const(0x01)
_CLKOUT = const(0x02)
_MOST_TILES = const(511)  # a route has 16 bits
_PENDING = b"\x01"


class Canvas(Surface, Dimmable):
    """Takes the matrices over: from here on, draw on, set and close only the canvas."""

    _STEPS = _BU16501._STEPS

    def __init__(self, tiles: "list[Tile] | tuple[Tile, ...]") -> None:
        self.tiles = tiles = _checked(tiles)
        super().__init__(
            max([tile.x + tile.width for tile in tiles]),
            max([tile.y + tile.height for tile in tiles]),
        )
        self.name = "Canvas of %d BU16501" % len(tiles)
        first = tiles[0].matrix
        self._step, self._brightness = first._step, first._brightness
        self._enabled, self._standby = first._enabled, first._standby

        # A chip that gives the clock starts before those that take it, and stops after them.
        in_order = [tile for tile in tiles if tile.matrix._clock & _CLKOUT]
        in_order += [tile for tile in tiles if tile not in in_order]
        self._matrices = [tile.matrix for tile in in_order]
        self._patterns = [matrix._pattern for matrix in self._matrices]
        self._pending = bytearray(len(tiles))
        self._mark_all()
        self._routes = _routes(in_order, self.width, self.height)
        self._forget_pictures()

    @property
    def enabled(self) -> bool:
        """Whether the picture is lit. It is kept, and can be changed, either way."""
        return self._enabled

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self.check_open()
        self._enabled = bool(choice("enabled", enabled))
        self._mark_all()
        self._send()

    @property
    def standby(self) -> bool:
        """Dark with the oscillators stopped. What is shown meanwhile appears on waking."""
        return self._standby

    @standby.setter
    def standby(self, standby: bool) -> None:
        self.check_open()
        self._standby = bool(choice("standby", standby))
        self._mark_all()
        self._send()

    def show(self) -> None:
        """Send what changed. If a matrix fails, its error is raised once the others are done."""
        self.check_open()
        route(self._dots, self._copy, self._routes, self._patterns, self._pending)
        self._send()

    def refresh(self) -> None:
        """Send the whole picture and the settings."""
        self._doubt_all()
        self._forget_pictures()
        self.show()

    def poll(self) -> "tuple[str, ...]":
        """Send again what was last shown. The chips have no way to report a fault."""
        self._doubt_all()
        self._send()
        return ()

    def clear(self) -> None:
        """Blank the picture at once, with one register write a matrix."""
        self.fill(0)
        route(self._dots, self._copy, self._routes, self._patterns, self._pending)
        self._mark_all()
        self._send(clear=True)

    def _dim(self, step: int, brightness: "float | None") -> None:
        self.check_open()
        if step != self._step:
            self._mark_all()
        self._step = step
        self._brightness = brightness
        self._send()

    def _forget_pictures(self) -> None:
        self._copy = blank_copy(len(self._dots))  # the picture as the matrices have it
        for matrix in self._matrices:
            # Its own dots stay blank, so that its show() packs nothing over what is routed.
            for buffer in matrix._dots, matrix._packed, matrix._pattern:
                pack_into("%ds" % len(buffer), buffer, 0, b"")

    def _mark_all(self) -> None:
        self._settled = False  # whether every matrix has the settings
        for index in range(len(self._pending)):
            self._pending[index] = 1

    def _doubt_all(self) -> None:
        self.check_open()
        self._mark_all()
        for matrix in self._matrices:
            matrix._synced = False

    def _send(self, clear: bool = False) -> None:
        pending = self._pending
        failure = None
        clock_in_doubt = False
        index = len(pending) if self._standby else -1
        while True:
            if self._standby:
                index = pending.rfind(_PENDING, 0, index)
            else:
                index = pending.find(_PENDING, index + 1)
            if index < 0:
                break
            matrix = self._matrices[index]
            try:
                if clock_in_doubt and matrix._clock & _CLKIN:
                    if clear or not (self._enabled and self._step):
                        matrix.standby = True  # the one way to go dark that needs no clock
                    continue
                if self._settled:
                    matrix.show()
                else:
                    self._settle(matrix, clear)
                pending[index] = 0
            except (OSError, ValueError) as error:
                self._settled = False
                failure = failure or error
                clock_in_doubt |= matrix._clock & _CLKOUT != 0
        if failure:
            raise failure
        self._settled = True

    def _settle(self, matrix: _BU16501, clear: bool) -> None:
        """Waking comes after the other settings, so that the old ones never show."""
        if self._standby and not matrix._standby:
            matrix.standby = True
        if self._standby and matrix.closed:
            return
        if clear:
            matrix.clear()
        if matrix._step != self._step:
            matrix._dim(self._step, self._brightness)
        if matrix._enabled != self._enabled:
            matrix.enabled = self._enabled
        matrix.show()
        if matrix._standby != self._standby:
            matrix.standby = False

    def _state(self) -> str:
        state = "standby" if self._standby else "on" if self._enabled else "off"
        return "%dx%d, %s" % (self.width, self.height, state)

    def _park(self) -> None:
        self.standby = True
        for matrix in self._matrices:
            matrix.closed = True


def _checked(given: "list[Tile] | tuple[Tile, ...]") -> "tuple[Tile, ...]":
    try:
        tiles = tuple(given)
    except TypeError:
        raise refuse("tiles", "a list of Tile objects", given)
    integer("the number of tiles", len(tiles), 1, _MOST_TILES)
    for index, tile in enumerate(tiles):
        if not isinstance(tile, Tile):
            raise refuse("tiles[%d]" % index, "a Tile(matrix, x, y)", tile)
        tile.matrix.check_open()
        for other in tiles[:index]:
            tile._check_apart(other)
    return tiles


def _routes(tiles: "list[Tile]", width: int, height: int) -> "array[int]":
    """For each dot of the canvas, where it goes: see `rohm.canvas.routing.route`."""
    routes = array("H", bytes(2 * width * height))
    for index, tile in enumerate(tiles):
        step = tile._place(1, 0, width) - tile._place(0, 0, width)
        for y in range(tile.matrix.height):
            start = tile._place(0, y, width)
            for x in range(tile.matrix.width):
                routes[start + x * step] = (index + 1) << 7 | 8 * x + y
    return routes
