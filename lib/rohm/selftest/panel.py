"""The self-test of the two chips that drive a TFT panel."""

from struct import unpack

from micropython import const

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


def check_backlight(backlight: "BD6142") -> "tuple[str, str]":
    """Let it glow for half a second, and look at FAULT."""
    monitor = backlight.monitor
    if monitor and backlight.tripped:
        return FAIL, monitor.faults[0]
    step, brightness, enabled = backlight.step, backlight.brightness, backlight.enabled
    try:
        backlight.duty_cycle = _GLOW_DUTY
        backlight.enabled = True
        sleep_us(_GLOW_US)
        faults = monitor.read_flags() if monitor else ()
    finally:
        backlight.enabled = enabled
        backlight.set_step(step, brightness)
    if not monitor:
        return UNKNOWN, "FAULT is not wired; it should have glowed"
    return (FAIL, faults[0]) if faults else (PASS, "FAULT stays high; it should have glowed")


def check_gamma(gamma: "BD81849") -> "tuple[str, str]":
    """Read both banks and the EEPROM, and write only to the bank that the panel does not see."""
    written = gamma.check_banks()
    note = ""
    if gamma.eeprom:
        image = gamma.eeprom.read()
        blank = min(image) == 0xFF
        if not blank and _is_torn(image, gamma):
            return FAIL, "its EEPROM holds a torn or unfit table: store() a good one"
        note = "; its EEPROM " + ("is blank" if blank else "answers")
    doubtful = gamma.doubtful_bank()
    if doubtful:
        # With no EEPROM, a sound chip has no table until the program gives it one.
        verdict = FAIL if gamma.eeprom else UNKNOWN
        return verdict, "it answers, but bank %s holds no table fit for a panel" % doubtful + note
    if written:
        return PASS, "the idle bank reads back" + note
    return UNKNOWN, "it answers, but with no SEL pin no bank is safe to write" + note


def _is_torn(image: bytes, gamma: "BD81849") -> bool:
    from rohm.bd81849 import is_fit  # here, so that a board without the chip does not load it

    # A table of any shape is whole if it is one that the user has given to the chip.
    given = [] if gamma.doubtful_bank() else [bytes(table) for table in gamma.tables]
    tables = image[:_BANK_BYTES], image[_BANK_BYTES:]
    sound = all(is_fit(table) or table in given for table in tables)
    return not sound or max(unpack(">24H", image)) > _TOP_CODE
