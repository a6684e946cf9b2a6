"""What every driver shares: its life cycle, its error and its argument checks."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from typing_extensions import Self


class BusError(OSError):
    """A chip did not take or give what it should. The text names it and the likely cause."""


def refuse(name: str, allowed: str, value: object) -> ValueError:
    return ValueError("%s must be %s, not %r" % (name, allowed, value))


def integer(name: str, value: "Any", low: int, high: int) -> int:
    try:
        # Only integers have "|", and it makes a bool an int on every runtime.
        whole: int = value | 0
        if low <= whole <= high:
            return whole
    except TypeError:
        pass
    raise refuse(name, "an integer %d..%d" % (low, high), value)


def number(name: str, value: "Any", low: float, high: float) -> None:
    try:
        if low <= value <= high:
            return
    except TypeError:
        pass
    raise refuse(name, "%g..%g" % (low, high), value)


def choice(name: str, value: object, options: "tuple[object, ...]" = (False, True)) -> int:
    """Return the position of `value` among `options`."""
    if value not in options:
        raise refuse(name, "one of %r" % (options,), value)
    return options.index(value)


class Device:
    _name: str
    _closed = False

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def __repr__(self) -> str:
        return "<%s, %s>" % (self._name, "closed" if self._closed else self._state())

    def deinit(self) -> None:
        """Leave the chip safe and retire this object. The bus and pins stay the caller's."""
        if not self._closed:
            self._park()
            self._closed = True

    def _check_open(self) -> None:
        if self._closed:
            raise ValueError(self._name + " is closed by deinit()")

    def _wired(self, name: str, part: "Any") -> "Any":
        """Return an optional part, or say which argument would have brought it."""
        self._check_open()
        if part is None:
            raise ValueError("%s needs %s=" % (self._name, name))
        return part

    if TYPE_CHECKING:

        def _state(self) -> str: ...
        def _park(self) -> None: ...
