"""Makes a program's `while` loops take time, or `while not pressed: pass` would never end."""

import ast
from collections.abc import Callable, Iterator
from itertools import cycle

from rohm_tools.sim.clock import Clock

TURN = "__turn__"
TURNS_IN_A_SPIN = 20


def with_timed_loops(source: str) -> str:
    """The same lines, where each loop calls the builtin named by `TURN` before its condition."""
    if "while" not in source:
        return source
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return source  # The runtime will say so in its own words.
    insertions = []
    for test in _conditions(tree):
        insertions.append((test.lineno, test.col_offset, f" {TURN}() and ("))
        insertions.append((test.end_lineno or 0, test.end_col_offset or 0, ")"))
    lines = source.encode().splitlines(keepends=True)  # A node's columns count bytes.
    for number, column, text in sorted(insertions, reverse=True):
        line = lines[number - 1]
        lines[number - 1] = line[:column] + text.encode() + line[column:]
    return b"".join(lines).decode()


def turn_counter(clock: Clock) -> Callable[[], bool]:
    """That builtin, for CPython."""
    turns = cycle(range(TURNS_IN_A_SPIN, 0, -1))

    def turn() -> bool:
        if next(turns) == 1:
            clock.spin()
        return True

    return turn


def _conditions(node: ast.AST) -> Iterator[ast.expr]:
    if isinstance(node, ast.While):
        yield node.test
    # Viper's types would not mix with the call.
    if not any("viper" in ast.unparse(mark) for mark in getattr(node, "decorator_list", ())):
        for child in ast.iter_child_nodes(node):
            yield from _conditions(child)
