"""`_thread`, without threads: they would share the one link to the host. Runs on MicroPython."""

from _thread import *  # noqa: F403

refusal = ""


def start_new_thread(*arguments: object) -> int:  # type: ignore[no-redef]
    raise NotImplementedError(refusal)
