"""BU16501: a greeting over a dim line."""

from rohm.rig import Rig

matrix = Rig().matrix
matrix.text("Hi!", 2, 0)
matrix.hline(0, 7, matrix.width, 3)
matrix.show()
