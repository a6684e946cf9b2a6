import json
import os
import shlex

import pytest
from typer.testing import CliRunner

from rohm_tools.gamma.cli import app

# As `fit` does, but before the tests import numpy.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def gamma():
    """Runs `rohm gamma` with a line of arguments; a UserError passes through."""

    def run(line, exit_code=0):
        result = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
        assert result.exit_code == exit_code, result.output
        return result

    return run


@pytest.fixture
def fit(gamma):
    """The JSON of a fit to panel.csv."""

    def run(options="--vcom 7"):
        result = gamma(f"fit panel.csv {options} --json")
        return json.loads(result.stdout, parse_constant=pytest.fail)

    return run
