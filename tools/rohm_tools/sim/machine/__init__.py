"""MicroPython's `machine` module, as the rp2 and esp32 ports have it."""

from collections.abc import Callable
from types import ModuleType
from typing import Any

from rohm_tools.sim.clock import Clock
from rohm_tools.sim.inputs import Inputs
from rohm_tools.sim.machine.adc import Esp32ADC, Rp2ADC
from rohm_tools.sim.machine.core import Esp32Core, Rp2Core
from rohm_tools.sim.machine.i2c import Esp32I2C, Rp2I2C, SoftI2C
from rohm_tools.sim.machine.pin import Esp32Pin, PinsByName, Rp2Pin
from rohm_tools.sim.machine.pwm import Esp32PWM, Rp2PWM
from rohm_tools.sim.machine.rtc import Esp32RTC, Rp2RTC
from rohm_tools.sim.machine.spi import Esp32SoftSPI, Esp32SPI, Rp2SoftSPI, Rp2SPI
from rohm_tools.sim.machine.timer import WDT, Esp32Timer, Rp2Timer
from rohm_tools.sim.mcu import Mcu

_PORTS = ("rp2", "esp32")
_CLASSES: dict[str, tuple[type, type]] = {
    "Pin": (Rp2Pin, Esp32Pin),
    "PWM": (Rp2PWM, Esp32PWM),
    "ADC": (Rp2ADC, Esp32ADC),
    "Timer": (Rp2Timer, Esp32Timer),
    "RTC": (Rp2RTC, Esp32RTC),
    "WDT": (WDT, WDT),
    "I2C": (Rp2I2C, Esp32I2C),
    "SoftI2C": (SoftI2C, SoftI2C),
    "SPI": (Rp2SPI, Esp32SPI),
    "SoftSPI": (Rp2SoftSPI, Esp32SoftSPI),
}


def machine_module(mcu: Mcu, inputs: Inputs) -> ModuleType:
    """Each class is bound to `mcu`, and has a table of that kind of peripheral, by id."""
    module, port = ModuleType("machine"), _PORTS.index(mcu.port)
    for name, bases in _CLASSES.items():
        members = {"_mcu": mcu, "_inputs": inputs, "_units": {}, "__module__": "machine"}
        setattr(module, name, type(name, (bases[port],), members))
    module.Pin.board = module.Pin.cpu = PinsByName(module.Pin)
    core = (Rp2Core, Esp32Core)[port](mcu)
    vars(module).update({name: getattr(core, name) for name in dir(core) if name[0] != "_"})
    return module


def schedule(clock: Clock, function: Callable[[Any], object], argument: object, /) -> None:
    """`micropython.schedule`."""
    clock.begin()
    if not clock.scheduler.schedule(lambda: function(argument)):
        raise RuntimeError("schedule queue full")
