"""Hold the LEDs and the backlight dark until main.py takes them, then run the user's boot.py."""

try:
    from rohm.pinmap import load
    from rohm.rig.wiring import Wiring

    if __name__ == "__main__":  # a program may import this file, for the names of its own boot.py
        Wiring(load()).hold_dark()
    del load, Wiring  # these globals are the REPL's too
except Exception:  # an exception here would skip main.py, which says what is wrong
    pass


def _run_users_boot() -> None:
    try:
        file = open("my-boot.py")  # noqa: SIM115  (where `rohm deploy` keeps it)
    except OSError:
        return
    with file:
        code = compile(file.read(), "my-boot.py", "exec")
    exec(code, globals())


try:
    _run_users_boot()
except Exception as error:
    import sys

    if not hasattr(sys, "print_exception"):  # CircuitPython prints it, and goes on to main.py
        raise
    sys.print_exception(error)
del _run_users_boot
