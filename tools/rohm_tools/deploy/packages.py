"""The lists of files for `mpremote mip install`, derived from the manual and the imports.

In a checkout, `python -m rohm_tools.deploy.packages` writes them again.
"""

import ast
import json
import re
from collections.abc import Iterable

from rohm_tools import paths
from rohm_tools.payload import board_sources, library_sources
from rohm_tools.payload.imports import imports, module_name

_SHARED_PAGES = {
    "bd7844": ("fades",),
    "bd2808": ("fades",),
    "bu16501": ("fades", "drawing"),
    "bd6142": ("fades",),
}


def packages() -> dict[str, str]:
    """The text of each package file, by its path in the checkout."""
    texts = {"package.json": package_text([*library_sources(), *board_sources()], root="")}
    for chip in chips():
        texts[f"packages/{chip}.json"] = package_text(chip_files(chip), root="../")
    return texts


def chips() -> list[str]:
    """The drivers: each is named after its part number, as its page is."""
    modules = (module_name(path).removeprefix("rohm.") for path in library_sources())
    return [module for module in modules if re.fullmatch(r"[a-z]+\d+[a-z]?", module)]


def pages(chip: str) -> list[str]:
    """The chip's own page, and those that it shares with other chips."""
    return [f"{page}.md" for page in (chip, *_SHARED_PAGES.get(chip, ()))]


def chip_files(chip: str) -> list[str]:
    """All that the chip's pages show, short of what would bring another driver with it."""
    text = "\n".join(
        (paths.FIRMWARE / "docs/drivers" / page).read_text("utf-8") for page in pages(chip)
    )
    named = re.findall(r"\brohm(?:\.\w+)+", text)
    for package, names in re.findall(r"from (rohm[\w.]*) import ([\w, ]+)", text):
        named += [f"{package}.{name}" for name in re.findall(r"\w+", names)]
    parents = {name.rsplit(".", depth)[0] for name in named for depth in range(name.count("."))}
    shown = parents & set(map(module_name, library_sources()))
    others = {f"lib/rohm/{other}.py" for other in chips() if other != chip}
    return needed_by(f"rohm.{chip}", *(m for m in shown if others.isdisjoint(needed_by(m))))


def needed_by(*modules: str) -> list[str]:
    """The library's files that these modules can come to load, their own among them."""
    sources = library_sources()
    path_of = {module_name(path): path for path in sources}
    needed: set[str] = set()
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if (path := path_of[module]) in needed:
            continue
        needed.add(path)
        source = sources[path].read_text("utf-8")
        found = imports(ast.parse(source), package=path.split("/")[1:-1])
        names = [name for each in found for name in each.candidates()]
        names += re.findall(r'_on_first_use\(\s*"([\w.]+)"', source)
        waiting += path_of.keys() & {module.rpartition(".")[0], *names}
    return sorted(needed)


def package_text(files: Iterable[str], root: str) -> str:
    """A package.json for these paths on a board, whose sources are under `root`."""
    rows = (json.dumps([path.removeprefix("lib/"), root + path]) for path in files)
    return '{\n  "urls": [\n    ' + ",\n    ".join(rows) + "\n  ]\n}\n"


if __name__ == "__main__":
    for name, text in packages().items():
        (paths.FIRMWARE / name).parent.mkdir(exist_ok=True)
        (paths.FIRMWARE / name).write_bytes(text.encode())
