"""Running `rohm deploy` as a user does, and looking at the board afterwards."""

from pathlib import Path

from typer.testing import CliRunner

from rohm_tools.cli import app
from rohm_tools.connection import connect


def deploy(port, *arguments):
    words = ["deploy", "--port", str(port), *map(str, arguments)]
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def deploy_what_raises(port, *arguments):
    """Returns all that it printed before its error."""
    words = ["deploy", "--port", str(port), *map(str, arguments)]
    result = CliRunner().invoke(app, words)
    assert "the files are on the board, but" in str(result.exception)
    return result.output


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text.encode() if isinstance(text, str) else text)
    return name


def users_files(root):
    """What is on the board, folders too, besides the firmware."""
    found = {file.relative_to(root).as_posix() for file in root.rglob("*")}
    ours = ("lib/rohm", "boards", "boot", ".rohm-deploy", "repl.py")
    return {path for path in found if not path.startswith(ours)} - {"lib", "main.py"}


def at_the_prompt(board, expression):
    with connect(board.port) as connection:
        return connection.evaluate(expression)
