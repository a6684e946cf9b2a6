"""Does what the host asks, one request at a time. Runs on MicroPython."""

import builtins
import io
import sys

import link
import mounted
from codec import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Each comes before its bases.
_ERRORS = (
    "ZeroDivisionError OverflowError ArithmeticError IndexError KeyError LookupError "
    "NotImplementedError RuntimeError IndentationError SyntaxError UnicodeError ValueError "
    "AssertionError AttributeError EOFError ImportError MemoryError NameError OSError "
    "StopIteration TypeError Exception GeneratorExit KeyboardInterrupt SystemExit BaseException"
)

_main = __import__("__main__").__dict__
_folder = sys.path[0]
_lent: "dict[int, Any]" = {}


def _start(
    path: "list[str]",
    pinmap: "dict[str, Any]",
    constants: "dict[str, Any]",
    turn: str,
    turns_in_a_spin: int,
    platform: str,
    no_threads: str,
) -> None:
    """As a soft reset does, forget all that the last program imported or defined."""
    _lent.clear()
    _main.clear()
    _main["__name__"] = "__main__"
    sys.modules.clear()
    sys.modules["link"] = link
    sys.path[:] = [_folder]
    mounted.root.hosts_folders = [_folder] + [folder for folder in path if folder[1:]]
    for name in "scheduling machine time select tasks pinmap os system threads sockets".split():  # noqa: SIM905
        __import__(name)
    del sys.modules["link"]
    sys.path[:] = [mounted.LACKING] + path  # noqa: RUF005
    sys.modules["system"].__dict__["platform"] = platform
    sys.modules["threads"].__dict__["refusal"] = no_threads
    for name, ours in (("_asyncio", "tasks"), ("sys", "system"), ("_thread", "threads")):
        sys.modules[name] = sys.modules.pop(ours)
    sys.modules["usocket"] = sys.modules.pop("sockets")
    for name in ("time", "machine", "os", "sys"):
        sys.modules["u" + name] = sys.modules[name]
    callbacks = sys.modules.pop("callbacks")
    _OPERATIONS["call back"] = callbacks.call_back
    sys.modules["micropython"] = sys.modules.pop("scheduling")
    setattr(builtins, turn, _turn_counter(turns_in_a_spin))
    sys.modules["pinmap"].__dict__.update(pinmap)
    machine = sys.modules["machine"]
    for owner, values in constants.items():
        for name, value in values.items():
            setattr(getattr(machine, owner) if owner else machine, name, value)


def _turn_counter(turns_in_a_spin: int) -> "Any":
    """What the host has put in each of the program's `while` loops."""
    turns = 0

    def turn() -> bool:
        nonlocal turns
        turns = (turns + 1) % turns_in_a_spin
        if not turns:
            link.quick(link.CLOCK, "spin")
        return True

    return turn


def _run(source: str, filename: str) -> None:
    exec(compile(source, filename, "exec"), _main)


def _set_item(target: "Any", key: "Any", value: "Any") -> None:
    target[key] = value


_OPERATIONS: "dict[str, Any]" = {
    "start": _start,
    "run": _run,
    "search first": mounted.search_first,
    "eval": lambda expression: eval(expression, _main),
    "import": lambda name: __import__(name, None, None, ["*"]),
    "getitem": lambda target, key: target[key],
    "setitem": _set_item,
    "contains": lambda target, item: item in target,
}


def _lend(value: "Any") -> int:
    _lent[id(value)] = value
    return id(value)


def _answer(operation: str, arguments: "Any", returned: "list[int]") -> "Any":
    for key in returned:
        _lent.pop(key, None)
    args, kwargs = decode(arguments, _lent.get)
    if operation == "call":
        value = args[0](*args[1:], **kwargs)
    else:
        value = (_OPERATIONS.get(operation) or getattr(builtins, operation))(*args)
    link.unlock_heap()
    filled = [(index, arg) for index, arg in enumerate(args) if type(arg) is bytearray]
    return encode((value, filled), _lend)


def _describe(error: "Any") -> "list[Any]":
    if isinstance(error, link.HostError):
        return ["HostError", "", None, ""]
    name = next(name for name in _ERRORS.split() if isinstance(error, getattr(builtins, name)))
    number = error.args[0] if error.args and type(error.args[0]) is int else None
    trace = io.StringIO()
    sys.print_exception(error, trace)  # type: ignore[attr-defined]
    return [name, str(error), number, trace.getvalue()]


def _reply_to(request: "list[Any]") -> "list[Any]":
    try:
        return ["return", _answer(*request)]
    except BaseException as error:
        link.unlock_heap()
        return ["raise", _describe(error)]


def serve() -> None:
    mounted.mount()
    link.on_request = _reply_to
    link.await_reply()  # None comes: this ends when the host does.
