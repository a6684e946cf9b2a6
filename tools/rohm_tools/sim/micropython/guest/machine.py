"""`machine`, whose objects stand for the host's. Runs on MicroPython.

A method that a driver may call for every frame is spelt out, since forwarding it by name would
take from the heap. Signatures are the host's to check.
"""

from link import OMITTED, call, quick

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MACHINE = 1
_SPI_SETTINGS = "baudrate", "polarity", "phase", "bits", "firstbit", "sck", "mosi", "miso"


class _Remote:
    _KIND = ""

    def __init__(self, *args: "Any", **kwargs: "Any") -> None:
        self._handle = call(_MACHINE, self._KIND, *args, **kwargs)

    def __getattr__(self, name: str) -> "Any":
        if name.startswith("_") or not call(_MACHINE, "has", self, name):
            raise AttributeError(f"'{self._KIND}' object has no attribute '{name}'")
        return lambda *args, **kwargs: call(self._handle, name, *args, **kwargs)


class Pin(_Remote):
    _KIND = "Pin"

    def value(self, level: "Any" = OMITTED) -> "Any":
        return quick(self._handle, "value", level if level is OMITTED else bool(level))

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def __repr__(self) -> str:
        return str(call(self._handle, "__repr__"))


class PWM(_Remote):
    _KIND = "PWM"

    def freq(self, value: "Any" = OMITTED) -> "Any":
        return quick(self._handle, "freq", value)

    def duty_u16(self, value: "Any" = OMITTED) -> "Any":
        return quick(self._handle, "duty_u16", value)


class _I2C(_Remote):
    def writeto(self, addr: int, buf: "Any", stop: bool = True) -> "Any":
        return quick(self._handle, "writeto", addr, buf, stop)

    def readfrom_into(self, addr: int, buf: "Any", stop: bool = True) -> None:
        quick(self._handle, "readfrom_into", addr, buf, stop)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        if addrsize == 8:
            quick(self._handle, "readfrom_mem_into", addr, memaddr, buf)
        else:
            call(self._handle, "readfrom_mem_into", addr, memaddr, buf, addrsize=addrsize)


class I2C(_I2C):
    _KIND = "I2C"


class SoftI2C(_I2C):
    _KIND = "SoftI2C"


class SPI(_Remote):
    _KIND = "SPI"

    def init(
        self,
        *positional: "Any",
        baudrate: "Any" = OMITTED,
        polarity: "Any" = OMITTED,
        phase: "Any" = OMITTED,
        bits: "Any" = OMITTED,
        firstbit: "Any" = OMITTED,
        sck: "Any" = OMITTED,
        mosi: "Any" = OMITTED,
        miso: "Any" = OMITTED,
    ) -> None:
        if (
            not positional
            and polarity is phase is bits is firstbit is sck is mosi is miso is OMITTED
        ):
            quick(self._handle, "_set_baudrate", baudrate)
            return
        self._init_given(positional, (baudrate, polarity, phase, bits, firstbit, sck, mosi, miso))

    def _init_given(self, positional: "tuple[Any, ...]", values: "tuple[Any, ...]") -> None:
        given = {n: values[at] for at, n in enumerate(_SPI_SETTINGS) if values[at] is not OMITTED}
        call(self._handle, "init", *positional, **given)

    def write(self, buf: "Any") -> None:
        quick(self._handle, "write", buf)

    def readinto(self, buf: "Any", write: int = 0) -> None:
        quick(self._handle, "readinto", buf, write)

    def write_readinto(self, write_buf: "Any", read_buf: "Any") -> None:
        quick(self._handle, "write_readinto", write_buf, read_buf)
