"""The self-test of BD2808 chips: who answers, to which address byte, and which LED is open."""

from micropython import const

from rohm.hal.clock import sleep_us
from rohm.selftest.support import FAIL, PASS, UNKNOWN, Borrowed

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_OUTPUTS = const(24)
_FULLY_ON = const(0xFE)  # so that XERR is steady while an open LED is lit
_ONE_CHIP = const(0x40)
_STRAPS = const(0x00)
_PWM_PERIOD_US = const(5000)
_COLORS = ("red", "green", "blue")


def check_pixels(pixels: "Any") -> "tuple[str, str]":
    monitor = pixels.monitor
    if monitor and monitor._readable:
        verdict, note = _check_addresses(pixels._addresses, monitor)
    else:
        verdict, note = UNKNOWN, "SDO is not wired"
    if verdict == FAIL:
        return verdict, note
    enabled = pixels.enabled
    with Borrowed(pixels, pixels._sent) as borrowed:
        borrowed.show([], 0)
        try:
            if not enabled:
                pixels.enabled = True
            faults = _walk(pixels, borrowed)
        finally:
            if not enabled:
                pixels.enabled = False
    if faults:
        return FAIL, ", ".join(faults) + "; " + note
    return verdict, note + "; red, green and blue should have walked along"


def _check_addresses(addresses: bytes, monitor: "Any") -> "tuple[str, str]":
    """The datasheet's table addresses one chip as 40h | straps, its prose as 00h | straps."""
    heard = monitor._read(0x00, _STRAPS)
    if heard > 63:
        return FAIL, "no answer on SDO; check power and wiring"
    wanted = [address & 63 for address in addresses] if addresses[0] else [heard]
    # SDO rests low, so a chip with straps 0 cannot be told from silence.
    audible = [straps for straps in wanted if straps]
    if not audible:
        if heard:
            return FAIL, "wrong straps: the chip says %d, not 0" % heard
        return UNKNOWN, "straps 0 read as silence does"
    silent = [n for n in audible if monitor._read(_ONE_CHIP | n, _STRAPS) != n]
    if not silent:
        return PASS, "obeys the address byte 40h | straps"
    if silent == audible and all(monitor._read(n, _STRAPS) == n for n in audible):
        note = "obeys the address byte 00h | straps"
        return (FAIL, note + ": only addresses=None reaches it") if addresses[0] else (PASS, note)
    return FAIL, "no answer or wrong straps at address " + ", ".join([str(n) for n in silent])


def _walk(pixels: "Any", borrowed: Borrowed) -> "list[str]":
    """An open LED is seen only while lit, so one output of each chip at a time names it."""
    chips = range(len(pixels._addresses))
    monitor = pixels.monitor
    readable = monitor and monitor._readable
    xerr = monitor and monitor._xerr
    if readable:
        shorted = _with_flag(monitor, chips, "ISET short")
        if shorted:
            return ["ISET short on chip %d" % chip for chip in shorted]
    if xerr and not xerr.read():
        return ["XERR low while dark: " + ("overheated" if readable else "ISET short or heat")]
    faults = []
    for output in range(_OUTPUTS):
        borrowed.show([_OUTPUTS * chip + output for chip in chips], _FULLY_ON)
        pin = "OUT%s%d" % ("RGB"[output % 3], output // 3)
        if readable:
            color = _COLORS[list(pixels._order).index(output % 3)]
            for chip in _with_flag(monitor, chips, "open LED"):
                faults.append("open LED: pixel %d %s (%s)" % (8 * chip + output // 3, color, pin))
        elif xerr and not xerr.read():
            faults.append("open LED on " + pin)
    return faults


def _with_flag(monitor: "Any", chips: range, flag: str) -> "list[int]":
    for chip in chips:
        monitor.read_flags(chip)  # clears what the pattern before has left
    sleep_us(_PWM_PERIOD_US)
    return [chip for chip in chips if flag in monitor.read_flags(chip)]
