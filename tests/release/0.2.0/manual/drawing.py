matrix.fill(0)
matrix.rect(0, 0, matrix.width, matrix.height, 2)
matrix.line(0, 7, 15, 0, 15)
matrix[3, 2] = 9
matrix.show()
# %%
matrix.load(bytes(x for y in range(8) for x in range(16)))  # a ramp from left to right
matrix.show()
# %%
from rohm import framebuf

rows = bytearray((0b00100000, 0b01110000, 0b11111000, 0b00100000, 0b00100000))
arrow = framebuf.FrameBuffer(rows, 5, 5, framebuf.MONO_HLSB)
palette = framebuf.FrameBuffer(bytearray((0, 15)), 2, 1, framebuf.GS8)  # 0 is dark, 1 is full

matrix.fill(1)
matrix.blit(arrow, 5, 1, 0, palette)  # with a key of 0 the background shows through
matrix.show()
# %%
from rohm import font

reading = "%d°" % 23
matrix.fill(0)
matrix.text(reading, (matrix.width - font.width(reading)) // 2, 1)  # centred
matrix.show()
# %%
import time

from rohm.marquee import Marquee

marquee = Marquee(matrix, "Door open", y=1, dots_per_s=40, repeat=False)
while marquee.step():
    time.sleep(0.01)  # or any other work
# %%
from rohm.mono import Mono

display = Mono(matrix, level=15)
display.fill(0)
display.text("Hi", 0, 0, 1)
display.show()
# %%
from rohm.canvas import Canvas, Tile

canvas = Canvas([Tile(matrix, x=0, y=0, rotation=180, mirror=False)])
canvas.text("Up", 0, 0)
canvas.show()
