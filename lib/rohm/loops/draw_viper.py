"""`rohm.loops.draw` in machine code."""

import micropython


@micropython.viper
def total_draw(rows: object, dacs: object, step: int) -> int:
    total = 0
    for color in range(3):
        duty = 0
        for row in rows:
            size = int(len(row))
            levels = ptr8(row)
            output = color
            while output < size:
                level = (levels[output] * step) >> 8
                if level < 190:
                    duty += level if level < 127 else 2 * level - 126
                else:
                    duty += 4 * level - 504 if level < 255 else 512
                output += 3
        total += duty * (int(dacs[color]) + 1)
    return total
