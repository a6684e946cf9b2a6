"""The bring-up from start to end."""

import platform
from datetime import datetime, timezone

from rohm import __version__
from rohm_tools.bringup.board import Board
from rohm_tools.bringup.checks import QUESTIONS, Question
from rohm_tools.bringup.findings import Finding, Inconclusive, Outcome
from rohm_tools.bringup.person import Person
from rohm_tools.bringup.report import CHIP_NAMES, Report
from rohm_tools.bringup.trial import Trial
from rohm_tools.connection import BoardError, Connection

_SYS = "__import__('sys')"


def bring_up(connection: Connection, person: Person, report: Report) -> None:
    """The report grows step by step, so it holds all that came before any exception."""
    board = Board(connection)
    name, version, machine = board.evaluate(
        f"({_SYS}.implementation.name, {_SYS}.version, "
        f"getattr({_SYS}.implementation, '_machine', {_SYS}.platform))"
    )
    report.facts |= {
        "Date": f"{datetime.now(timezone.utc):%Y-%m-%d %H:%M} UTC",
        "Board": machine,
        "Firmware": f"{name}, {version}",
        "Tools": f"rohm-display {__version__}, Python {platform.python_version()}, "
        f"{platform.system()}",
    }
    report.pinmap = pinmap = board.take_over(circuitpython=name == "circuitpython")
    report.facts["Library on the board"] = board.evaluate("__import__('rohm').__version__")
    report.save()

    print("\nThe self-test: watch the lights.", flush=True)
    try:
        report.self_test = board.run("bench.self_test()").strip()
    except BoardError as error:
        report.self_test = str(error)
    print(report.self_test)
    report.save()

    for question in QUESTIONS:
        if question.kind in pinmap:
            _settle(question, Trial(board, person, pinmap, question.kind), report)


def _settle(question: Question, trial: Trial, report: Report) -> None:
    print(f"\n{CHIP_NAMES[question.kind]}: {question.title}", flush=True)
    finding = Finding(Outcome.SKIPPED, "The run stopped here.")
    try:
        trial.board.send(question.kind)
        finding = question.check(trial)
    except Inconclusive as reason:
        finding = reason.finding
    except BoardError as error:
        finding = Finding(Outcome.FAILED, error.line)
    except KeyboardInterrupt:
        _darken(trial)
        raise
    finally:
        report.add(question, finding, trial.evidence)
    print(f"  {finding.outcome.value}: {finding.text}")
    _darken(trial)


def _darken(trial: Trial) -> None:
    try:
        trial.board.run("bench.darken()")
    except BoardError as error:
        trial.evidence.append(warning := f"It may still be lit: {error}")
        print(f"  {warning}")
