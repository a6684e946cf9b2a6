"""Where the releases' files are."""

from pathlib import Path

RELEASES = ("0.1.0", "0.2.0")


def stored(release, name):
    """A release's file. One that it left unchanged is in an earlier release's folder."""
    for folder in reversed(RELEASES[: RELEASES.index(release) + 1]):
        if (path := Path(__file__).parent / folder / name).exists():
            return path
    raise FileNotFoundError(f"{release} has no {name}")
