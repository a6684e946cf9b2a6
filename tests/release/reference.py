"""Reads a release's API reference, so that no name or signature of it has to be typed again."""

import ast
import re
from dataclasses import dataclass


@dataclass
class Section:
    """A class, function or module. Arguments are as a lambda takes them, or None if no call."""

    imported_by: str | None
    arguments: str | None
    members: dict[str, str | None]


def _arguments(call):
    if "(" not in call:
        return None
    arguments = ast.parse(f"def {call}: pass").body[0].args
    for node in ast.walk(arguments):
        if isinstance(node, ast.arg):
            node.annotation = None
    return ast.unparse(arguments).replace("PRESS_MS", "200")


def read_reference(path):
    """Each section by its heading, with the members that it takes from other sections."""
    parts = re.split(r"^### (.*)\n", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    texts = dict(zip(parts[1::2], parts[2::2], strict=True))
    sections = {}
    for heading, text in texts.items():
        shared = re.findall(r"\[(\w+)\]", "".join(re.findall(r"It also has all .*", text)))
        members = {}
        for name in [*reversed(shared), heading]:
            for call in re.findall(r"^- `(?:await )?([^`]*)`$", texts[name], re.MULTILINE):
                members[call.partition("(")[0]] = _arguments(call)
        code = re.search(r"```py\n(.*?)\n(.*?)```", text, re.DOTALL)
        opening = (code[1], _arguments(code[2].strip())) if code else (None, None)
        sections[heading] = Section(*opening, members)
    return sections
