# Runs on the board, after on_board.py, on an rp2 with MicroPython 1.22 to 1.24.
#
# There, once a thread has run, a soft reset stops the second core, yet each write to the flash
# still waits for that core to answer, for ever. Starting another thread makes it answer again.

import _thread
import os


def starts_threads(path: str) -> bool:
    if os.stat(path)[0] & 0x4000:  # a folder
        return any(starts_threads(path.rstrip("/") + "/" + name) for name in os.listdir(path))
    if path.endswith(".py") or path.endswith(".mpy"):
        with open(path, "rb") as file:
            text = b""
            while block := file.read(1024):
                text = text[-16:] + block
                if b"start_new_thread" in text:
                    return True
    return False


def wake_second_core() -> None:
    try:  # noqa: SIM105
        _thread.start_new_thread(lambda: None, ())
    except OSError:  # boot.py's own thread has it
        pass
