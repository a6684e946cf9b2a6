"""Finding a board's serial port, and saying why one does not open."""

import os
import time
from collections.abc import Callable
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport
from serial.tools import list_ports

from rohm_tools.errors import UserError

# Generous, because the virtual Pico compiles many times slower than a real one.
ANSWER_LIMIT_S = 120
_POLL_S = 0.005


class Transport(SerialTransport):  # type: ignore[misc]
    """mpremote waits until the board falls silent, which one that keeps printing never does."""

    def read_until(
        self,
        min_num_bytes: int,
        ending: bytes,
        timeout: float | None = None,
        data_consumer: Callable[[bytes], None] | None = None,
    ) -> bytes:
        """All that comes up to `ending`, or within `timeout` seconds by the clock."""
        return self.read_to(ending, limit_s=timeout or ANSWER_LIMIT_S)

    def read_to(self, *endings: bytes, limit_s: float) -> bytes:
        """All that comes up to the first of `endings`, or within `limit_s`."""
        deadline = time.monotonic() + limit_s
        data = bytearray()
        while not data.endswith(endings) and time.monotonic() < deadline:
            if self.serial.in_waiting:
                data += self.serial.read(1)
            else:
                time.sleep(_POLL_S)
        return bytes(data)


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
            "with a cable that carries data, or name it with --port (for make, PORT=). "
            "A board in deep sleep, or one that a watchdog keeps restarting, may show no port"
        )
    if len(boards) > 1:
        found = ", ".join(f"{port} ({what})" for port, what in boards.items())
        raise UserError(
            f"{len(boards)} boards found: choose with --port (for make, PORT=) among {found}"
        )
    return next(iter(boards))


def open_port(port: str) -> Transport:
    try:
        transport = Transport(port, timeout=ANSWER_LIMIT_S)
    except ValueError:
        raise UserError(f"{port} is neither a serial port nor socket://HOST:PORT") from None
    except TransportError:
        raise UserError(_why_closed(port)) from None
    transport.serial.write_timeout = ANSWER_LIMIT_S
    return transport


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
        return f"there is no port {port}: `mpremote devs` lists them, but no board in deep sleep"
    return f"{port} is busy: close the program that has it open, such as Thonny or another REPL"
