"""The self-test of the BD7844 and the BD2808."""

from micropython import const

from rohm.hal.clock import sleep_us
from rohm.selftest.support import DWELL_US, FAIL, PASS, UNKNOWN

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from rohm.bd2808 import BD2808
    from rohm.bd2808_monitor import Monitor
    from rohm.bd7844 import BD7844

_OUTPUTS = const(24)
_FULLY_ON = const(0xFE)  # so that XERR is steady while an open LED is lit
_ONE_CHIP = const(0x40)
_STRAPS = const(0x00)
_PWM_PERIOD_US = const(5000)
_COLORS = ("red", "green", "blue")


def check_leds(leds: "BD7844") -> "tuple[str, str]":
    """Walk a light along, and read each level back."""
    try:
        for output in range(16):
            for level in 0x55 & leds.tops[output], 0xAA & leds.tops[output]:
                _light(leds, 16, output, level)
                if leds.readable and leds.read(output) != level:
                    return (
                        FAIL,
                        "read-back differs at OUT%d: do two chips share its address?" % output,
                    )
    finally:
        leds.exhibit(None)
    if leds.readable:
        return PASS, "every level reads back; a light should have walked along"
    return UNKNOWN, "it never answers in this mode; a light should have walked along"


def check_pixels(pixels: "BD2808") -> "tuple[str, str]":
    """Read the straps, and walk a light along while watching for faults."""
    monitor = pixels.monitor
    if monitor and monitor.readable:
        verdict, note = _check_addresses(monitor)
    else:
        verdict, note = UNKNOWN, "SDO is not wired"
    if verdict == FAIL:
        return verdict, note
    try:
        faults = _walk(pixels)
    finally:
        pixels.exhibit(None)
    if faults:
        return FAIL, ", ".join(faults) + "; " + note
    return verdict, note + "; red, green and blue should have walked along"


def _light(strip: "BD7844 | BD2808", outputs: int, output: int, level: int) -> None:
    levels = bytearray(outputs)
    levels[output] = level
    strip.exhibit(levels)
    sleep_us(DWELL_US)


def _check_addresses(monitor: "Monitor") -> "tuple[str, str]":
    """The datasheet's table addresses one chip as 40h | straps, its prose as 00h | straps."""
    addresses = monitor.addresses
    heard = monitor.ask(0x00, _STRAPS)
    if heard > 63:
        return FAIL, "no answer on SDO; check power and wiring"
    wanted = [address & 63 for address in addresses] if addresses[0] else [heard]
    # SDO rests low, so a chip with straps 0 cannot be told from silence.
    audible = [straps for straps in wanted if straps]
    if not audible:
        if heard:
            return FAIL, "wrong straps: the chip says %d, not 0" % heard
        return UNKNOWN, "straps 0 read as silence does"
    silent = [n for n in audible if monitor.ask(_ONE_CHIP | n, _STRAPS) != n]
    if not silent:
        return PASS, "obeys the address byte 40h | straps"
    if silent == audible and all(monitor.ask(n, _STRAPS) == n for n in audible):
        note = "obeys the address byte 00h | straps"
        return (FAIL, note + ": only addresses=None reaches it") if addresses[0] else (PASS, note)
    return FAIL, "no answer or wrong straps at address " + ", ".join([str(n) for n in silent])


def _walk(pixels: "BD2808") -> "list[str]":
    """An open LED is seen only while lit, so one output of each chip at a time names it."""
    monitor = pixels.monitor
    reader = monitor if monitor and monitor.readable else None
    xerr = monitor.xerr if monitor else None
    _light(pixels, _OUTPUTS, 0, 0)
    shorted = _with_flag(reader, "ISET short") if reader else []
    if shorted:
        return ["ISET short on chip %d" % chip for chip in shorted]
    if xerr and not xerr.read():
        return ["XERR low while dark: " + ("overheated" if reader else "ISET short or heat")]
    faults = []
    for output in range(_OUTPUTS):
        _light(pixels, _OUTPUTS, output, _FULLY_ON)
        pin = "OUT%s%d" % ("RGB"[output % 3], output // 3)
        if reader:
            color = _COLORS[list(pixels.order).index(output % 3)]
            for chip in _with_flag(reader, "open LED"):
                faults.append("open LED: pixel %d %s (%s)" % (8 * chip + output // 3, color, pin))
        elif xerr and not xerr.read():
            faults.append("open LED on " + pin)
    return faults


def _with_flag(monitor: "Monitor", flag: str) -> "list[int]":
    chips = range(len(monitor.addresses))
    for chip in chips:
        monitor.read_flags(chip)  # clears what the pattern before has left
    sleep_us(_PWM_PERIOD_US)
    return [chip for chip in chips if flag in monitor.read_flags(chip)]
