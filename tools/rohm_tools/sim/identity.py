"""What a program is told of the board that it runs on."""

from types import SimpleNamespace
from typing import Any, NamedTuple


class Uname(NamedTuple):
    sysname: str
    nodename: str
    release: str
    version: str
    machine: str


def identity(mcu: str, port: str, *, micropython: bool) -> dict[str, Any]:
    """`uname`, and members of `sys`. The releases are those whose behaviour is simulated."""
    chip = {"rp2": "RP2040", "esp32": "ESP32"}[port]
    if mcu.startswith(port) and mcu != port:
        chip = mcu.upper()
    if micropython:
        name, version, platform, system = "micropython", (1, 27, 0), port, port
    else:
        platform = "Espressif" if port == "esp32" else chip
        name, version, system = "circuitpython", (10, 0, 3), chip.lower()
    release, machine = ".".join(map(str, version)), f"Simulated board with {chip}"
    return {
        "platform": platform,
        "version": f"3.4.0; {'MicroPython v' if micropython else 'CircuitPython '}{release}",
        "maxsize": 2**31 - 1,
        "implementation": SimpleNamespace(name=name, version=(*version, ""), _machine=machine),
        "uname": Uname(system, system, release, f"{release}, simulated", machine),
    }
