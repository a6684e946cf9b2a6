"""An I2C bus on plain pins, for chips that never acknowledge."""

from micropython import const

from rohm.hal.clock import sleep_us
from rohm.hal.pin import Pin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.hal.protocols import DigitalPin


class OneWayI2C:
    """For BD7844 chips with I2CSEL low, where a hardware bus would give up after the address.

    Both lines are driven high as well as low, so no chip that answers may share them.
    Raises ValueError unless `scl` and `sda` are pins.
    """

    def __init__(self, scl: "DigitalPin", sda: "DigitalPin") -> None:
        self._scl = Pin("scl", scl)
        self._sda = Pin("sda", sda)

    def writeto(self, address: int, data: "bytes | bytearray | memoryview") -> int:
        """As `machine.I2C.writeto`, but no acknowledge is read."""
        scl, sda = self._scl, self._sda
        # From any state of the lines, without a STOP that would complete a broken transfer.
        self._set(scl, 0)
        self._set(sda, 1)
        self._set(scl, 1)
        self._set(sda, 0)
        self._set(scl, 0)
        self._send(address << 1)
        for byte in data:
            self._send(byte)
        self._set(scl, 1)
        self._set(sda, 1)
        return len(data)

    def _send(self, byte: int) -> None:
        # Shifted up, so that the ninth clock goes with SDA low, which no chip can fight.
        for bit in range(8, -1, -1):
            self._set(self._sda, ((byte << 1) >> bit) & 1)
            self._set(self._scl, 1)
            self._set(self._scl, 0)

    def _set(self, pin: Pin, level: int) -> None:
        pin.write(level)
        sleep_us(1)
