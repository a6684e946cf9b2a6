"""Several BU16501 matrices that are drawn on, shown and dimmed as one.

Every job marks the matrices that it concerns as pending, and then brings those up to date. So
whatever a failure or Ctrl-C cuts short is done by the next job, and no other chip is sent to again.
"""

from micropython import const

from rohm.canvas.tile import Tile as Tile
from rohm.checks import integer, refuse
from rohm.sharing import join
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

    from rohm.bu16501 import BU16501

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
        join([tile.matrix for tile in tiles])  # so that chips on different buses keep their order
        super().__init__(
            "Canvas of %d BU16501" % len(tiles),
            first._turn,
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
        in_order = [tile for tile in tiles if tile.matrix._clock == "out"]
        in_order += [tile for tile in tiles if tile not in in_order]
        self._matrices = [tile.matrix for tile in in_order]
        self._panels = [tile._panel(self._columns) for tile in in_order]
        self._copy = bytearray(self._dots)  # the picture as the matrices have it
        self._plan = plan(self._copy, self._panels)
        self._pending = bytearray(len(tiles))
        self._owed = bytearray(len(tiles))
        self._mark_all(_SETTINGS)
        self._take()

    def _show(self) -> None:
        route(self._dots, self._copy, self._plan, self._pending)
        self._send()

    def _take(self) -> None:
        """All of the picture, to undo any drawing on a matrix itself."""
        route(self._dots, self._copy, self._plan, self._pending)
        for matrix in self._matrices:
            matrix._raw.fill(0)
            matrix._repack()
        for pattern, corner, right, down, width, height in self._panels:
            pack(self._copy, pattern, corner, right, down, width, height)

    def _refresh(self) -> None:
        self._take()
        self._restore()

    def _restore(self) -> None:
        self._mark_all(_SETTINGS | _EVERYTHING)
        self._asleep = self._standby
        self._send()

    def _clear(self) -> None:
        route(self._dots, self._copy, self._plan, self._pending)
        self._mark_all(_SETTINGS | _CLEARING)
        self._send()

    def _dim(self) -> None:
        self._turn.run(self._switch_job)

    def _switch(self) -> None:
        self._mark_all(_SETTINGS)
        self._send()

    def _shut_down(self) -> None:
        Surface._shut_down(self)
        for matrix in self._matrices:
            matrix._is_closed = True  # it is in standby already
            matrix._close()

    def _mark_all(self, owed: int) -> None:
        for index in range(len(self._pending)):
            self._owed[index] |= owed
            self._pending[index] = 1

    def _send(self) -> None:
        """Serve the pending matrices. The first error is raised once the others are done."""
        while not self._is_closed:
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
        if owed & _SETTINGS and not matrix._is_closed:
            self._give_settings(matrix, self._asleep)
        if matrix._is_closed:
            pass
        elif owed & _EVERYTHING:
            matrix._restore()
        elif owed & _CLEARING:
            matrix._wipe()
        else:
            matrix._show()
        self._owed[index] = self._pending[index] = 0

    def _give_settings(self, matrix: "BU16501", standby: bool) -> None:
        """What this leaves unsent goes with the matrix's next update."""
        enabled = self._enabled
        if standby != matrix._standby or enabled != matrix._enabled:
            if enabled or standby != matrix._standby:
                matrix._synced = False
            matrix._enabled, matrix._standby = enabled, standby
            if matrix._synced:
                matrix._switch()
        matrix._dim_step, matrix._brightness = self._dim_step, self._brightness
        if matrix._synced:
            matrix._send_step()

    def _serve_the_others(self, failed: int) -> None:
        clock_in_doubt = self._matrices[failed]._clock == "out"
        others = range(failed - 1, -1, -1) if self._asleep else range(failed + 1, len(self._owed))
        for index in [index for index in others if self._pending[index]]:
            matrix = self._matrices[index]
            try:
                if not (clock_in_doubt and matrix._clock == "in"):
                    self._serve(index)
                elif self._owed[index] & _CLEARING or not (self._enabled and self._dim_step):
                    # Standby is the one way to go dark that needs no clock.
                    self._owed[index] |= _SETTINGS
                    self._give_settings(matrix, True)
                    matrix._show()
            except OSError:
                clock_in_doubt |= matrix._clock == "out"


def _checked(given: "Iterable[Tile]") -> "tuple[Tile, ...]":
    try:
        tiles = tuple(given)
    except TypeError:
        raise refuse("tiles", "a list of Tile objects", given)
    integer("the number of tiles", len(tiles), 1, _MOST_TILES)
    for index, tile in enumerate(tiles):
        if not isinstance(tile, Tile):
            raise refuse("tiles[%d]" % index, "a Tile(matrix, x, y)", tile)
        tile.matrix._check_open()
        tile._measure()  # again, since its attributes can be set
        for other in tiles[:index]:
            tile._check_apart(other)
    return tiles
