"""MicroPython's `framebuf`, or a portable one, for the sprites and palettes that `blit` takes.

Every runtime has `FrameBuffer`, and the formats `MONO_VLSB`, `MONO_HLSB`, `MONO_HMSB`, `GS2_HMSB`,
`GS4_HMSB` and `GS8`.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.portable_framebuf import *  # noqa: F403
else:
    try:
        from framebuf import *  # noqa: F403
    except ImportError:
        from rohm.portable_framebuf import *  # noqa: F403
