"""An rp2040py RP2040 that its caller runs a slice at a time."""

from collections.abc import Callable

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.execute_batch import execute_batch
from rp2040py.peripherals.reset import RESET, RESET_I2C0, RESET_I2C1, RESET_SPI0, RESET_SPI1
from rp2040py.peripherals.vreg_and_chip_reset import HAD_RUN
from rp2040py.rp2040 import RP2040

_SLICE_NS = 1_000_000
_HURRY_NS = 50_000
_BUS_RESETS = (RESET_I2C0, RESET_I2C1, RESET_SPI0, RESET_SPI1)
_MEMORY_ACCESSORS = [f"{way}_uint{bits}" for way in ("read", "write") for bits in (8, 16, 32)]


class _Quiet:
    """Every boot touches registers that rp2040py leaves out, and it would log each one."""

    def debug(self, component_name: str, message: str) -> None: ...

    info = warning = error = debug


class Emulator:
    """Also the "simulator" that `execute_batch` takes: it reads `rp2040`, `clock` and `stopped`."""

    def __init__(self, flash: bytes) -> None:
        self.rp2040 = mcu = RP2040()
        self.clock = mcu.clock
        self.stopped = False
        self.on_reset: list[Callable[[], None]] = []
        mcu.logger = _Quiet()
        mcu.load_bootrom(BOOTROM_B1)
        mcu.flash[: len(flash)] = flash
        # The compiled core looks these up at each access. Finding them bound doubles its speed.
        for name in _MEMORY_ACCESSORS:
            setattr(mcu, name, getattr(mcu, name))
        mcu.watchdog.on_watchdog_trigger = lambda: self._restart(from_watchdog=True)
        self._write_resets, mcu.resets.write_uint32 = mcu.resets.write_uint32, self._reset_blocks  # type: ignore[method-assign]
        self._slice_end = self.clock.create_alarm(self._end_slice)
        self._end_slice()
        self.rp2040.leave_reset()

    @property
    def now_ns(self) -> int:
        return int(self.clock.nanos)

    def step(self) -> None:
        """Run for a millisecond of emulated time at most."""
        self.stopped = False
        execute_batch(self, 1)  # type: ignore[arg-type]

    def reset(self) -> None:
        """Press and release the RUN pin."""
        self.rp2040.watchdog.reset()
        self.rp2040.vreg_and_chip_reset.record_reset_cause(HAD_RUN)
        self._restart(from_watchdog=False)

    def hurry_start_up(self) -> None:
        """Until the firmware turns USB on, let each look at the timer move time on.

        CircuitPython spins on the timer for over a second first, which takes a minute here.
        """
        timer, usb = self.rp2040.timer, self.rp2040.usb_ctrl
        read = timer.read_uint32

        def hurried_read(offset: int) -> int:
            if not usb._main_ctrl:
                self.clock.tick(_HURRY_NS)
            return read(offset)

        timer.read_uint32 = hurried_read  # type: ignore[method-assign]

    def _restart(self, *, from_watchdog: bool) -> None:
        self.rp2040.enter_reset(from_watchdog=from_watchdog)
        for callback in self.on_reset:
            callback()
        self.rp2040.leave_reset()

    def _reset_blocks(self, offset: int, value: int) -> None:
        # rp2040py only stores this register, so CircuitPython would find a freed bus still in use.
        self._write_resets(offset, value)
        if offset == RESET:
            mcu = self.rp2040
            for bit, block in zip(_BUS_RESETS, (*mcu.i2c, *mcu.spi), strict=True):
                if value & bit:
                    block.reset()

    def _end_slice(self) -> None:
        self.stopped = True
        self._slice_end.schedule(_SLICE_NS)
