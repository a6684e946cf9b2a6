"""A program that a board can import, but has no room to read whole, starts as any other does."""

from rohm_tools.pico.project import project_files

COMMENTS = f"# {'made up ' * 12}\n" * 2600  # more than a Pico's RAM
CODE = "import sys, main\nprint(__name__, __file__, main.leds is leds, sys.path)\n"
# The real rig would take CircuitPython minutes to compile.
RIG = b"class Rig:\n    _latest, leds, status, notes = None, 'made up', {}, ()"


def test_it_runs_as_main_with_the_chips_in_scope(start_pico, tmp_path):
    (tmp_path / "long sign.py").write_text(COMMENTS + CODE)
    files = project_files("circuitpython", program=tmp_path / "long sign.py")
    files |= {"lib/rohm/rig/__init__.py": RIG, "lib/rohm/pinmap/__init__.py": b"CHIPS = ['leds']"}
    del files["repl.py"]
    pico = start_pico("circuitpython", files=files)
    assert "__main__ long sign.py True ['', " in pico.wait_for_prompt(timeout_s=300)
