"""The report, as Markdown that can be attached to a bug report."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from pprint import pformat
from typing import Any

from rohm_tools.bringup.checks import Question
from rohm_tools.bringup.findings import Finding
from rohm_tools.errors import UserError

CHIP_NAMES = {
    "leds": "BD7844",
    "pixels": "BD2808",
    "matrix": "BU16501",
    "backlight": "BD6142",
    "gamma": "BD81849",
}


class Report:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.facts: dict[str, str] = {}
        self.pinmap: dict[str, Any] = {}
        self.self_test = ""
        self.findings: list[tuple[Question, Finding, list[str]]] = []
        self.ending = "This run did not reach its end."

    def add(self, question: Question, finding: Finding, evidence: list[str]) -> None:
        self.findings.append((question, finding, evidence))
        self.save()

    def save(self) -> None:
        with _explained(self.path):
            self.path.write_text("\n\n".join(filter(None, self._blocks())) + "\n", encoding="utf-8")

    def _blocks(self) -> Iterator[str]:
        yield "# Bring-up report"
        yield self.ending
        yield _bullets([f"{name}: {value}" for name, value in self.facts.items()])
        if self.findings:
            yield "## Findings"
            rows = [("Chip", "Question", "Outcome", "Finding"), ("---",) * 4] + [
                (CHIP_NAMES[question.kind], question.title, outcome.value, text.replace("|", "\\|"))
                for question, (outcome, text), _ in self.findings
            ]
            yield "\n".join(f"| {' | '.join(row)} |" for row in rows)
        if self.self_test:
            yield f"## Self-test\n\n```text\n{self.self_test}\n```"
        if self.pinmap:
            source = "\n".join(
                f"{key} = {pformat(self.pinmap[key], width=200)}" for key in sorted(self.pinmap)
            )
            yield f"## Pin map\n\n```python\n{source}\n```"
        if self.findings:
            yield "## Evidence"
        for question, _, evidence in self.findings:
            if evidence:
                yield f"### {CHIP_NAMES[question.kind]}: {question.title}\n\n{_bullets(evidence)}"


@contextmanager
def new_report(path: Path | None) -> Iterator[Report]:
    """Claim a name that no file has. However the block ends, what it has learnt is saved."""
    names = (Path(f"bringup-{n}.md") for n in count(1))
    report = Report(path or next(name for name in names if not os.path.lexists(name)))
    with _explained(report.path):
        report.path.open("x").close()
    try:
        yield report
        report.ending = ""
    except KeyboardInterrupt:
        report.ending = "Ctrl-C stopped this run before its end."
        raise
    except UserError as error:
        report.ending = f"This run stopped before its end: {error}"
        raise
    finally:
        if report.facts:
            report.save()
            print(f"\nThe report is in {report.path}. Reset the board to start its program again.")
        else:
            report.path.unlink()


def _bullets(lines: list[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except FileExistsError:
        raise UserError(
            f"{path} exists, and a report overwrites nothing: choose another name"
        ) from None
    except OSError as error:
        raise UserError(f"cannot write {path}: {error.strerror}") from None
