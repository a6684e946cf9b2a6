pixels[0] = (255, 0, 0)  # the first LED turns red
pixels.fill((0, 0, 255))  # they all turn blue
pixels.brightness = 0.2
