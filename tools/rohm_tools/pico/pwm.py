"""The RP2040's PWM block, as a frequency and a duty for each pin.

It replaces rp2040py's, which makes every edge and so could not keep up with 25 kHz.
"""

from collections.abc import Callable
from typing import NamedTuple

from rp2040py.peripherals.peripheral import BasePeripheral
from rp2040py.peripherals.pwm import (
    CHN_CC,
    CHN_CSR,
    CHN_DIV,
    CHN_TOP,
    CSR_A_INV,
    CSR_EN,
    CSR_PH_CORRECT,
    EN,
)
from rp2040py.rp2040 import RP2040

_PWM_BLOCK = 0x40050
_SLICES = 8
_SLICE_BYTES = 0x14
_DIVIDER_ONE = 16


class Output(NamedTuple):
    running: bool
    frequency_hz: float
    duty: float


class PWMBlock(BasePeripheral):
    def __init__(self, mcu: RP2040, on_change: Callable[[], None]) -> None:
        super().__init__(mcu, "PWM")
        self._on_change = on_change
        self.reset()
        mcu.peripherals[_PWM_BLOCK] = self

    def reset(self) -> None:
        self._registers: dict[int, int] = {}
        for base in range(0, EN, _SLICE_BYTES):
            self._registers |= {base + CHN_DIV: _DIVIDER_ONE, base + CHN_TOP: 0xFFFF}

    def output(self, pin: int) -> Output:
        base, channel = (pin >> 1) % _SLICES * _SLICE_BYTES, pin & 1
        control = self.read_uint32(base + CHN_CSR)
        counts = (self.read_uint32(base + CHN_TOP) & 0xFFFF) + 1
        duty = min(1.0, (self.read_uint32(base + CHN_CC) >> 16 * channel & 0xFFFF) / counts)
        whole, sixteenths = divmod(self.read_uint32(base + CHN_DIV) & 0xFFF, _DIVIDER_ONE)
        divider = (whole or 256) + sixteenths / _DIVIDER_ONE
        sweeps = 2 if control & CSR_PH_CORRECT else 1
        return Output(
            running=bool(control & CSR_EN),
            frequency_hz=self.rp2040.clk_sys / (divider * counts * sweeps),
            duty=1 - duty if control & CSR_A_INV << channel else duty,
        )

    def read_uint32(self, offset: int) -> int:
        if offset == EN:
            return sum((self.read_uint32(n * _SLICE_BYTES) & CSR_EN) << n for n in range(_SLICES))
        return self._registers.get(offset, 0)

    def write_uint32(self, offset: int, value: int) -> None:
        if offset == EN:
            for n in range(_SLICES):
                control = n * _SLICE_BYTES + CHN_CSR
                self._registers[control] = self.read_uint32(control) & ~CSR_EN | value >> n & CSR_EN
        else:
            self._registers[offset] = value & 0xFFFF_FFFF
        self._on_change()
