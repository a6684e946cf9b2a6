"""The demo's picture of a board, for host code of a user's own."""

from rohm_tools.picture.panels import Picture
from rohm_tools.picture.scene import observe
from rohm_tools.sim import Board


def picture(board: Board) -> Picture:
    """A rich renderable of what the board shows now."""
    return Picture(observe(board))
