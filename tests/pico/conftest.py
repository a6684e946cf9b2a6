"""Virtual Picos for `make test-pico`. Every test here is marked `pico`, and fails on a violation.

Nothing is downloaded: a firmware whose variable is not set is skipped.
"""

import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from rohm_tools.pico import VirtualPico
from rohm_tools.pico.firmware import image_variable
from rohm_tools.pico.project import project_files

pytest.register_assert_rewrite("pico.chip_checks")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.is_relative_to(Path(__file__).parent):
            item.add_marker(pytest.mark.pico)


def require_image(firmware):
    variable = image_variable(firmware)
    if not os.environ.get(variable):
        pytest.skip(f"no {firmware} image: set {variable} to a .uf2 file for the Pico")


def virtual_pico(firmware, **options):
    require_image(firmware)
    return VirtualPico(firmware, **options)


@contextmanager
def checked(pico):
    """Fails on a violation, which the next test on this Pico then does not inherit."""
    try:
        yield pico
        with pico.paused():
            pico.board.bench.check()
    finally:
        pico.board.bench.violations.clear()


@pytest.fixture
def start_pico():
    """Starts Picos that last until the test ends; takes `VirtualPico`'s arguments."""
    with ExitStack() as stack:

        def start(firmware="micropython", **options):
            pico = stack.enter_context(virtual_pico(firmware, **options))
            return stack.enter_context(checked(pico))

        yield start


@pytest.fixture(scope="session")
def start_up_output():
    """What each shared Pico printed before its first prompt, by firmware."""
    return {}


@pytest.fixture(scope="session")
def _shared_pico(start_up_output):
    picos = {}
    with ExitStack() as stack:

        def shared(firmware):
            if firmware not in picos:
                pico = virtual_pico(firmware, files=project_files(firmware))
                picos[firmware] = stack.enter_context(pico)
                start_up_output[firmware] = pico.wait_for_prompt(timeout_s=900)
            return picos[firmware]

        yield shared


@pytest.fixture
def micropython_pico(_shared_pico):
    """At the prompt after main.py, with the project on it. Shared: earlier tests leave traces."""
    with checked(_shared_pico("micropython")) as pico:
        yield pico


@pytest.fixture
def circuitpython_pico(_shared_pico):
    """Shared likewise. Keep to `type`: a change of prompt starts afresh, which is slow."""
    with checked(_shared_pico("circuitpython")) as pico:
        yield pico


@pytest.fixture(scope="session")
def command(tmp_path_factory):
    """Runs `mpremote` or `rohm` as a user does; returns its output, and fails if it does."""
    away_from_the_users_pinmap = tmp_path_factory.mktemp("commands")

    def run(name, *arguments):
        program = Path(sys.executable).with_name(name)
        result = subprocess.run(
            [program, *map(str, arguments)],
            cwd=away_from_the_users_pinmap,
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    return run
