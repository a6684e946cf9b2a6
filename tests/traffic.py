"""Bus traffic as hex text, so that a test can state the datasheet's bytes."""

import re


def sent(sim):
    """What was written since the last call, a string for each transfer."""
    transfers = [transfer.data.hex(" ").upper() for transfer in sim.transfers]
    sim.transfers.clear()
    return transfers


def frames(sim):
    """As `sent`, a string for each BD2808 frame, however the transfers divide them."""
    return re.findall(r"FF FF (?:(?!FF).. )*FF", " ".join(sent(sim)))


def watch(model, look):
    """A list that gains `look(model)` at each change that a person could see."""
    seen = []
    model.listen(lambda: seen.append(look(model)))
    return seen
