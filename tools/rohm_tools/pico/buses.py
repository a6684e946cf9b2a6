"""Joins the RP2040's I2C and SPI controllers to the model buses on the pins that they are given."""

from rp2040py.peripherals.i2c import R_TX_EMPTY, I2CMode
from rp2040py.peripherals.spi import SPH, SPO, SSPCR0

from rohm_tools.models import I2CBus
from rohm_tools.pico.emulator import Emulator
from rohm_tools.pico.pins import Pins
from rohm_tools.sim.board import Board

_FUNCTION_SPI, _FUNCTION_I2C = 1, 3
_PIN_COUNT = 30
_USB_PLL_HZ = 48_000_000
_SOURCE_USB_PLL = 2


class Buses:
    def __init__(self, emulator: Emulator, board: Board, pins: Pins) -> None:
        self.emulator = emulator
        self.board = board
        self.pins = pins
        self.take_time = True
        for index in (0, 1):
            _I2CLink(self, index)
            _SPILink(self, index)

    def duration_ns(self, clocks: int, frequency_hz: float) -> float:
        return clocks * 1e9 / frequency_hz if self.take_time else 0


class _I2CLink:
    """The firmware waits for each byte, so a byte can simply hold the core for its time."""

    def __init__(self, buses: Buses, index: int) -> None:
        self._buses = buses
        self._index = index
        self._bus: I2CBus | None = None
        self._i2c = i2c = buses.emulator.rp2040.i2c[index]
        i2c.on_connect = self._connect
        i2c.on_write_byte = self._write
        i2c.on_read_byte = self._read
        i2c.on_stop = self._stop

    @property
    def _frequency_hz(self) -> float:
        period = self._i2c.scl_high_period + self._i2c.scl_low_period
        return self._buses.emulator.rp2040.clk_sys / max(1, period)

    def _connect(self, address: int, mode: I2CMode) -> None:
        sda, scl = (
            self._buses.pins.serving(_FUNCTION_I2C, range(2 * self._index + role, _PIN_COUNT, 4))
            for role in (0, 1)
        )
        self._bus = None if sda is None or scl is None else self._buses.board.i2c_on(sda, scl)
        self._spend(10)
        if self._bus:
            self._bus.frequency_hz = self._frequency_hz
        acknowledged = self._bus is not None and self._bus.start(address, mode == I2CMode.READ)
        self._i2c.complete_connect(acknowledged)

    def _write(self, byte: int) -> None:
        self._spend(9)
        self._i2c.complete_write(self._bus is not None and self._bus.write(byte))

    def _read(self, _acknowledge: bool) -> None:
        self._spend(9)
        self._i2c.complete_read(self._bus.read() if self._bus else 0xFF)

    def _stop(self) -> None:
        self._spend(1)
        if self._bus:
            self._bus.stop()
        # rp2040py forgets this flag after a refusal, and the firmware would wait for it.
        self._i2c._set_interrupts(R_TX_EMPTY)
        self._i2c.complete_stop()

    def _spend(self, clocks: int) -> None:
        self._buses.emulator.clock.tick(self._buses.duration_ns(clocks, self._frequency_hz))
        self._buses.pins.catch_up()


class _SPILink:
    """A byte ends at an alarm, since the core or the DMA fills the FIFO meanwhile."""

    def __init__(self, buses: Buses, index: int) -> None:
        self._buses = buses
        self._first_pin = 8 * index
        self._byte = 0
        self._spi = buses.emulator.rp2040.spi[index]
        self._spi.on_transmit = self._begin
        self._done = buses.emulator.clock.create_alarm(self._finish)
        buses.emulator.on_reset.append(self._done.cancel)

    @property
    def _frequency_hz(self) -> float:
        # rp2040py assumes the system clock, where MicroPython chooses the USB PLL.
        mcu = self._buses.emulator.rp2040
        on_usb_pll = mcu.clocks.peri_ctrl >> 5 & 7 == _SOURCE_USB_PLL
        return max(1, self._spi.clock_frequency * (_USB_PLL_HZ / mcu.clk_peri if on_usb_pll else 1))

    def _pin(self, role: int) -> int | None:
        for first in (self._first_pin, self._first_pin + 16):
            candidates = range(first + role, min(first + 8, _PIN_COUNT), 4)
            if (pin := self._buses.pins.serving(_FUNCTION_SPI, candidates)) is not None:
                return pin
        return None

    def _begin(self, byte: int) -> None:
        self._byte = byte & 0xFF
        self._done.schedule(self._buses.duration_ns(8, self._frequency_hz))

    def _finish(self) -> None:
        miso, sck, mosi = self._pin(0), self._pin(2), self._pin(3)
        answer = 0
        if sck is not None and mosi is not None:
            self._buses.pins.catch_up()
            bus = self._buses.board.spi_on(sck, mosi)
            control = self._spi.read_uint32(SSPCR0)
            bus.frequency_hz = self._frequency_hz
            bus.mode = bool(control & SPO) << 1 | bool(control & SPH)
            answer = bus.transfer(self._byte)
        self._spi.complete_transmit(0 if miso is None else answer)
