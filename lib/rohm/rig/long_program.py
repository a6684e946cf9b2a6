"""Running a program that is too long to be read whole.

Only an import compiles a file as it reads it, since CircuitPython has no `execfile`. While
`sys.path` is empty, an import ignores `sys.modules`, but still runs the file in the module that is
there under its name. So the program is imported as a submodule of `__main__` that is `__main__`.
"""

import builtins
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def import_as_main(path: str) -> None:
    """Run the file at `path` in the globals of `__main__`."""
    folder, _, file = path.rpartition("/")
    name = "__main__." + file[: -len(".py")]
    main: Any = __import__("__main__")
    usual_import, usual_path = __import__, sys.path[:]

    def restore() -> None:
        if not sys.path:
            builtins.__import__, sys.path[:] = usual_import, usual_path
            main.__file__ = file

    def first_import(*arguments: "Any") -> "Any":
        restore()
        return usual_import(*arguments)

    main.__path__ = folder or "."
    sys.modules[name] = main
    builtins.__import__, sys.path[:] = first_import, []  # type: ignore[assignment]
    try:
        usual_import(name)
    finally:
        restore()
