"""Experiments on a BD81849. Whatever happens, each puts both banks back as it found them."""

from struct import pack, unpack

from rohm.device import BusError
from rohm.hal.clock import hold_us
from rohm.hal.i2c import I2CPort

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rohm_tools.bringup.on_board.bench import bench

LAST_OF_BANK_A, READ = 0x0B, 0x80
LONGEST_LOAD_US = 200_000


class Borrowed:
    def __init__(self, entry: "dict[str, Any]") -> None:
        self.gamma = bench.build("gamma", entry)
        self.port = I2CPort(bench.wiring.bus(entry), "BD81849", entry.get("address", 0x74), 5)
        self.banks = {bank: self.gamma.read(bank) for bank in "AB"}

    def __enter__(self) -> "Borrowed":
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._put_back()
        except BusError:
            hold_us(LONGEST_LOAD_US)
            self._put_back()

    def _put_back(self) -> None:
        for bank, codes in self.banks.items():
            if self.gamma.read(bank) != codes:
                self.gamma.write(bank, codes)
                if self.gamma.read(bank) != codes:
                    raise self.port.error("bank %s could not be put back" % bank)  # noqa: UP031


def read_banks(entry: "dict[str, Any]") -> "dict[str, list[int]]":
    return Borrowed(entry).banks


def read_past_bank_a(entry: "dict[str, Any]") -> int:
    """The code that follows bank A's last in one read."""
    reply = Borrowed(entry).port.read(READ | LAST_OF_BANK_A, bytearray(4))
    return int(unpack(">2H", reply)[1] & 0x3FF)


def write_past_bank_a(entry: "dict[str, Any]") -> bool:
    """Return whether a code that follows bank A's last in one write reaches bank B's first."""
    with Borrowed(entry) as chip:
        trial = chip.banks["B"][0] ^ 1
        chip.port.buffer[:] = pack(">B2H", LAST_OF_BANK_A, chip.banks["A"][-1], trial)
        try:  # noqa: SIM105
            chip.port.write(5)
        except BusError:  # a chip may refuse what it has no place for
            pass
        return bool(chip.gamma.read("B", output=0) == trial)


def load_from_eeprom(entry: "dict[str, Any]") -> "tuple[bool, str]":
    """Return whether the last code was loaded at all, and the error of `reload()`."""
    with Borrowed(entry) as chip:
        stored = unpack(">H", chip.gamma.eeprom.read()[-2:])[0] & 0x3FF
        if chip.banks["B"][-1] == stored:  # or a load would leave no trace
            chip.gamma.write("B", stored ^ 1, output=11)
        problem = ""
        try:
            chip.gamma.reload()
        except (BusError, ValueError) as error:
            problem = error.args[-1]
            hold_us(LONGEST_LOAD_US)
        return chip.gamma.read("B", output=11) == stored, problem
