"""The whole benchmark: on the host, and on the virtual Pico if there is a firmware for it."""

import os
import platform
import sys
from importlib.metadata import version

from rohm_tools.benchmark import files, measure, report, table
from rohm_tools.benchmark.programs.wired import PINMAP
from rohm_tools.benchmark.subjects import SUBJECTS
from rohm_tools.benchmark.targets import Pico, Target, open_host
from rohm_tools.pico import VirtualPico
from rohm_tools.pico.firmware import find_image, image_variable

_FIRMWARE = "micropython"


def run(*, markdown: bool) -> None:
    sources = files.own_sources() | files.peer_sources()
    variable = image_variable(_FIRMWARE)
    contents = files.compiled(sources)
    # Made first, so that a wrong image is refused before the long wait.
    virtual = VirtualPico(pinmap=PINMAP, files=contents) if os.environ.get(variable) else None
    with open_host(contents) as host:
        _say("Measuring on the unix port.")
        rows = list(report.host_rows(host, SUBJECTS, sources))
        notes = [f"{report.HOST}: {_release(host)}, {platform.system()} {platform.machine()}."]
    if virtual:
        _say(f"Measuring on {find_image(_FIRMWARE).name}, which takes a few minutes.")
        with virtual, virtual.paused():
            pico = Pico(virtual)
            rows += report.pico_rows(pico, SUBJECTS)
            notes.append(f"Virtual Pico: {_release(pico)}, rp2040py {version('rp2040py')}.")
    else:
        _say(f"Set {variable} to a .uf2 file for the Pico to measure on the virtual Pico too.")
    peers = (f"{n} {version(files.PEER_PREFIX + n)}" for n in files.PEER_PACKAGES.values())
    notes.append(f"Peers, each {files.PEER_PREFIX}NAME: {', '.join(peers)}.")
    times_us = {}
    for name in "MicroPython", "CircuitPython":
        if os.environ.get(image_variable(name.lower())):
            _say(f"Measuring whole frames on {name}.")
            times_us[name] = measure.frames_us(name.lower())
    show = table.print_markdown if markdown else table.print_table
    if times_us:
        show(report.frame_rows(times_us))
    show(rows)
    print(*notes, sep="\n")


def _release(target: Target) -> str:
    numbers = target.evaluate("import sys", "sys.implementation.version")
    return f"MicroPython {'.'.join(map(str, numbers)).rstrip('.')}"


def _say(progress: str) -> None:
    print(progress, file=sys.stderr)
