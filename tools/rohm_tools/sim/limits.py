"""What the simulator says where it cannot be a board."""

import sys
from functools import cache
from pathlib import Path

from rohm_tools.payload.folder import STAND_INS

NO_THREADS = "the simulator runs no threads: use asyncio or a Timer, or try it with `rohm pico`"

HOSTS_HARDWARE = ("keypad", "neopixel", "neopixel_write", "onewireio", "pulseio", "usb_hid")
"""Blinka's modules of these names would drive the host's own pins."""

NETWORK = ("requests", "select", "socket", "ssl")

_CIRCUITPYTHONS = Path(__file__).parent.parent / "deploy/circuitpython_modules.txt"
_MICROPYTHONS = (
    "aioble aioespnow apa106 bluetooth btree cryptolib deflate dht ds18x20 esp esp32 framebuf lwip "
    "machine mip neopixel network ntptime onewire pyb requests rp2 socket tls uctypes umqtt vfs "
    "webrepl websocket"
)
_REAL_TIME = ("datetime", "threading")


class Notes:
    """Each is said once, and apart from what the program prints."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def say(self, note: str) -> None:
        if note not in self._said:
            self._said.add(note)
            print(f"Note: {note}.", file=sys.stderr)

    def on_host_module(self, name: str) -> None:
        if name in NETWORK:
            self.say(f"{name} is this computer's own, and no board's network; {_advice(name)}")
        elif name in _REAL_TIME:
            self.say(f"{name} is this computer's own, and does not keep simulated time")
        elif name in ("platform", "uplatform"):
            self.say(f"{name} is this computer's own, and describes no board")


@cache
def board_modules() -> frozenset[str]:
    """What some board's firmware has."""
    return frozenset((*_CIRCUITPYTHONS.read_text().split(), *_MICROPYTHONS.split()))


def lacking(name: str) -> str:
    """The end of an ImportError's message, if the module is a board's."""
    if not {name, name.removeprefix("u")} & board_modules():
        return ""
    return f": it is a board's module that this simulation lacks; {_advice(name)}"


def _advice(name: str) -> str:
    return f"put a stand-in beside the program, as {STAND_INS}/{name}.py"
