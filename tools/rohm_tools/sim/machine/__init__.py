"""MicroPython's `machine` module, as the rp2 and esp32 ports have it."""

from types import ModuleType

from rohm_tools.sim.machine.i2c import Esp32I2C, Rp2I2C, SoftI2C
from rohm_tools.sim.machine.pin import Esp32Pin, Rp2Pin
from rohm_tools.sim.machine.pwm import Esp32PWM, Rp2PWM
from rohm_tools.sim.machine.spi import Esp32SPI, Rp2SPI
from rohm_tools.sim.mcu import Mcu

_PORTS: dict[str, dict[str, type]] = {
    "rp2": {"Pin": Rp2Pin, "PWM": Rp2PWM, "I2C": Rp2I2C, "SoftI2C": SoftI2C, "SPI": Rp2SPI},
    "esp32": {
        "Pin": Esp32Pin,
        "PWM": Esp32PWM,
        "I2C": Esp32I2C,
        "SoftI2C": SoftI2C,
        "SPI": Esp32SPI,
    },
}


def machine_module(mcu: Mcu) -> ModuleType:
    """Each class is bound to `mcu`, and has a table of that kind of peripheral, by id."""
    module = ModuleType("machine")
    for name, base in _PORTS[mcu.port].items():
        bound = type(name, (base,), {"_mcu": mcu, "_units": {}, "__module__": "machine"})
        setattr(module, name, bound)
    return module
