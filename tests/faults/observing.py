"""What the models show, as plain values that can be compared."""


def state(board):
    """Every picture and setting on a board."""
    found = {}
    if leds := board.leds:
        found["leds"] = leds.levels, leds.pwm_hz, leds.all_call
    if board.pixels:
        found["pixels"] = [(c.levels, c.duties, c.currents_ma, c.immediate) for c in board.pixels]
    if board.matrices:
        found["matrix"] = [
            (chip.levels, chip.duty, chip.oscillating, chip.in_pattern_map)
            for chip in board.matrices
        ]
    if board.backlight:
        found["backlight"] = board.backlight.average_ma
    if gamma := board.gamma:
        found["gamma"] = gamma.volts, list(gamma.banks["A"]), list(gamma.banks["B"])
    if board.eeprom:
        found["eeprom"] = bytes(board.eeprom.memory)
    return found


def light(board):
    """How bright each LED is."""
    found = list(board.leds.duties) if board.leds else []
    for chip in board.pixels:
        currents_ma = chip.currents_ma
        found += [duty * currents_ma[n % 3] for n, duty in enumerate(chip.duties)]
    for chip in board.matrices:
        found += [ma for row in chip.average_ma for ma in row]
    if board.backlight:
        found.append(board.backlight.average_ma)
    return found


def view(board):
    """All that a person could see: the light, and the voltages on the panel."""
    return light(board), board.gamma.volts if board.gamma else None


def film(board, take=view):
    """A list that gets a frame whenever anything that can be seen changes."""
    frames = []
    for model in board.models:
        if model is not board.eeprom:
            model.listen(lambda: frames.append(take(board)))
    return frames


def register_writes(board):
    """A set that gets each write that a chip takes, by the register's name in the map in force."""
    writes = set()
    for model in board.models:
        if model is not board.eeprom:
            model.trace = lambda line: " = " in line and writes.add(line)
    return writes
