"""The lists of files for `mpremote mip install`, derived from the library's imports.

In a checkout, `python -m rohm_tools.deploy.packages` writes them again.
"""

import ast
import json
from collections.abc import Iterator
from pathlib import Path

from rohm_tools import paths
from rohm_tools.payload import board_sources, library_sources

# Each driver, with the modules that a user hands to it and that it therefore never imports.
_CHIP_MODULES = {
    "bd7844": ("rohm.bd7844", "rohm.bitbang"),
    "bd2808": ("rohm.bd2808",),
    "bu16501": ("rohm.bu16501",),
    "bd6142": ("rohm.bd6142",),
    "bd81849": ("rohm.bd81849", "rohm.eeprom"),
}


def packages() -> dict[str, str]:
    """The text of each package file, by its path in the checkout."""
    texts = {"package.json": _package([*library_sources(), *board_sources()], root="")}
    for chip, modules in _CHIP_MODULES.items():
        texts[f"packages/{chip}.json"] = _package(needed_by(*modules), root="../")
    return texts


def needed_by(*modules: str) -> list[str]:
    """The library's files that these modules can come to load, their own among them."""
    sources = library_sources()
    path_of = {_module_name(path): path for path in sources}
    needed: set[str] = set()
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if (path := path_of[module]) in needed:
            continue
        needed.add(path)
        package = path.removeprefix("lib/").split("/")[:-1]
        imported = _imports(ast.parse(sources[path].read_bytes()), package)
        waiting += path_of.keys() & {module.rpartition(".")[0], *imported}
    return sorted(needed)


def _module_name(path: str) -> str:
    return ".".join(Path(path).with_suffix("").parts[1:]).removesuffix(".__init__")


def _imports(node: ast.AST, package: list[str]) -> Iterator[str]:
    """Every name that may be an imported module, in functions too, but not for types alone."""
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        anchor = package[: len(package) + 1 - node.level] if node.level else []
        origin = ".".join(filter(None, [*anchor, node.module]))
        yield origin
        yield from (f"{origin}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        children = list(node.orelse)
    for child in children:
        yield from _imports(child, package)


def _package(files: list[str], root: str) -> str:
    rows = (json.dumps([path.removeprefix("lib/"), root + path]) for path in files)
    return '{\n  "urls": [\n    ' + ",\n    ".join(rows) + "\n  ]\n}\n"


if __name__ == "__main__":
    for name, text in packages().items():
        (paths.FIRMWARE / name).parent.mkdir(exist_ok=True)
        (paths.FIRMWARE / name).write_text(text)
