"""Finding the board to deploy to, by its serial port or by its drive."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rohm_tools.connection import connect
from rohm_tools.connection.ports import describe, only_board, usb_ports
from rohm_tools.deploy.drive import Drive, mounted_drives
from rohm_tools.deploy.flash import Flash
from rohm_tools.deploy.target import Target
from rohm_tools.errors import UserError


@contextmanager
def open_target(port: str | None) -> Iterator[Target]:
    """The board at `port`, or the only one. Firmware that is too old is refused."""
    place = _locate(port)
    if os.path.isdir(place):
        drive = Drive(Path(place))
        drive.runtime.refuse_if_too_old()
        yield drive
        return
    with connect(place) as board:
        try:
            yield Flash(board)
        except UserError:
            # A refused deploy must not leave the board's program stopped, nor a failed start
            # run it twice.
            if board.transport.in_raw_repl:
                with suppress(UserError):
                    board.restart()
            raise


def _locate(port: str | None) -> str:
    """A CircuitPython board shows both a port and a drive, and only the drive is writable."""
    if port and (os.path.isdir(port) or "://" in port):
        return port
    drives, ports = mounted_drives(), usb_ports()
    drive_of = {
        usb.device: str(drive.root)
        for usb in ports
        for drive in drives
        if drive.has_serial_number(usb.serial_number)
    }
    if port:
        return drive_of.get(port) or drive_of.get(os.path.realpath(port), port)
    boards = describe([usb for usb in ports if usb.device not in drive_of])
    return only_board(boards | {str(drive.root): str(drive.runtime) for drive in drives})
