"""The API reference, made from the docstrings. It is the list of what is public.

In a checkout, `python -m rohm_tools.reference` writes docs/api.md again.
"""

import re
from collections.abc import Iterator
from functools import cache

import griffe

from rohm_tools import paths

PAGE = paths.FIRMWARE / "docs" / "api.md"

_INTRODUCTION = """\
# API reference

This page lists every public name. A program that keeps to these names, to the flags of the `rohm`
command and to the keys of a [pin map](start/boards.md) keeps working in later releases, and so do
your gamma tables and EEPROM images. Any other module or name may change. The page is made from the
docstrings, by `python -m rohm_tools.reference`.

On a board, `main.py` also gives you `rig`, each chip by its name, `selftest()` and `usage()`:
see [Boards and pin maps](start/boards.md).

`I2CBus`, `SPIBus`, `DigitalPin` and `PWMOutput` stand for the objects of `machine`, or those of
`busio`, `digitalio` and `pwmio`. A `Color` is `0xRRGGBB` or `(red, green, blue)`.
"""

# Each section's import paths. A class comes with all its members that are neither private nor
# "Internal", unless some are named after it. A path in brackets is not for importing.
_SECTIONS = {
    "The chips": (
        "rohm.bd7844.BD7844",
        "rohm.bitbang.OneWayI2C",
        "rohm.bd2808.BD2808",
        "(rohm.bd2808_monitor.Monitor)",
        "rohm.bd2808_curve.duty_512ths",
        "(rohm.bu16501.BU16501)",
        "rohm.bu16501.BU16501_I2C",
        "rohm.bu16501.BU16501_SPI",
        "rohm.bd6142.BD6142",
        "(rohm.bd6142.Monitor)",
        "rohm.bd81849.BD81849",
        "rohm.eeprom.EEPROM",
    ),
    "What they share": (
        "rohm.device.BusError",
        "(rohm.device.Device)",
        "(rohm.device.Driver)",
        "(rohm.device.Dimmable)",
        "(rohm.device.Picture)",
        "(rohm.strip.Strip)",
        "(rohm.rgb.RGBStrip)",
        "(rohm.surface.Surface)",
    ),
    "Built on the chips": (
        "rohm.chain.Chain",
        "rohm.channel.Channel",
        "rohm.fade.Fader",
        "rohm.canvas.Canvas",
        "rohm.canvas.Tile",
        "rohm.marquee.Marquee",
        "rohm.mono.Mono",
        "rohm.font.HEIGHT",
        "rohm.font.width",
        "rohm.framebuf",
    ),
    "A whole board": ("rohm.rig.Rig", "rohm.__version__"),
    "Testing on a computer": (
        "rohm_tools.sim.Simulation",
        "rohm_tools.sim.Board wire i2c_on spi_on",
        "rohm_tools.sim.Transfer",
        "rohm_tools.sim.Restart",
        "rohm_tools.sim.RUNTIMES",
        "rohm_tools.sim.find_micropython",
        "rohm_tools.demo.picture.picture",
        "rohm_tools.capture.record.recording",
        "rohm_tools.pico.VirtualPico",
        "rohm_tools.pico.ReplError",
        "rohm_tools.pico.project.project_files",
    ),
    "The models on a simulated board": (
        "(rohm_tools.models.Model) brown_out power_off power_on",
        "(rohm_tools.models.BD7844Model) levels duties pwm_hz",
        "(rohm_tools.models.BD2808Model) levels duties currents_ma open_leds iset_short overheated",
        "(rohm_tools.models.BU16501Model) average_ma levels pattern duty",
        "(rohm_tools.models.BD6142Model) average_ma duty current_ma fail mend",
        "(rohm_tools.models.BD81849Model) volts bank codes banks",
        "(rohm_tools.models.EEPROMModel) memory write_protected write_time_ms lose_power_after",
        "(rohm_tools.models.Bench) check",
        "(rohm_tools.models.I2CBus) hold_sda",
        "(rohm_tools.models.Wire) level mean pull",
    ),
}


class Undocumented(Exception):
    """A public name has no docstring."""


def page() -> str:
    """The text of docs/api.md."""
    parts = [_INTRODUCTION.rstrip()]
    for title, entries in _SECTIONS.items():
        parts.append(f"## {title}")
        for entry in entries:
            parts += _entry(*entry.split())
    return "\n\n".join(parts) + "\n"


def _entry(path: str, *names: str) -> Iterator[str]:
    subject = _find(path.strip("()"))
    yield f"### {_title(subject.path)}"
    if not path.startswith("("):
        module, _, name = path.rpartition(".")
        yield f"```py\nfrom {module} import {name}\n\n{_call(subject)}".rstrip() + "\n```"
    yield _prose(_docstring(subject))
    if not isinstance(subject, griffe.Class):
        return
    if bases := [_title(base.path) for base in subject.mro() if base.path in _listed()]:
        links = ", ".join(f"[{base}](#{base.lower()})" for base in bases)
        yield f"It also has all that is listed under {links}."
    members = [subject.all_members[name] for name in names] or _public_members(subject)
    for member in members:
        text = _prose(_docstring(member)).replace("\n", "\n  ").replace("\n  \n", "\n\n")
        yield f"- `{_call(member) or member.name}`\n\n  {text}"


def _public_members(owner: griffe.Class) -> list[griffe.Object | griffe.Alias]:
    """One with no docstring may be described by its class, or by the member that it overrides."""
    described = {name for base in owner.mro() for name in base.members}
    described |= set(re.findall(r"\w+", _docstring(owner)))
    return [
        member
        for name, member in owner.members.items()
        if not name.startswith("_")
        and (member.docstring or name not in described)
        and not _docstring(member).startswith("Internal")
    ]


def _docstring(subject: griffe.Object | griffe.Alias) -> str:
    if subject.docstring is None:
        raise Undocumented(subject.path)
    return subject.docstring.value


def _call(subject: griffe.Object | griffe.Alias) -> str:
    """The signature of a function or a constructor; nothing for anything else."""
    function = subject.all_members.get("__init__") if subject.is_class else subject
    if not isinstance(function, griffe.Function):
        return ""
    arguments: list[str] = []
    for each in function.parameters:
        if each.kind is griffe.ParameterKind.keyword_only and "*" not in arguments:
            arguments.append("*")
        if each.kind is griffe.ParameterKind.var_keyword:
            arguments.append(f"**{each.name}")
        elif each.name != "self":
            default = "" if each.default is None else f" = {_default(each)}"
            arguments.append(f"{each.name}: {each.annotation}{default}")
    result = "" if str(function.returns) == "None" else f" -> {function.returns}"
    if subject.is_class and len(arguments) > 3:
        return f"{subject.name}(\n" + "".join(f"    {each},\n" for each in arguments) + ")"
    prefix = "await " if "async" in function.labels else ""
    return f"{prefix}{subject.name}({', '.join(arguments)}){result}"


def _default(argument: griffe.Parameter) -> str:
    """As a user would write it: an address in hex, and a private constant by its value."""
    text = str(argument.default)
    if text.startswith("_") and argument.function:
        text = re.sub(r"const\((.*)\)", r"\1", str(argument.function.module[text].value))
    return hex(int(text)) if argument.name == "address" else text


def _prose(docstring: str) -> str:
    """A line that begins with names and a colon describes those arguments, so it is a list item."""
    text = re.sub(r"(?m)^Args:\n", "", docstring).replace("Raises:\n", "It raises:\n\n")
    text = re.sub(r"(?m)^(?:    )?([a-z]\w*(?:, \w+)*|\w+Error): ", r"- `\1`: ", text)
    return re.sub(r"\n {4,}", "\n  ", text)


def _title(path: str) -> str:
    """Two chips have a Monitor."""
    module, _, name = path.rpartition(".")
    return f"{re.findall('bd[0-9]+', module)[0].upper()} monitor" if name == "Monitor" else name


@cache
def _listed() -> set[str]:
    entries = (entry for section in _SECTIONS.values() for entry in section)
    return {_find(entry.split()[0].strip("()")).path for entry in entries}


def _find(path: str) -> griffe.Object:
    found = _packages().modules_collection[path]
    target: griffe.Object = found.final_target if found.is_alias else found
    return target


@cache
def _packages() -> griffe.GriffeLoader:
    loader = griffe.GriffeLoader(search_paths=[paths.LIBRARY.parent, paths.FIRMWARE / "tools"])
    loader.load("rohm")
    loader.load("rohm_tools")
    return loader


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
