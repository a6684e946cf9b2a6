"""Reading what a module imports and opens, without running it."""

import ast
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

_CATCH_IMPORT_ERROR = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException"}
_IMPORT_LINES = re.compile(r"(^|^[ \t]+|[:;][ \t]*)((?:from \S+ )?import (?:\([^)]*\)|.*))", re.M)
_IMPORT_OPCODES = b"\x1b", b"\x1c"  # IMPORT_NAME and IMPORT_FROM, each before a name's index
_COMPILED_FILE_NAME = re.compile(rb"[\w ./-]+\.\w+(?=\0)")
_ADDED_TO_PATH = re.compile(r"""sys\.path\.(?:append\(|insert\(\d+,) *["']([\w ./-]+)["']\)""")
_QUOTED = re.compile(r"""(?=(["'])([\w ./-]+)\1)""")


class Import(NamedTuple):
    module: str
    """Its full name. Empty for a relative import that leads out of every package."""
    names: tuple[str, ...]
    """What `from` takes from the module."""
    line: int
    optional: bool
    """Whether it is part of a `try` that copes without it."""

    def candidates(self) -> list[str]:
        """Every module that this may load: the parents, and names that may be submodules."""
        parts = self.module.split(".")
        parents = [".".join(parts[: depth + 1]) for depth in range(len(parts))]
        return parents + [f"{self.module}.{name}" for name in self.names if name != "*"]


def module_name(path: str) -> str:
    """What the module at this path on a board is imported as."""
    stem = path.removeprefix("lib/").removesuffix(".py").removesuffix(".mpy")
    return stem.removesuffix("/__init__").replace("/", ".")


def parse(text: str) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they are about this computer's Python
        return ast.parse(text)


def outline(text: str) -> ast.Module:
    """The imports and the plain strings of MicroPython that this computer's Python cannot parse."""
    body: list[ast.stmt] = [ast.Expr(ast.Constant(found[2])) for found in _QUOTED.finditer(text)]
    for found in _IMPORT_LINES.finditer(text):
        # An import that does not start its line may be in a `try`, so it counts as optional.
        source = f"try: {found[2]}\nexcept: pass" if found[1] else found[2]
        with suppress(SyntaxError):
            body += parse("\n" * text.count("\n", 0, found.start()) + source).body
    return ast.Module(body, [])


def compiled_names(mpy: bytes) -> dict[str, bool]:
    """The names in a .mpy file of format 6, and whether an import statement may have each."""
    data = iter(mpy[4:])

    def number() -> int:
        value = 0
        for byte in data:
            value = (value << 7) | (byte & 0x7F)
            if byte < 0x80:
                break
        return value

    count, _ = number(), number()
    names = {}
    for index in range(min(count, len(mpy))):
        length, is_built_in = divmod(number(), 2)
        if not is_built_in:
            name = bytes(byte for _, byte in zip(range(length + 1), data, strict=False))
            names[index] = name[:-1].decode(errors="replace")
    code, is_native = bytes(data), mpy[2:3] > b"\3"

    def is_imported(index: int) -> bool:
        operand = bytes([index] if index < 0x80 else [0x80 | (index >> 7) & 0x7F, index & 0x7F])
        return is_native or any(opcode + operand in code for opcode in _IMPORT_OPCODES)

    return {
        name: is_imported(index)
        for index, name in names.items()
        if all(map(str.isidentifier, name.split(".")))
    }


def compiled_strings(mpy: bytes) -> set[str]:
    """What may name a data file in a .mpy file. The byte before a string, its length, may print."""
    found = {name.decode() for name in _COMPILED_FILE_NAME.findall(mpy) if name[-3:] != b".py"}
    return found | {name[1:] for name in found}


def added_to_path(text: str) -> list[str]:
    """The folders that a module puts in `sys.path` by a literal name."""
    return _ADDED_TO_PATH.findall(text)


def strings(node: ast.AST) -> Iterator[str]:
    """Every literal that may name a file to read, so not one that `open()` only writes."""
    match node:
        case ast.Constant(str(text)):
            yield text
        case ast.Call(ast.Name("open"), [_, ast.Constant(str(mode)), *_]) if _only_writes(mode):
            pass
        case _:
            for child in ast.iter_child_nodes(node):
                yield from strings(child)


def imports(node: ast.AST, package: Sequence[str], *, optional: bool = False) -> Iterator[Import]:
    """Every import that can run, in functions too, but not those for types alone.

    `package` is the folders that hold the module, from the top-level package down.
    """
    children = list(ast.iter_child_nodes(node))
    match node:
        case ast.Import(aliases):
            yield from (Import(alias.name, (), node.lineno, optional) for alias in aliases)
        case ast.ImportFrom(module, aliases, level):
            anchor = package[: len(package) + 1 - level] if level else []
            origin = ".".join(filter(None, [*anchor, module])) if level <= len(package) else ""
            yield Import(origin, tuple(alias.name for alias in aliases), node.lineno, optional)
        case ast.Call(ast.Name("__import__"), [ast.Constant(str(module))]):
            yield Import(module, (), node.lineno, optional)
        case ast.If(ast.Name("TYPE_CHECKING") | ast.Attribute(attr="TYPE_CHECKING")):
            children = list(node.orelse)
        case ast.Try(handlers=handlers):
            optional = optional or any(map(_catches_import_error, handlers))
    for child in children:
        yield from imports(child, package, optional=optional)


def _only_writes(mode: str) -> bool:
    return "r" not in mode and not ("a" in mode and "+" in mode)


def _catches_import_error(handler: ast.ExceptHandler) -> bool:
    return handler.type is None or any(
        isinstance(node, ast.Name) and node.id in _CATCH_IMPORT_ERROR
        for node in ast.walk(handler.type)
    )
