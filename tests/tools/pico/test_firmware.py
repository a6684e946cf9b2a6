"""Finding an image and laying out the flash, on made-up UF2 files and a mocked download."""

import io
import struct
import urllib.error
import urllib.request
from http.client import IncompleteRead

import fatfs
import littlefs
import pytest

from rohm_tools.errors import UserError
from rohm_tools.pico.firmware import find_image, flash_contents

RP2040, RP2350 = 0xE48BFF56, 0xE48BFF59
FILES = {"main.py": b"print(1)", "/lib/rohm/a_long_name.py": bytes(range(256)) * 40, "empty": b""}


def uf2(payload=b"MicroPython", address=0x10000100, family=RP2040):
    header = struct.pack("<8I", 0x0A324655, 0x9E5D5157, 0x2000, address, len(payload), 0, 1, family)
    return header + payload.ljust(476, b"\0") + struct.pack("<I", 0x0AB16F30)


@pytest.fixture
def name_image(monkeypatch, tmp_path):
    def name(firmware, contents):
        path = tmp_path / "image.uf2"
        if contents is not None:
            path.write_bytes(contents)
        monkeypatch.setenv(f"{firmware.upper()}_UF2", str(path))

    return name


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    """Stands in for the network: each request takes the next reply, and is noted."""

    class Server:
        def __init__(self):
            self.urls, self.replies = [], []

        def open(self, url, timeout):
            self.urls.append(url)
            reply = self.replies.pop(0)
            if isinstance(reply, Exception):
                raise reply
            return reply

    server = Server()
    monkeypatch.setattr(urllib.request, "urlopen", server.open)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    for variable in ("MICROPYTHON_UF2", "CIRCUITPYTHON_UF2"):
        monkeypatch.delenv(variable, raising=False)
    return server


@pytest.mark.parametrize(
    ("firmware", "release"), [("micropython", "v1.25.0"), ("circuitpython", "10.0.3")]
)
def test_the_official_release_is_downloaded_once(server, firmware, release):
    server.replies.append(io.BytesIO(uf2()))
    assert find_image(firmware).read_bytes() == uf2()
    assert find_image(firmware).read_bytes() == uf2()
    [url] = server.urls
    assert "pico" in url.lower() and url.endswith(f"{release}.uf2")


@pytest.mark.parametrize(
    "failure",
    [
        urllib.error.URLError("no route"),
        urllib.error.HTTPError("", 404, "", {}, None),
        TimeoutError(),
    ],
)
def test_a_failed_download_is_one_line(server, failure):
    server.replies.append(failure)
    with pytest.raises(
        UserError, match=r"^cannot download micropython 1\.25\.0: set MICROPYTHON_UF2 .*$"
    ):
        find_image("micropython")


@pytest.mark.parametrize(
    "failure", [ConnectionResetError(), IncompleteRead(b""), KeyboardInterrupt()]
)
def test_half_a_download_is_not_kept(server, failure):
    class Broken(io.BytesIO):
        def read(self, size):
            if self.tell():
                raise failure
            return super().read(size)

    server.replies += [Broken(uf2()), io.BytesIO(uf2() * 2)]
    with pytest.raises((UserError, KeyboardInterrupt)):
        find_image("micropython")
    assert find_image("micropython").read_bytes() == uf2() * 2


def test_an_unknown_firmware_names_the_choices():
    with pytest.raises(UserError, match="micropython or circuitpython"):
        find_image("arduino")


@pytest.mark.parametrize(
    ("contents", "reason"),
    [
        (None, "No such file"),
        (b"", "not a whole UF2"),
        (uf2()[:-1], "not a whole UF2"),
        (bytes(512), "Invalid UF2"),
        (uf2(family=RP2350), "not for an RP2040"),
        (uf2(address=0x100A0000), "reaches into"),
        (uf2(b"CircuitPython"), "not micropython"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_image_says_why(name_image, contents, reason):
    name_image("micropython", contents)
    with pytest.raises(UserError, match=f"{reason}.*set MICROPYTHON_UF2"):
        flash_contents("micropython", None)


def test_a_blank_flash_is_erased_around_the_firmware(name_image, server):
    name_image("micropython", uf2())
    flash = flash_contents("micropython", None)
    assert flash == (b"\xff" * 0x100 + b"MicroPython").ljust(2 << 20, b"\xff")
    assert server.urls == []


def test_micropython_files_are_in_littlefs(name_image):
    name_image("micropython", uf2())
    context = littlefs.UserContext(buffsize=0)
    context.buffer = bytearray(flash_contents("micropython", FILES)[0xA0000:])
    volume = littlefs.LittleFS(context=context, block_size=4096, block_count=352, prog_size=256)
    for path, contents in FILES.items():
        with volume.open(path, "rb") as file:
            assert file.read() == contents


def test_circuitpython_files_are_in_fat(name_image):
    name_image("circuitpython", uf2(b"CircuitPython"))
    storage = bytearray(flash_contents("circuitpython", FILES)[0x100000:])
    volume = fatfs.create_extended_partition(fatfs.RamDisk(storage))
    volume.mount()
    try:
        assert {path: volume.read_file("/" + path.lstrip("/")) for path in FILES} == FILES
    finally:
        volume.unmount()


@pytest.mark.parametrize("name", ["MicroPython", "CircuitPython"])
def test_files_that_do_not_fit_are_refused(name_image, name):
    name_image(name, uf2(name.encode()))
    with pytest.raises(UserError, match=r"big\.bin does not fit"):
        flash_contents(name.lower(), {"big.bin": bytes(2 << 20)})
