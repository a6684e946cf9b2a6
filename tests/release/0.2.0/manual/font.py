import cyrillic

matrix.text("мир", 0, 0, font=cyrillic)
dots = font.width("мир", cyrillic)
marquee = Marquee(matrix, "Привет, мир", font=cyrillic)
