"""One program, and what it prints both on the virtual Pico and in the simulator."""

import re
from pathlib import Path

CALLBACKS = Path(__file__).with_name("programs") / "callbacks.py"
CALLBACK_VOLTS = {26: 1.0, 27: 3.3}
CALLBACKS_PRINT = CALLBACKS.with_suffix(".txt").read_text(encoding="utf-8")


def without_frames(printed):
    return re.sub(r"^(Traceback|  ).*\n", "", printed, flags=re.MULTILINE)
