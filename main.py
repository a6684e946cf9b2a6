"""Build the chips that the pin map lists, run the deployed program, and leave both at the REPL."""

import sys

# Ahead of the library, which older firmware cannot load.
_oldest = {"micropython": (1, 21), "circuitpython": (9, 2)}.get(sys.implementation.name)
if _oldest and sys.implementation.version[:2] < _oldest:
    raise RuntimeError("this firmware is too old for rohm: install %d.%d or later" % _oldest)

from rohm.rig import Rig  # noqa: E402

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    def __getattr__(chip: str) -> Any:
        """The chips get their names as this file runs."""


def selftest() -> None:
    """Check each chip, and say what is likely to be wrong."""
    from rohm.selftest import selftest

    selftest(globals().get("rig") or Rig())  # with no rig, this says what is wrong with the map


def usage() -> None:
    """List the names that are here, with an example of each."""
    from rohm.pinmap import CHIPS

    examples = [(name, chip.usage) for name, chip in CHIPS.items()] + [
        ("rig", "rig.poll()                     restores chips, names new faults"),
        ("selftest", "selftest()                     checks a newly soldered board"),
    ]
    for name, example in examples:
        if globals().get(name) is not None:
            print("%-10s %s" % (name, example))


def _chip_names() -> "tuple[str, ...]":
    from rohm.pinmap import CHIPS  # here, so that the rig can unload it

    return tuple(CHIPS)


def _start_chips(chips: "tuple[str, ...]") -> None:
    names = globals()
    for name in chips:
        names[name] = None
    try:
        rig = names["rig"] = Rig()
    except (ValueError, OSError) as error:
        print("No chip was started:", error)
        return
    for name in chips:
        names[name] = getattr(rig, name)
        if name in rig.status:
            print("%-10s %s" % (name, rig.status[name]))
    for note in rig.notes:
        print(note)


def _run_program(chips: "tuple[str, ...]") -> None:
    """Run the program that `rohm deploy` left, as if it were the rest of this file."""
    try:
        with open(".rohm-program") as file:
            path = file.read().strip()
    except OSError:
        return
    print("Running", path)
    try:
        with open(path) as file:
            code = compile(file.read(), path, "exec")
    except MemoryError:  # there is no room for the whole of its text
        code = None
    names = globals()
    names["__file__"] = path.split("/")[-1]  # its modules and data are in the root
    started = {name: names.get(name) for name in ("rig",) + chips}  # noqa: RUF005
    sys.modules["main"] = __import__("__main__")  # so `from main import leds` builds no second set
    try:
        if code is None:
            from rohm.rig.long_program import import_as_main

            import_as_main(path)
        else:
            exec(code, names)
    except SystemExit as stop:  # MicroPython would restart, and so never reach the prompt
        if stop.args and stop.args[0]:
            print("Exit:", stop.args[0])
    finally:
        # A program's own Rig() has released our chips, so their names go to the new ones.
        rig = Rig._latest
        for name, ours in started.items():
            if rig and names.get(name) is ours:
                names[name] = rig if name == "rig" else getattr(rig, name)


_chips = _chip_names()
_start_chips(_chips)
if "main" not in sys.modules:  # importing this file gives the chips alone
    _run_program(_chips)
del _oldest, _chips, _chip_names, _start_chips, _run_program  # their code would stay in RAM
