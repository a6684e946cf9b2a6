"""`sys`, whose `platform` is filled in with the board's. Runs on MicroPython."""

import sys as _sys
from sys import *  # noqa: F403

path = _sys.path
