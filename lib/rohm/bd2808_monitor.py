"""What BD2808 chips can tell: their straps and flags on SDO, and XERR."""

from micropython import const

from rohm.checks import integer
from rohm.hal.pin import Pin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd2808 import BD2808

_STRAPS = const(0x00)
_FLAGS = const(0x01)
_LEDOPN = const(0x01)
_ISETSH = const(0x04)
_NO_ANSWER = const(0x80)  # not the chip's: stands for any bit that it never sets

_NAMES = ((_LEDOPN, "open LED"), (_ISETSH, "ISET short"), (_NO_ANSWER, "no answer on SDO"))
_EMPTY_FRAME = b"\xff\xff\x00\xff"
_READ_HZ = const(500_000)  # SDO may lag the clock by 500 ns


class Monitor:
    """`faults` names all that `poll()` has seen since `clear()`.

    `chip` is a position in the strip, from 0.
    """

    def __init__(self, pixels: "BD2808", fault: "Any", readable: bool, bus_hz: int) -> None:
        self._pixels = pixels
        self._readable = readable
        self._bus_hz = bus_hz
        self._request = bytearray(b"\xff\xff\0\0\xff")
        self._reply = bytearray(len(self._request))
        self._xerr = None if fault is None else Pin("fault", fault)
        if self._xerr:
            self._xerr.listen()
        self.clear()

    def clear(self) -> None:
        """Forget the faults, so that those that remain are reported again."""
        self.faults: tuple[str, ...] = ()
        self._reported = 0
        self._seen = bytearray(len(self._pixels._addresses))

    def read_straps(self, chip: int = 0) -> int:
        """The address that the chip's pins A0..A5 give it."""
        return self._read(self._address(chip), _STRAPS)

    def read_flags(self, chip: int = 0) -> "tuple[str, ...]":
        """The faults that the chip has noted since its flags were last read."""
        return _names(self._flags(self._address(chip)))

    def poll(self) -> "tuple[str, ...]":
        # XERR first: whatever has pulled it low has set its flag by then.
        unexplained = self._xerr is not None and not self._xerr.read()
        for chip in range(len(self._seen) if self._readable else 0):
            address = self._pixels._addresses[chip]
            flags = self._flags(address)
            unexplained = unexplained and not flags
            if flags & ~self._seen[chip]:
                where = " at address %d" % (address & 63) if address else ""
                for name in _names(flags & ~self._seen[chip]):
                    self.faults += (name + where,)
                self._seen[chip] |= flags
        if unexplained:
            name = "XERR low with no flag: overheated" if self._readable else "XERR low"
            if name not in self.faults:
                self.faults += (name,)
        # Counted, so that what was found before a failed read is reported by the next call.
        reported, self._reported = self._reported, len(self.faults)
        return self.faults[reported:] if reported < self._reported else ()

    def _address(self, chip: int) -> int:
        self._pixels._wired("readable", self._readable or None)
        return self._pixels._addresses[integer("chip", chip, 0, len(self._seen) - 1)]

    def _flags(self, address: int) -> int:
        flags = self._read(address, _FLAGS)
        return _NO_ANSWER if flags & ~(_LEDOPN | _ISETSH) else flags

    def _read(self, address: int, register: int) -> int:
        port = self._pixels._port
        self._request[2] = address
        self._request[3] = register
        try:
            port.exchange(self._request, self._reply, _READ_HZ)
        except BaseException:
            # A chip left in mid-frame would take another chip's traffic as its own.
            port.buffer[:4] = _EMPTY_FRAME
            port.write(4)
            raise
        return self._reply[-1]


def _names(flags: int) -> "tuple[str, ...]":
    return tuple([name for flag, name in _NAMES if flags & flag])
