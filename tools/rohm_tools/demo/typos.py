"""Warns of `pixels.brigthness = 0.5`, which on a board makes a new attribute and says nothing."""

import builtins
import sys
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from rohm_tools.sim.importer import is_users


class TypoWatch:
    """Watches each of the library's classes as the simulation makes it. A board never sees this."""

    def __init__(self) -> None:
        self._told: set[tuple[str, int, str]] = set()
        self._watchers: set[object] = set()

    def build_class(self, *arguments: Any, **options: Any) -> Any:
        """To stand in for the program's `__build_class__`."""
        made = builtins.__build_class__(*arguments, **options)
        if _is_the_librarys(made) and made.__setattr__ not in self._watchers:
            self._watch(made)
        return made

    def _watch(self, kind: Any) -> None:
        store = kind.__setattr__

        def watcher(target: object, name: str, value: object) -> None:
            if not name.startswith("_") and _is_the_librarys(type(target)):
                caller = sys._getframe(1)
                if is_users(caller.f_code.co_filename):
                    self._check(target, name, caller.f_code.co_filename, caller.f_lineno)
            store(target, name, value)

        self._watchers.add(watcher)
        kind.__setattr__ = watcher

    def _check(self, target: object, name: str, file: str, line: int) -> None:
        declared = (vars(kind).get("__annotations__", ()) for kind in type(target).__mro__)
        known = {other for other in set(dir(target)).union(*declared) if other[0] != "_"}
        if name in known or hasattr(target, name) or (file, line, name) in self._told:
            return
        self._told.add((file, line, name))
        settings = [other for other in known if not callable(getattr(type(target), other, None))]
        near = get_close_matches(name, settings, 1, cutoff=0.5)
        nearest = f"; did you mean {near[0]!r}?" if near else ""
        mistake = f"{type(target).__name__} has no attribute {name!r}, so setting it does nothing"
        print(f"{Path(file).name}:{line}: warning: {mistake}{nearest}", file=sys.stderr)


def _is_the_librarys(kind: object) -> bool:
    return isinstance(kind, type) and kind.__module__.startswith("rohm.")
