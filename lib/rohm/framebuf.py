"""`from rohm import framebuf` gives sprites and palettes that `blit` takes on every runtime."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.portable_framebuf import *  # noqa: F403
else:
    try:
        from framebuf import *  # noqa: F403
    except ImportError:
        from rohm.portable_framebuf import *  # noqa: F403
