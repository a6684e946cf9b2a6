from machine import SPI, Pin  # or pass a busio.SPI

from rohm.bd2808 import BD2808

spi = SPI(0, baudrate=4_000_000, sck=Pin(18), mosi=Pin(19), miso=Pin(16))
pixels = BD2808(spi, current_ma=(20, 10, 10), enable=Pin(20))
pixels[0] = (255, 40, 0)
pixels[1] = 0x0020FF
pixels.brightness = 0.5
assert pixels[0] == (255, 40, 0)
# %%
from rohm.bd2808_curve import duty_512ths

assert [duty_512ths(level) for level in (1, 126, 190, 255)] == [1, 126, 256, 512]
# %%
pixels.max_total_ma = 100
pixels.fill(0xFFFFFF)
