"""Hold the LEDs and the backlight dark until main.py takes them."""

try:
    from rohm.pinmap import load
    from rohm.rig.wiring import Wiring

    Wiring(load()).hold_dark()
    del load, Wiring  # these globals are the REPL's too
except Exception:  # an exception here would skip main.py, which says what is wrong
    pass
