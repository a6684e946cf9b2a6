"""What a check works with."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from rohm.pinmap import entries
from rohm_tools.bringup.board import Board
from rohm_tools.bringup.findings import Inconclusive, Outcome
from rohm_tools.bringup.person import Person

Entry = dict[str, Any]


@dataclass
class Trial:
    """One check of one kind of chip. It keeps each measurement and each answer as evidence."""

    board: Board
    person: Person
    pinmap: dict[str, Any]
    kind: str
    chip: str = ""
    """The name in the map of the chip that `pick` chose."""
    evidence: list[str] = field(default_factory=list)

    def pick(self, needs: str = "", suits: Callable[[Entry], object] = bool) -> Entry:
        """The first entry that suits. The chips of a list are alike, so one speaks for all."""
        for kind, name, entry in entries(self.pinmap):
            if kind == self.kind and suits(entry):
                self.chip = name
                self.evidence.append(f"Tried on `{name}`.")
                return entry
        raise Inconclusive(Outcome.UNWIRED, f"It needs {needs}.")

    def call(self, function: str, *arguments: object) -> Any:
        """Call a function of `on_board`."""
        result = self.board.evaluate(f"{function}({', '.join(map(repr, arguments))})")
        shown = ", ".join(repr(value) for value in arguments if not isinstance(value, dict))
        outcome = "" if result is None else f" gave `{result!r}`"
        self.evidence.append(f"`{function}({shown})`{outcome}")
        return result

    def choose(self, question: str, *options: str) -> str:
        answer = self.person.choose(question, *options)
        self.evidence.append(f"{question} **{answer}**")
        return answer

    def confirms(self, question: str) -> bool:
        return self.choose(question, "yes", "no") == "yes"

    def measure(self, question: str) -> float:
        answer = self.person.measure(question)
        self.evidence.append(f"{question} **{answer:g}**")
        return answer
