np = pixels
np.auto_write = False
np[0] = (255, 127.5, 0)  # a float is truncated
np[1:3] = b"\x00\x00\xff\xff\xff\xff"  # a slice also takes flat red, green and blue
np.write()  # the same as show()
assert np[0:3] == [(255, 127, 0), (0, 0, 255), (255, 255, 255)]
# %%
pca = leds
pca.frequency = 60
pca.channels[0].duty_cycle = 0x7FFF
