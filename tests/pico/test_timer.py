"""A real `machine.Timer` whose callback lands in the drivers."""

from pathlib import Path

from rohm_tools.pico.project import project_files

PINMAP = {
    "leds": {"sda": 4, "scl": 5},
    "pixels": {"sck": 18, "mosi": 19},
    "matrix": {"sck": 18, "mosi": 19, "ce": 17},
}
PROGRAM = Path(__file__).with_name("programs") / "busy_timer.py"


def test_both_pictures_end_right_and_no_heap_is_taken(start_pico):
    files = {path: data for path, data in project_files("micropython").items() if "/" in path}
    files["pinmap.py"] = "".join(f"{chip} = {entry}\n" for chip, entry in PINMAP.items()).encode()
    pico = start_pico(pinmap=PINMAP, files=files | {"busy.py": PROGRAM.read_bytes()})
    ticks, collisions, allocated = map(int, pico.run("import busy").split())
    assert (collisions > 20, allocated) == (True, 0)
    board = pico.board
    assert board.leds.levels == [57, *[0] * 14, ticks & 255]
    assert board.pixels[0].levels == [0, 0, 57, *[0] * 20, ticks & 127]
    assert board.matrix.levels == [[9] * 8 + [0] * 8, *[[0] * 16] * 6, [0] * 15 + [ticks & 15]]
