"""Several BU16501 matrices that are drawn on, shown and dimmed as one.

Every job marks the matrices that it concerns as pending, and then brings those up to date. So
whatever a failure or Ctrl-C cuts short is done by the next job, and no other chip is sent to again.
"""

from micropython import const

from rohm.canvas.tile import Tile as Tile
from rohm.checks import integer, refuse
from rohm.surface import Surface

try:
    from rohm.loops.pattern_viper import pack
    from rohm.loops.routing_viper import plan, route
except Exception:
    from rohm.loops.pattern import pack
    from rohm.loops.routing import plan, route

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable

_MOST_TILES = const(511)  # a dot's way to its matrix has 16 bits
_PENDING = b"\x01"

# What a pending matrix may be owed, besides the changes in its picture.
_SETTINGS = const(1)
_CLEARING = const(2)
_EVERYTHING = const(4)


class Canvas(Surface):
    """One picture, from (0, 0) to the farthest tile. It starts blank.

    It takes the matrices over: from here on, draw on, set and close only the canvas. If a matrix
    fails, the others are still served, and then its BusError is raised.

    tiles: a `Tile` for each matrix, in any order and on any buses.
    brightness: from 0 to 1. None takes the first tile's, as `enabled` and `standby` do.
    auto_write: whether every drawing call shows the picture. If not, drawing waits for `show()`.

    Raises ValueError for a wrong argument, an overlap, or one chip in two tiles.
    """

    def __init__(
        self,
        tiles: "Iterable[Tile]",
        *,
        brightness: "float | None" = None,
        auto_write: bool = False,
    ) -> None:
        tiles = _checked(tiles)
        first = tiles[0].matrix
        for tile in tiles:  # so that chips on different buses keep their order
            first.port.turn.join(tile.matrix.port.turn)
        super().__init__(
            "Canvas of %d BU16501" % len(tiles),
            first.port.turn,
            max([tile.x + tile.width for tile in tiles]),
            max([tile.y + tile.height for tile in tiles]),
            first.brightness if brightness is None else brightness,
            auto_write,
        )
        self.tiles = tiles
        """The tiles, as they were given."""
        self._enabled = first.enabled
        self._standby = self._asleep = first.standby  # as it is set, and as the jobs have taken it

        # A clock leader starts before its followers, and stops after them.
        in_order = [tile for tile in tiles if tile.matrix.clock == "out"]
        in_order += [tile for tile in tiles if tile not in in_order]
        self._matrices = [tile.matrix for tile in in_order]
        self._panels = [tile.panel(self.width) for tile in in_order]
        self._copy = bytearray(self.dots)  # the picture as the matrices have it
        self._plan = plan(self._copy, self._panels)
        self._pending = bytearray(len(tiles))
        self._owed = bytearray(len(tiles))
        self._bind("fill", "load", "poll", "scroll", "text", "check_open")
        self._bind("_as_bytes", "_mark_all", "_send", "_serve")
        self._mark_all(_SETTINGS)
        self._take()

    def _show(self) -> None:
        route(self.dots, self._copy, self._plan, self._pending)
        self._send()

    def _take(self) -> None:
        """All of the picture, to undo any drawing on a matrix itself."""
        route(self.dots, self._copy, self._plan, self._pending)
        for matrix in self._matrices:
            matrix.raw.fill(0)
            matrix.repack()
        for pattern, corner, right, down, width, height in self._panels:
            pack(self._copy, pattern, corner, right, down, width, height)

    def _restore(self) -> None:
        self._mark_all(_SETTINGS | _EVERYTHING)
        if self._asleep != self._standby:
            self._asleep = not self._asleep
        self._send()

    def _clear(self) -> None:
        route(self.dots, self._copy, self._plan, self._pending)
        self._mark_all(_SETTINGS | _CLEARING)
        self._send()

    def _dim(self) -> None:
        self._turn.run(self._switch)

    def _switch(self) -> None:
        self._mark_all(_SETTINGS)
        self._send()

    def _park(self) -> None:
        Surface._park(self)
        for matrix in self._matrices:
            matrix.closed = True  # it is in standby already
            matrix._close()

    def _mark_all(self, owed: int) -> None:
        for index in range(len(self._pending)):
            self._owed[index] |= owed
            self._pending[index] = 1

    def _send(self) -> None:
        """Serve the pending matrices. The first error is raised once the others are done."""
        while not self.closed:
            index = self._pending.rfind(_PENDING) if self._asleep else self._pending.find(_PENDING)
            if index < 0:
                break
            try:
                self._serve(index)
            except OSError:
                self._serve_the_others(index)
                raise

    def _serve(self, index: int) -> None:
        matrix, owed = self._matrices[index], self._owed[index]
        if owed & _SETTINGS and not matrix.closed:
            matrix.adopt(self.step, self._brightness, self._enabled, self._asleep)
        if matrix.closed:
            pass
        elif owed & _EVERYTHING:
            matrix.restore()
        elif owed & _CLEARING:
            matrix.wipe()
        else:
            matrix.update()
        self._owed[index] = self._pending[index] = 0

    def _serve_the_others(self, failed: int) -> None:
        clock_in_doubt = self._matrices[failed].clock == "out"
        others = range(failed - 1, -1, -1) if self._asleep else range(failed + 1, len(self.tiles))
        for index in [index for index in others if self._pending[index]]:
            matrix = self._matrices[index]
            try:
                if not (clock_in_doubt and matrix.clock == "in"):
                    self._serve(index)
                elif self._owed[index] & _CLEARING or not (self._enabled and self.step):
                    # Standby is the one way to go dark that needs no clock.
                    self._owed[index] |= _SETTINGS
                    matrix.adopt(self.step, self._brightness, self._enabled, True)
                    matrix.update()
            except OSError:
                clock_in_doubt |= matrix.clock == "out"


def _checked(given: "Iterable[Tile]") -> "tuple[Tile, ...]":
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
            tile.check_apart(other)
    return tiles
