"""The promise of each release: what it documents, and what users stored with it, still works.

A release's folder holds what it shipped or wrote, and is never edited. It leaves out a file that
an earlier release's folder already has. These tests use documented names only, so a failure here
means that a user's program or file would break too.
"""

import sys
from importlib.metadata import entry_points

import pytest

collect_ignore_glob = ["0.*"]  # the tests that a release shipped run as its users run them


@pytest.fixture
def rohm(monkeypatch, capsys, tmp_path):
    """Runs the `rohm` command in an empty folder, and returns what it printed."""
    (script,) = entry_points(group="console_scripts", name="rohm")
    monkeypatch.chdir(tmp_path)

    def rohm(*arguments, exits=(0,)):
        monkeypatch.setattr(sys, "argv", ["rohm", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            sys.exit(script.load()())
        printed = capsys.readouterr()
        assert (stop.value.code or 0) in exits, printed.err
        return printed.out

    return rohm
