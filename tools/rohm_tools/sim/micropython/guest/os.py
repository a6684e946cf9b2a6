"""`os`, with a board's `uname`. Runs on MicroPython."""

from collections import namedtuple

from link import STORAGE, call
from uos import *  # noqa: F403

_Uname = namedtuple("_Uname", ("sysname", "nodename", "release", "version", "machine"))


def uname() -> _Uname:
    return _Uname(*call(STORAGE, "os", "uname"))


def sync() -> None:
    """The host writes in its own time."""
