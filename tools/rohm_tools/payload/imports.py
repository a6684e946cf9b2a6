"""Reading what a module imports, without running it."""

import ast
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_CATCH_IMPORT_ERROR = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException"}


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
    return path.removeprefix("lib/").removesuffix(".py").removesuffix("/__init__").replace("/", ".")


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


def _catches_import_error(handler: ast.ExceptHandler) -> bool:
    return handler.type is None or any(
        isinstance(node, ast.Name) and node.id in _CATCH_IMPORT_ERROR
        for node in ast.walk(handler.type)
    )
