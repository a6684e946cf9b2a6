"""What of its folder goes with a program."""

import pytest

from rohm_tools.payload import Program, cross_compile

ONLY_MICROPYTHON = 'f"{row["a"]}"\n'
LONG_NAME = "fonts/a_name_whose_length_is_a_letter_in_a_compiled_file.bin"


@pytest.fixture
def sent(tmp_path):
    """The other files that go with a program, of those given; a .mpy file is given as source."""

    def sent(program, files):
        for name, text in {"app.py": program, **files}.items():
            file, data = tmp_path / name, text.encode()
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(cross_compile("face.py", data, None) if ".mpy" in name else data)
        return set(Program(tmp_path / "app.py").files()) - {"app.py", ".rohm-program"}

    return sent


@pytest.mark.parametrize(
    ("program", "file"),
    [
        ("open('/flash/zone.txt')", "zone.txt"),
        ("open('/flash/zone.txt')", "flash/zone.txt"),
        ("open('log.txt', 'a+')", "log.txt"),
        ("open('boards/level1.txt')", "boards/level1.txt"),
        (ONLY_MICROPYTHON + "os.getenv('A')", "settings.toml"),
        (ONLY_MICROPYTHON + "try: import face\nexcept ImportError: pass", "face.py"),
        (ONLY_MICROPYTHON + "size = 1; from face import draw", "face.py"),
        ("import sys\nsys.path.append('/drivers')\nimport face", "drivers/face.py"),
        ("import sys\nsys.path.insert(0, 'drivers')\nimport face", "drivers/face.py"),
    ],
)
def test_what_a_program_needs_goes_with_it(sent, program, file):
    assert sent(program, {file: "", "other.txt": "", "drivers/other.py": ""}) == {file}


def test_a_folder_that_boot_py_adds_to_the_path_is_searched_but_never_the_stand_ins(sent):
    boot = "import sys\nsys.path.append('/stand_ins')\nsys.path.append('/drivers')"
    files = {"boot.py": boot, "drivers/face.py": "", "stand_ins/network.py": ""}
    assert sent("import face, network", files) == {"my-boot.py", "drivers/face.py"}


def test_a_compiled_module_brings_the_files_that_it_names(sent):
    source = f"import os\nos.getenv('A'), open('a.txt'), open('/{LONG_NAME}')"
    needed = {"lib/dial.mpy": source, "a.txt": "", LONG_NAME: "", "settings.toml": ""}
    assert sent("import dial", needed | {"face.py": "", "other.txt": ""}) == set(needed)
