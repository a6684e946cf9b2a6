"""LED16, a made-up chip with 16 PWM outputs on I2C. This would be lib/rohm/led16.py."""

from struct import pack_into

from rohm.hal.i2c import I2CPort, check_address
from rohm.strip import Strip

_LEVELS = 0x82  # the first output's register, with auto-increment
_DARK = bytes(16)


class LED16(Strip):
    def __init__(self, i2c, address=0x60, *, brightness=1.0, auto_write=True):
        self._port = port = I2CPort(i2c, "LED16", check_address(address, 0x60, 0x61), 17)
        super().__init__(port.name, port.turn, 16, brightness, auto_write)
        self.refresh()

    @property
    def frequency(self):
        """The PWM frequency in Hz, which a Channel reports."""
        return 97_000

    @frequency.setter
    def frequency(self, frequency):
        """A Channel asks for the nearest, and this chip has only one."""

    def _send_all(self):
        pack_into("B16s", self._port.buffer, 0, _LEVELS, self._sent if self._enabled else _DARK)
        self._port.write(17)
