"""BD81849: 12 gamma voltages of 10 bits for a TFT panel, in two banks, on I2C.

Follows ROHM's datasheet BD81849MUV-C, revision 001 of 6 July 2017.

A panel may be running, so nothing is written and no pin is driven until the user asks. The chip
loads whatever its EEPROM holds, even a blank one. So the driver writes and stores only codes that
it trusts: those that the user gave, and those of a table that it found whole and fit for a panel.
"""

from struct import pack, unpack

from micropython import const

from rohm.checks import choice, integer, listed, number, refuse
from rohm.device import Driver
from rohm.hal.bus import BusError, failure
from rohm.hal.clock import hold_us
from rohm.hal.i2c import I2CPort, check_address
from rohm.hal.pin import optional_pin

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeVar, overload

    from rohm.eeprom import EEPROM
    from rohm.hal.pin import Pin
    from rohm.hal.protocols import DigitalPin, I2CBus

    Bank = Literal["A", "B"]
    Result = TypeVar("Result")

# "Register Address": the pointer is bank << 4 | output, and a code is two bytes, the high one first
_BANK_SHIFT = const(4)
_READ = const(0x80)
_OUTPUTS = const(12)
_BANK_BYTES = const(24)
_TOP_CODE = const(0x3FF)  # D15..D10 have no meaning
# "About Data Refresh"
_EN_AR_LOW_US = const(10)
_LOAD_US = const(10_000)  # the stated 3 ms is too short at the slowest clock

_BANKS: "tuple[Bank, Bank]" = ("A", "B")
_EVERY_OUTPUT = const(0xFFF)
_UNFIT = "bank %s holds no table fit for a panel"


class BD81849(Driver):
    """The gamma chip. Construction waits 10 ms for any load to end, and reads both banks.

    Args:
        i2c: The bus, at 400 kHz or less.
        address: 0x74, or 0x75 with A0 high.
        sel: The pin on SEL, which picks the live bank. Without it, SEL is taken to be tied low.
        enable: The pin on EN.
        reload: The pin on EN_AR, for `reload()`.
        eeprom: The `EEPROM` that the chip loads, for `store()` and `reload()`.
        vrefin: The volts on REFIN, 2.1 to 4.5.
        vcc: The volts on VCC, 10 to 18.

    Raises:
        ValueError: An argument is out of range.
        BusError: The chip does not answer. Every call that reaches the bus can raise this.
    """

    def __init__(
        self,
        i2c: "I2CBus",
        address: int = 0x74,
        *,
        sel: "DigitalPin | None" = None,
        enable: "DigitalPin | None" = None,
        reload: "DigitalPin | None" = None,
        eeprom: "EEPROM | None" = None,
        vrefin: float = 3.5,
        vcc: float = 15.0,
    ) -> None:
        self._port = I2CPort(i2c, "BD81849", check_address(address, 0x74, 0x75))
        Driver.__init__(self, self._port.name, self._port.turn)
        self._vrefin = number("vrefin", vrefin, 2.1, 4.5)
        self._vcc = number("vcc", vcc, 10, 18)
        self._sel = optional_pin("sel", sel)
        self._enable = optional_pin("enable", enable)
        self._reload = optional_pin("reload", reload)
        if not (eeprom is None or hasattr(eeprom, "_program")):
            raise refuse("eeprom", "an EEPROM object", eeprom)
        self.eeprom = eeprom
        """The `EEPROM` that was given, or None."""
        self._reply = bytearray(_BANK_BYTES)
        self._tables = [bytes(_BANK_BYTES)] * 2  # what the two banks should hold
        self._trusted = [0, 0]  # of each table, a bit for each output
        self._stored: tuple[bytes, ...] = ()  # the tables of the latest store()
        self._applied = False  # whether it was apply() that chose the live bank
        self._warned = False
        self._compare_job = self._compare  # bound once, since binding a method allocates
        self._command(self._start)

    @property
    def bank(self) -> "Bank":
        """The bank on the outputs, "A" or "B".

        Setting it first restores a chip that has lost its state. It raises ValueError without
        `sel`, or if it would swap a good table for one that was only found and is not fit.
        """
        return _BANKS[self._live()]

    @bank.setter
    def bank(self, bank: "Bank") -> None:
        sel, index = self._wired("sel", self._sel), self._index(bank)

        def job() -> None:
            self._mend()
            if self._is_trusted(self._live()):
                self._check_trusted(index)
            sel.write(index)
            self._applied = False

        self._command(job)

    @property
    def enabled(self) -> bool:
        """The EN pin, which switches VDAC. Setting it raises ValueError without `enable`."""
        return not self._enable or self._enable.read()

    @enabled.setter
    def enabled(self, enabled: bool) -> None:
        pin, level = self._wired("enable", self._enable), choice("enabled", enabled)

        def job() -> None:
            if level and not pin.read():  # what comes on must be a whole table
                self._mend()
            pin.write(level)

        self._command(job)

    if TYPE_CHECKING:

        @overload
        def read(self, bank: Bank, *, output: None = None) -> list[int]: ...
        @overload
        def read(self, bank: Bank, *, output: int) -> int: ...

    def read(self, bank: "Bank", *, output: "int | None" = None) -> "list[int] | int":
        """Read a bank's 12 codes from the chip, OUT0 first, or the code of one `output`, 0 to 11.

        Raises ValueError for any other bank or output.
        """
        pointer = _READ | (self._index(bank) << _BANK_SHIFT)
        if output is not None:
            pointer |= _check_output(output)
        codes = _decode(self._port.ask(pointer, bytearray(_BANK_BYTES if output is None else 2)))
        return codes if output is None else codes[0]

    if TYPE_CHECKING:

        @overload
        def write(
            self, bank: Bank, codes: Iterable[SupportsIndex], *, output: None = None
        ) -> None: ...
        @overload
        def write(self, bank: Bank, codes: SupportsIndex, *, output: int) -> None: ...

    def write(self, bank: "Bank", codes: "Any", *, output: "int | None" = None) -> None:
        """Write a bank's 12 codes, OUT0 first, or the code of one `output`, 0 to 11.

        A live output moves as its code arrives. Raises ValueError unless each code is 0 to 1023.
        """
        index = self._index(bank)
        first = 0 if output is None else _check_output(output)
        data = _encode(listed("codes", codes, _OUTPUTS) if output is None else [codes])

        def job() -> None:
            old, at = self._tables[index], 2 * first
            trusted = _EVERY_OUTPUT if output is None else self._trusted[index] | (1 << first)
            self._keep(index, old[:at] + data + old[at + len(data) :], trusted)
            if index == 0:  # the user has chosen what to power up with
                self._applied = False
            self._put(index, data, first)

        self._command(job)

    if TYPE_CHECKING:

        @overload
        def read_volts(self, bank: Bank, *, output: None = None) -> list[float]: ...
        @overload
        def read_volts(self, bank: Bank, *, output: int) -> float: ...

    def read_volts(self, bank: "Bank", *, output: "int | None" = None) -> "list[float] | float":
        """As `read`, in volts: (code + 1) / 1024 x 4 x `vrefin`."""
        from rohm.bd81849_volts import to_volts

        if output is None:
            return [to_volts(code, self._vrefin) for code in self.read(bank)]
        return to_volts(self.read(bank, output=output), self._vrefin)

    if TYPE_CHECKING:

        @overload
        def write_volts(
            self, bank: Bank, volts: Iterable[SupportsFloat], *, output: None = None
        ) -> None: ...
        @overload
        def write_volts(self, bank: Bank, volts: SupportsFloat, *, output: int) -> None: ...

    def write_volts(self, bank: "Bank", volts: "Any", *, output: "int | None" = None) -> None:
        """As `write`, in volts. Raises ValueError for a voltage that its output cannot reach."""
        from rohm.bd81849_volts import to_codes

        self.write(bank, to_codes(volts, output, self._vrefin, self._vcc), output=output)

    def apply(self, codes: "Iterable[SupportsIndex]", *, both: bool = False) -> None:
        """Put a table on the outputs, whole or not at all. With `sel`, it changes in one step.

        Args:
            codes: 12 codes of 0 to 1023, OUT0 first.
            both: Whether to fill the other bank too, so that no reset moves the picture. It is
                filled in any case if it holds no table that is fit for a panel.

        Raises:
            ValueError: A code is out of range, or there are not 12.
            BusError: The chip does not answer, or reads back other codes.
        """
        table = _encode(listed("codes", codes, _OUTPUTS))
        choice("both", both)
        self._command(lambda: self._apply(table, both))

    def store(self) -> None:
        """Keep both banks in the EEPROM, so that the chip powers up with them.

        Power-up shows bank A. So if `apply()` has made bank B live, its table is stored as both.

        Raises:
            ValueError: There is no `eeprom`, a bank is all at full scale, or a bank was only
                found in the chip and is not fit for a panel.
            BusError: The EEPROM failed. The text says what it now holds.
        """
        eeprom = self._wired("eeprom", self.eeprom)
        tables: list[bytes] = []
        waits = self._turn.taken

        def job() -> None:
            for index in int(self._applied and self._live()), 1:
                self._check_trusted(index)
                if min(_decode(self._tables[index])) == _TOP_CODE:
                    raise _unfit(index)
                tables.append(self._tables[index])
            if waits:  # now, before whatever the callback asked for next
                eeprom._program(tables[0] + tables[1])
                self._stored = tuple(tables)

        self._command(job)
        if not waits:  # outside the job, since a subclass's write() may lift the protection
            eeprom.write(tables[0] + tables[1])
            self._stored = tuple(tables)

    def reload(self) -> None:
        """Have the chip load both banks from the EEPROM. The bus is the chip's for 10 ms.

        Raises:
            ValueError: There is no `eeprom` or `reload` pin, the EEPROM is blank or corrupt, or
                it would swap a good table for one that is neither fit nor from `store()`.
            BusError: The chip did not load the image. It gets its old tables back.
        """
        eeprom, en_ar = self._wired("eeprom", self.eeprom), self._wired("reload", self._reload)
        self._command(lambda: self._load(eeprom, en_ar))

    def _index(self, bank: str) -> int:
        self._check_open()
        return choice("bank", bank, _BANKS)

    def _live(self) -> int:
        return int(self._sel is not None and self._sel.read())

    def _is_trusted(self, index: int) -> bool:
        return self._trusted[index] == _EVERY_OUTPUT

    def _trusts(self, table: bytes) -> bool:
        """Whether a table that turns up in the chip or the EEPROM is a good one."""
        given = [self._tables[index] for index in range(2) if self._is_trusted(index)]
        return table in given or table in self._stored or _is_fit(table)

    def _doubtful_bank(self) -> "Bank | None":
        """The first bank that can come live, and whose table is not trusted."""
        for index in range(2 if self._sel else 1):
            if not self._is_trusted(index):
                return _BANKS[index]
        return None

    def _check_trusted(self, index: int) -> None:
        if not self._is_trusted(index):
            raise _unfit(index)

    def _state(self) -> str:
        return "bank " + self.bank

    # The jobs, which alone change the tables

    def _start(self) -> None:
        self._await_load()  # just after power-on, the chip may be master of the bus
        self._compare()
        if self.eeprom:
            self.eeprom._owner = self
            torn = self.eeprom._unfinished()
            if torn:
                self._new_faults += ("its EEPROM holds an unfinished store: store() a table again",)
                if _encode(_decode(torn)) == self._tables[0] + self._tables[1]:
                    self._trusted = [0, 0]  # the chip has loaded the mix

    def _poll(self) -> None:
        if self._is_closed:
            return
        self._mend()
        doubtful = self._doubtful_bank()
        if doubtful and not self._warned:
            self._new_faults += (_UNFIT % doubtful,)
        self._warned = bool(doubtful)

    def _mend(self) -> None:
        if not self._patiently(self._compare_job):
            self._refresh()
            self._new_faults += ("state lost and restored",)

    def _refresh(self) -> None:
        self._patiently(lambda: self._send(0, b""))  # only a pointer, to see that it listens
        self._restore(0)
        self._restore(1)

    def _shut_down(self) -> None:
        """The outputs stay as they are."""

    def _apply(self, table: bytes, both: bool) -> None:
        intact = self._patiently(self._compare_job)
        index = self._live() ^ bool(self._sel)
        other = 1 - index
        if not self._is_trusted(index):  # with nothing to put back, a failure ends in the new table
            self._keep(index, table)
        self._put(index, table, check=True)
        self._keep(index, table)
        self._applied = True
        if self._sel:
            self._sel.write(index)
        # A reset lets SEL fall, so the other bank can come live unasked.
        if both or not self._is_trusted(other):
            self._keep(other, table)
        elif intact:
            return
        self._put(other, self._tables[other], check=True)

    def _load(self, eeprom: "EEPROM", en_ar: "Pin") -> None:
        image, before = eeprom._fetch(), (self._tables, self._trusted)
        tables = [image[:_BANK_BYTES], image[_BANK_BYTES:]]
        good = [self._trusts(table) for table in tables]
        worse = [
            not good[at] and (_is_fit(self._tables[at]) or not any(tables[at]))
            for at in (0, self._live())
        ]
        if any(worse) or _encode(_decode(image)) != image:
            raise ValueError(eeprom._port.name + " is blank or corrupt; store() a table first")
        self._tables, self._trusted = tables, [_EVERY_OUTPUT * each for each in good]
        self._applied = False
        self._await_load(en_ar)
        if self._read_bank(0) != tables[0] or self._read_bank(1) != tables[1]:
            # It may have read another slot, and a blank one leaves the panel at full scale.
            self._tables, self._trusted = before
            self._refresh()
            raise failure(self._chip_name, "did not load; check SLAVE/AR, A1 and A2")

    def _keep(self, index: int, table: bytes, trusted: int = _EVERY_OUTPUT) -> None:
        self._tables[index] = table
        self._trusted[index] = trusted

    def _compare(self) -> bool:
        """Return whether the chip holds every trusted code, and take its word for the others."""
        intact = True
        for index in range(2):
            found = self._read_bank(index)
            if found != self._tables[index]:
                table = bytes(found)
                for at in range(_BANK_BYTES):
                    if (self._trusted[index] >> (at // 2)) & 1:
                        found[at] = self._tables[index][at]
                self._tables[index] = bytes(found)
                if found != table:
                    intact = False
                # Read twice, since a dip in mid-read gives a wrong code that could pass for VCOM.
                elif self._trusts(table) and self._read_bank(index) == table:
                    self._trusted[index] = _EVERY_OUTPUT
        return intact

    def _put(self, index: int, data: bytes, first: int = 0, check: bool = False) -> None:
        """Send codes. If that is cut short, leave the bank whole, with what it should hold."""
        try:
            self._send(index, data, first)
            if check and self._patiently(lambda: self._read_bank(index)) != data:
                raise self._port.error("read-back differs")
        except BaseException:
            self._restore(index)
            raise

    def _restore(self, index: int) -> None:
        """Write a bank's trusted codes again."""
        table = self._tables[index]
        if self._is_trusted(index):
            self._send(index, table)
            return
        for output in range(_OUTPUTS):
            if (self._trusted[index] >> output) & 1:
                self._send(index, table[2 * output : 2 * output + 2], output)

    # The wire

    def _send(self, index: int, data: bytes, first: int = 0) -> None:
        # One burst a bank: the datasheet does not say that one runs on from A to B.
        self._port.send(bytes([(index << _BANK_SHIFT) | first]) + data)

    def _read_bank(self, index: int) -> bytearray:
        reply = self._port.read(_READ | (index << _BANK_SHIFT), self._reply)
        for high in range(0, _BANK_BYTES, 2):
            reply[high] &= _TOP_CODE >> 8
        return reply

    def _patiently(self, attempt: "Callable[[], Result]") -> "Result":
        """Try again after a load: from a dip in its supply until then, the chip is deaf."""
        try:
            return attempt()
        except BusError:
            self._await_load()
        return attempt()

    def _await_load(self, en_ar: "Pin | None" = None) -> None:
        """Keep the whole bus idle for as long as a load takes. With `en_ar`, start one first."""
        try:
            self._turn.quiet = True
            if en_ar:
                en_ar.pulse_low(_EN_AR_LOW_US, _LOAD_US)
            else:
                hold_us(_LOAD_US)
        finally:
            self._turn.quiet = False


def _is_fit(table: bytes) -> bool:
    """Whether the codes run one way, but for one output, which may serve as VCOM.

    An output that was never loaded has code 0, and a blank EEPROM gives the top code.
    """
    for vcom in range(_OUTPUTS):
        codes = _decode(table)
        if 0 < codes.pop(vcom) < _TOP_CODE:
            rising = sorted(codes)
            if codes in (rising, rising[::-1]) and 0 < rising[0] < rising[-1]:
                return rising[-2] < _TOP_CODE
    return False


def _unfit(index: int) -> ValueError:
    return ValueError(_UNFIT % _BANKS[index] + ": write both banks first")


def _check_output(output: int) -> int:
    return integer("output", output, 0, _OUTPUTS - 1)


def _encode(codes: "list[Any]") -> bytes:
    checked = [integer("a code", code, 0, _TOP_CODE) for code in codes]
    return pack(">%dH" % len(codes), *checked)


def _decode(data: "bytes | bytearray") -> "list[int]":
    return [code & _TOP_CODE for code in unpack(">%dH" % (len(data) // 2), data)]
