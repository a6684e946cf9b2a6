"""The Python that a board runs."""

from dataclasses import dataclass

from rohm_tools.errors import UserError

# main.py makes the same check.
_OLDEST = {"MicroPython": (1, 21), "CircuitPython": (9, 2)}


@dataclass(frozen=True)
class Runtime:
    """The Python on a board, in the terms of its `sys.implementation`."""

    circuitpython: bool
    machine: str
    mpy: int = 0
    version: tuple[int, ...] = ()
    """Empty if the board does not tell."""

    @property
    def name(self) -> str:
        return "CircuitPython" if self.circuitpython else "MicroPython"

    def __str__(self) -> str:
        return f"{self.name} on {self.machine or 'an unknown board'}"

    def refuse_if_too_old(self) -> None:
        oldest = _OLDEST[self.name]
        if self.version and self.version < oldest:
            raise UserError(
                f"the board's {self.name} {_dotted(self.version)} is too old: "
                f"install {_dotted(oldest)} or later"
            )


ANY_MICROPYTHON = Runtime(circuitpython=False, machine="", mpy=6)
"""With no architecture, so that what is compiled for it loads on every board."""


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
