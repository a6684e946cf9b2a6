"""BD81849: 12 gamma voltages of 10 bits for a TFT panel, in two banks, on I2C.

A panel may be running, so nothing is written and no pin is driven until the user asks.
"""

from struct import pack_into, unpack

from micropython import const

from rohm.checks import choice, integer, listed, number, refuse
from rohm.device import Device
from rohm.hal.clock import sleep_us
from rohm.hal.i2c import I2CPort, check_address

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.eeprom import EEPROM
    from rohm.hal.pin import Pin

_OUTPUTS = const(12)
_BANK_BYTES = const(24)
_READ = const(0x80)
_BANKS = ("A", "B")
_AUTO_READ_US = const(10_000)  # the stated 3 ms is too short at the slowest clock


class BD81849(Device):
    """`sel` picks the live bank, `enable` is EN, and `reload` is EN_AR."""

    def __init__(
        self,
        i2c: "Any",
        address: int = 0x74,
        *,
        sel: "Any" = None,
        enable: "Any" = None,
        reload: "Any" = None,
        eeprom: "EEPROM | None" = None,
        vrefin: float = 3.5,
        vcc: float = 15.0,
    ) -> None:
        check_address(address, 0x74, 0x75)
        number("vrefin", vrefin, 2.1, 4.5)
        number("vcc", vcc, 10, 18)
        self._port = I2CPort(i2c, "BD81849", address, 1 + _BANK_BYTES)
        self.name = self._port.name
        self._sel = _optional_pin("sel", sel)
        self._enable = _optional_pin("enable", enable)
        self._reload = _optional_pin("reload", reload)
        if not (eeprom is None or hasattr(eeprom, "_load")):
            raise refuse("eeprom", "an EEPROM object", eeprom)
        self.eeprom = eeprom
        self._vrefin = vrefin
        self._vcc = vcc
        self._reply = bytearray(_BANK_BYTES)
        sleep_us(_AUTO_READ_US)  # just after power-on, the chip may be master of the bus
        self._tables = [bytearray(self._fetch(0)), bytearray(self._fetch(1))]

    @property
    def bank(self) -> str:
        """The bank on the outputs, "A" or "B". With no `sel`, SEL is taken to be tied low."""
        return _BANKS[self._live()]

    @bank.setter
    def bank(self, bank: str) -> None:
        self._wired("sel", self._sel).write(choice("bank", bank, _BANKS))

    @property
    def enabled(self) -> bool:
        """The EN pin, which switches VDAC."""
        return not self._enable or self._enable.read()

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        self._wired("enable", self._enable).write(choice("enabled", enabled))

    def read(self, bank: str, *, output: "int | None" = None) -> "Any":
        """A bank's 12 codes from the chip, OUT0 first; or one output's code."""
        index = self._index(bank)
        if output is None:
            return list(unpack(">12H", self._fetch(index)))
        output = integer("output", output, 0, _OUTPUTS - 1)
        return unpack(">H", self._port.read(_READ | index << 4 | output, bytearray(2)))[0] & 0x3FF

    def write(self, bank: str, codes: "Any", *, output: "int | None" = None) -> None:
        """Write 12 codes, or one output's. A live output moves as its code arrives."""
        index = self._index(bank)
        if output is None:
            self._tables[index] = _encode(codes)
            self._send(index)
        else:
            output = integer("output", output, 0, _OUTPUTS - 1)
            code = integer("a code", codes, 0, 0x3FF)
            pack_into(">H", self._tables[index], 2 * output, code)
            pack_into(">BH", self._port.buffer, 0, index << 4 | output, code)
            self._port.write(3)

    def read_volts(self, bank: str, *, output: "int | None" = None) -> "Any":
        from rohm.bd81849_volts import to_volts

        return to_volts(self.read(bank, output=output), self._vrefin)

    def write_volts(self, bank: str, volts: "Any", *, output: "int | None" = None) -> None:
        """As `write`, refusing a voltage that its output cannot reach."""
        from rohm.bd81849_volts import to_codes

        self.write(bank, to_codes(volts, output, self._vrefin, self._vcc), output=output)

    def apply(self, codes: "Any") -> None:
        """Put a table on the outputs, whole or not at all; unseen, if `sel` is wired."""
        index = self._index(self.bank) ^ bool(self._sel)
        old, self._tables[index] = self._tables[index], _encode(codes)
        try:
            self._send(index)
            if self._fetch(index) != self._tables[index]:
                raise self._port.error("read-back differs")
        except BaseException:
            self._tables[index] = old
            self._send(index)
            raise
        if self._sel:
            self._sel.write(index)

    def store(self) -> None:
        """Keep both banks in the EEPROM."""
        self._wired("eeprom", self.eeprom)._store(self._tables)

    def reload(self) -> None:
        """Have the chip read both banks from the EEPROM."""
        self._wired("eeprom", self.eeprom)._load(self, self._wired("reload", self._reload))

    def refresh(self) -> None:
        """Write both banks again, as they were found or last set."""
        self.check_open()
        self._send(0)
        self._send(1)

    def poll(self) -> "tuple[str, ...]":
        """Restore a chip that has lost its tables, and say so."""
        self.check_open()
        if self._fetch(0) == self._tables[0] and self._fetch(1) == self._tables[1]:
            return ()
        self.refresh()
        return ("state lost and restored",)

    def _index(self, bank: str) -> int:
        self.check_open()
        return choice("bank", bank, _BANKS)

    def _live(self) -> bool:
        return self._sel is not None and self._sel.read()

    def _fetch(self, index: int) -> bytearray:
        reply = self._port.read(_READ | index << 4, self._reply)
        for high in range(0, _BANK_BYTES, 2):
            reply[high] &= 0x03  # D15..D10 have no meaning
        return reply

    def _send(self, index: int) -> None:
        # One burst a bank: the datasheet does not say that one runs on from A to B.
        pack_into("B24s", self._port.buffer, 0, index << 4, self._tables[index])
        self._port.write(1 + _BANK_BYTES)

    def _state(self) -> str:
        return "bank " + self.bank

    def _park(self) -> None:
        """The outputs stay as they are."""


def _optional_pin(name: str, pin: "Any") -> "Pin | None":
    if pin is None:
        return None
    from rohm.hal.pin import Pin

    return Pin(name, pin)


def _encode(codes: "Any") -> bytearray:
    table = bytearray(_BANK_BYTES)
    for output, code in enumerate(listed("codes", codes, _OUTPUTS)):
        pack_into(">H", table, 2 * output, integer("a code", code, 0, 0x3FF))
    return table
