"""`machine`, whose objects stand for the host's. Runs on MicroPython.

A method that a driver may call for every frame, or a hard interrupt at all, is spelt out, since
forwarding it by name would take from the heap. Signatures are the host's to check.
"""

from callbacks import keep
from link import MACHINE, OMITTED, call, quick, relock_heap, unlock_heap

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SPI_SETTINGS = "baudrate", "polarity", "phase", "bits", "firstbit", "sck", "mosi", "miso"


class _Remote:
    _KIND = ""

    def __init__(self, *args: "Any", **kwargs: "Any") -> None:
        self._handle = call(MACHINE, self._KIND, *args, **kwargs)

    def __getattr__(self, name: str) -> "Any":
        if name.startswith("_") or not call(MACHINE, "has", self, name):
            raise AttributeError(f"'{self._KIND}' object has no attribute '{name}'")
        return lambda *args, **kwargs: call(self._handle, name, *args, **kwargs)


def _given(**values: "Any") -> "dict[str, Any]":
    return {name: value for name, value in values.items() if value is not OMITTED}


class _Irq(_Remote):
    _KIND = "irq"

    def __init__(self, handle: int) -> None:
        self._handle = handle

    def flags(self) -> "Any":
        return quick(self._handle, "flags")


class _PinsByName:
    def __getattr__(self, name: str) -> "Pin":
        try:
            return Pin(name)
        except ValueError:
            pass
        raise AttributeError(f"type object 'board' has no attribute '{name}'")


class Pin(_Remote):
    _KIND = "Pin"
    board = cpu = _PinsByName()

    def value(self, level: "Any" = OMITTED) -> "Any":
        return quick(self._handle, "value", level if level is OMITTED else bool(level))

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def high(self) -> None:
        quick(self._handle, "high")

    def low(self) -> None:
        quick(self._handle, "low")

    def toggle(self) -> None:
        quick(self._handle, "toggle")

    def irq(
        self,
        handler: "Any" = OMITTED,
        trigger: "Any" = OMITTED,
        hard: "Any" = OMITTED,
        *,
        wake: "Any" = OMITTED,
    ) -> _Irq:
        depth = unlock_heap()
        try:
            handler = keep(self, handler, hard)
            settings = _given(handler=handler, trigger=trigger, hard=hard, wake=wake)
            return _Irq(call(self._handle, "irq", **settings))
        finally:
            relock_heap(depth)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and hash(self) == hash(other)

    def __hash__(self) -> int:
        return int(quick(self._handle, "__hash__"))

    def __repr__(self) -> str:
        return str(call(self._handle, "__repr__"))


class PWM(_Remote):
    _KIND = "PWM"

    def freq(self, value: "Any" = OMITTED) -> "Any":
        return quick(self._handle, "freq", value)

    def duty_u16(self, value: "Any" = OMITTED) -> "Any":
        return quick(self._handle, "duty_u16", value)


class ADC(_Remote):
    _KIND = "ADC"

    def read_u16(self) -> "Any":
        return quick(self._handle, "read_u16")


class Timer(_Remote):
    _KIND = "Timer"

    def __init__(self, *args: "Any", **settings: "Any") -> None:
        super().__init__(*args)
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: "Any" = OMITTED,
        callback: "Any" = None,
        period: "Any" = OMITTED,
        tick_hz: "Any" = OMITTED,
        freq: "Any" = OMITTED,
        hard: "Any" = OMITTED,
    ) -> None:
        depth = unlock_heap()
        try:
            settings = _given(mode=mode, period=period, tick_hz=tick_hz, freq=freq, hard=hard)
            call(self._handle, "init", callback=keep(self, callback, hard), **settings)
        finally:
            relock_heap(depth)

    def deinit(self) -> None:
        quick(self._handle, "deinit")


class RTC(_Remote):
    _KIND = "RTC"


class WDT(_Remote):
    _KIND = "WDT"

    def feed(self) -> None:
        quick(self._handle, "feed")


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


class SoftSPI(SPI):
    _KIND = "SoftSPI"


def _function(name: str) -> "Any":
    return lambda argument=OMITTED: quick(MACHINE, name, argument)


for _name in (
    "idle",
    "lightsleep",
    "deepsleep",
    "disable_irq",
    "enable_irq",
    "freq",
    "reset",
    "reset_cause",
):
    globals()[_name] = _function(_name)


def unique_id() -> "Any":
    return call(MACHINE, "unique_id")
