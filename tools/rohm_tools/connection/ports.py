"""Finding a board's serial port, and saying why one does not open."""

import os
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from rohm_tools.errors import UserError


def usb_ports() -> list[Any]:
    """pySerial's record of each serial port on USB."""
    return sorted(port for port in list_ports.comports() if port.vid is not None)


def describe(ports: list[Any]) -> dict[str, str]:
    return {port.device: port.product or port.description for port in ports}


def only_board(boards: dict[str, str]) -> str:
    """The single key of `boards`, which maps a value for --port to what is there."""
    if not boards:
        raise UserError(
            "no board found: plug in one that runs MicroPython or CircuitPython, "
            "with a cable that carries data, or name it with --port (for make, PORT=)"
        )
    if len(boards) > 1:
        found = ", ".join(f"{port} ({what})" for port, what in boards.items())
        raise UserError(
            f"{len(boards)} boards found: choose with --port (for make, PORT=) among {found}"
        )
    return next(iter(boards))


def open_port(port: str, timeout_s: float) -> SerialTransport:
    try:
        return SerialTransport(port, timeout=timeout_s)
    except ValueError:
        raise UserError(f"{port} is neither a serial port nor socket://HOST:PORT") from None
    except TransportError:
        raise UserError(_why_closed(port)) from None


def _why_closed(port: str) -> str:
    # mpremote reports every failure to open a port in the same words.
    if "://" in port:
        return f"nothing answers at {port}: check the address, and that `rohm pico` is running"
    if os.path.isdir(port) or os.path.isfile(port):
        return f"{port} is not a serial port: `mpremote devs` lists those"
    if os.path.exists(port):
        if not os.access(port, os.R_OK | os.W_OK):
            return f"no permission to open {port}: join the group that owns it, often dialout"
    elif port not in describe(usb_ports()):
        return f"there is no port {port}: `mpremote devs` lists them"
    return f"{port} is busy: close the program that has it open, such as Thonny or another REPL"
