"""The self-test of the two chips that drive a TFT panel."""

from struct import unpack

from micropython import const

from rohm.device import BusError
from rohm.hal.clock import sleep_us
from rohm.selftest.support import FAIL, PASS, UNKNOWN

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.bd6142 import BD6142
    from rohm.bd81849 import BD81849

_GLOW_US = const(500_000)
_GLOW_DUTY = const(16384)
_BANK_BYTES = const(24)
_TOP_CODE = const(0x3FF)
_EIO = const(5)


def check_backlight(backlight: "BD6142") -> "tuple[str, str]":
    """Let it glow for half a second, and look at FAULT."""
    monitor = backlight.monitor
    if monitor and backlight._tripped:
        return FAIL, monitor.faults[0]
    step, brightness, enabled = backlight._dim_step, backlight.brightness, backlight.enabled
    try:
        backlight.duty_cycle = _GLOW_DUTY
        backlight.enabled = True
        sleep_us(_GLOW_US)
        faults = monitor.read_flags() if monitor else ()
    finally:
        backlight.enabled = enabled
        backlight._set_step(step, brightness)
    if not monitor:
        return UNKNOWN, "FAULT is not wired; it should have glowed"
    return (FAIL, faults[0]) if faults else (PASS, "FAULT stays high; it should have glowed")


def check_gamma(gamma: "BD81849") -> "tuple[str, str]":
    """Read both banks and the EEPROM, and write only to the bank that the panel does not see."""
    gamma._command(lambda: _try_banks(gamma))
    note = ""
    if gamma.eeprom:
        image = gamma.eeprom.read()
        blank = min(image) == 0xFF
        if not blank and _is_torn(image, gamma):
            return FAIL, "its EEPROM holds a torn or unfit table: store() a good one"
        note = "; its EEPROM " + ("is blank" if blank else "answers")
    doubtful = gamma._doubtful_bank()
    if doubtful:
        # With no EEPROM, a sound chip has no table until the program gives it one.
        verdict = FAIL if gamma.eeprom else UNKNOWN
        return verdict, "it answers, but bank %s holds no table fit for a panel" % doubtful + note
    if gamma._sel:
        return PASS, "the idle bank reads back" + note
    return UNKNOWN, "it answers, but with no SEL pin no bank is safe to write" + note


def _try_banks(gamma: "BD81849") -> None:
    if not gamma._compare():
        raise BusError(_EIO, "read-back differs: has its supply dipped?")
    if gamma._sel and not gamma._doubtful_bank():
        idle = 1 - gamma._live()
        table = gamma._tables[idle]
        # Only the low bits change, in case a reset lets SEL fall while this is there.
        trial = bytes(byte ^ (3 * (at & 1)) for at, byte in enumerate(table))
        try:
            gamma._send(idle, trial)
            if gamma._read_bank(idle) != trial:
                raise gamma._port.error("read-back differs")
        finally:
            gamma._put(idle, table)


def _is_torn(image: bytes, gamma: "BD81849") -> bool:
    sound = gamma._trusts(image[:_BANK_BYTES]) and gamma._trusts(image[_BANK_BYTES:])
    return not sound or max(unpack(">24H", image)) > _TOP_CODE
