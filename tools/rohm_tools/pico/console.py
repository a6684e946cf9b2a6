"""The host's end of the USB serial port, and what it can tell of the firmware's prompt."""

import re

from rp2040py.usb.cdc import USBCDC

from rohm_tools.pico.emulator import Emulator

# CircuitPython keeps a status line in the terminal's title.
_TITLE = re.compile(rb"\x1b\]0;[^\x1b]*\x1b\\")
_PROMPTS = {"friendly": (b">>> ",), "raw": (b"\x04>", b"CTRL-B to exit\r\n>")}
_TAIL_BYTES = 256
_QUIET_NS = 5_000_000


class Console:
    def __init__(self, emulator: Emulator) -> None:
        self.received = bytearray()
        self.connected = False
        self.disturbed = True
        """Whether a reset or another program has left the firmware in an unknown state."""
        self._emulator = emulator
        self._unsent = bytearray()
        self._requests: list[int] = []
        self._tail = b""
        self._last_traffic_ns = 0
        self._usb = emulator.rp2040.usb_ctrl
        self._cdc = USBCDC(self._usb)
        self._cdc.on_serial_data = self._receive
        self._cdc.on_device_connected = self._connect
        self._usb.on_endpoint_read = self._request
        emulator.on_reset.append(self._disconnect)

    @property
    def quiet(self) -> bool:
        since_ns = self._emulator.now_ns - self._last_traffic_ns
        return self.connected and not self._unsent and since_ns >= _QUIET_NS

    @property
    def prompt(self) -> str | None:
        """The prompt at which the firmware waits, "friendly" or "raw", if it does."""
        if not self.quiet:
            return None
        tail = _TITLE.sub(b"", self._tail)
        return next((name for name, ends in _PROMPTS.items() if tail.endswith(ends)), None)

    def send(self, data: bytes) -> None:
        self._unsent += data
        self._tail = b""
        self._deliver()

    def take_text(self) -> str:
        """What was received since the last call."""
        text = _TITLE.sub(b"", self.received).decode(errors="replace")
        self.received.clear()
        return text.replace("\r\n", "\n")

    def _request(self, endpoint: int, size: int) -> None:
        # rp2040py would answer at once with an empty packet, and so interrupt the firmware every
        # 10 µs. A real host stays silent until it has data.
        if endpoint == self._cdc._out_endpoint:
            self._requests.append(size)
            self._deliver()

    def _deliver(self) -> None:
        while self.connected and self._requests and self._unsent:
            size = self._requests.pop(0)
            self._usb.endpoint_read_done(self._cdc._out_endpoint, self._unsent[:size])
            del self._unsent[:size]
            self._last_traffic_ns = self._emulator.now_ns

    def _receive(self, data: bytes | bytearray) -> None:
        self.received += data
        self._tail = (self._tail + data)[-_TAIL_BYTES:]
        self._last_traffic_ns = self._emulator.now_ns

    def _connect(self) -> None:
        self.connected = self.disturbed = True
        self._last_traffic_ns = self._emulator.now_ns
        self._deliver()

    def _disconnect(self) -> None:
        self.connected = False
        self._requests.clear()
        self._unsent.clear()
        self._tail = b""
