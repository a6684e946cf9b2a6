"""The self-test of the BD7844 and the BD2808."""

from micropython import const

from rohm.hal.clock import sleep_us
from rohm.selftest.support import DWELL_US, FAIL, PASS, UNKNOWN
from rohm.sharing import each

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from rohm.bd2808 import BD2808
    from rohm.bd2808_monitor import Monitor
    from rohm.bd7844 import BD7844

_OUTPUTS = const(24)
_FULLY_ON = const(0xFE)  # so that XERR is steady while an open LED is lit
_ONE_CHIP = const(0x40)
_STRAPS = const(0x00)
_LEDOPN = const(0x01)
_ISETSH = const(0x04)
_PWM_PERIOD_US = const(5000)
_COLORS = ("red", "green", "blue")


def check_leds(leds: "BD7844") -> "tuple[str, str]":
    """Walk a light along, and read each level back."""
    readable = leds._port.readable
    try:
        for output in range(16):
            for level in 0x55 & leds._max_levels[output], 0xAA & leds._max_levels[output]:
                _light_led(leds, output, level)
                if readable and leds.read(output) != level:
                    return (
                        FAIL,
                        "read-back differs at OUT%d: do two chips share its address?" % output,
                    )
    finally:
        leds._turn.run(leds._restore)
    if readable:
        return PASS, "every level reads back; a light should have walked along"
    return UNKNOWN, "it never answers in this mode; a light should have walked along"


def _light_led(leds: "BD7844", output: int, level: int) -> None:
    def job() -> None:
        leds._synced = False
        leds._send_levels(bytes(output) + bytes([level]))  # the rest are filled with 0

    leds._turn.run(job)
    sleep_us(DWELL_US)


def check_pixels(pixels: "BD2808", chain: "Any") -> "tuple[str, str]":
    """Read the straps, and walk a light along while watching for faults.

    `chain` is what the strip belongs to, or the strip itself.
    """
    monitor = pixels.monitor
    if monitor and monitor._readable:
        verdict, note = _check_addresses(monitor)
    else:
        verdict, note = UNKNOWN, "SDO is not wired"
    if verdict == FAIL:
        return verdict, note
    level = _top_level(pixels, chain)
    if level < _FULLY_ON:
        note += "; max_total_ma dimmed the light, so an open LED may be missed"
    faults: list[str] = []

    def job() -> None:
        # The rest of a chain goes dark, to leave this strip the whole supply.
        strips = () if chain.max_total_ma is None else getattr(chain, "_members", ())
        others = [strip for strip in strips if strip is not pixels]
        try:
            each(others, lambda other: _light_pixels(other, 0, 0))
            faults.extend(_walk(pixels, level))
            _light_pixels(pixels, 0, 0)
        finally:
            pixels._drive_enable()
            pixels._restore()
            each(others, lambda other: other._restore())

    pixels._turn.run(job)  # one job, so that no callback's frame is added to the walking light
    if faults:
        return FAIL, ", ".join(faults) + "; " + note
    return verdict, note + "; red, green and blue should have walked along"


def _top_level(pixels: "BD2808", chain: "Any") -> int:
    """The most at which one output of each chip keeps every limit."""
    level = _FULLY_ON
    output = list(pixels._dacs).index(max(pixels._dacs))
    for limit in pixels._limit, chain._limit:
        if limit and limit.ua is not None:
            while pixels._own_limit().current_ua(_dot(pixels, output, level)) > limit.ua:
                level -= 1
    return level


def _dot(pixels: "BD2808", output: int, level: int) -> "list[bytearray]":
    levels = bytearray(_OUTPUTS)
    levels[output] = level
    return [levels] * len(pixels._sent)


def _light_pixels(pixels: "BD2808", output: int, level: int) -> None:
    pixels._synced = False
    pixels._send_levels(_dot(pixels, output, level))
    if level and pixels._enable:
        pixels._enable.write(1)
    sleep_us(DWELL_US)


def _check_addresses(monitor: "Monitor") -> "tuple[str, str]":
    """The datasheet's table addresses one chip as 40h | straps, its prose as 00h | straps."""
    addresses = monitor._addresses
    heard = monitor._ask(0x00, _STRAPS)
    if heard > 63:
        return FAIL, "no answer on SDO; check power and wiring"
    wanted = [address & 63 for address in addresses] if addresses[0] else [heard]
    # SDO rests low, so a chip with straps 0 cannot be told from silence.
    audible = [straps for straps in wanted if straps]
    if not audible:
        if heard:
            return FAIL, "wrong straps: the chip says %d, not 0" % heard
        return UNKNOWN, "straps 0 read as silence does"
    silent = [n for n in audible if monitor._ask(_ONE_CHIP | n, _STRAPS) != n]
    if not silent:
        return PASS, "obeys the address byte 40h | straps"
    if silent == audible and all(monitor._ask(n, _STRAPS) == n for n in audible):
        note = "obeys the address byte 00h | straps"
        return (FAIL, note + ": only addresses=None reaches it") if addresses[0] else (PASS, note)
    return FAIL, "no answer or wrong straps at address " + ", ".join([str(n) for n in silent])


def _walk(pixels: "BD2808", level: int) -> "list[str]":
    """An open LED is seen only while lit, so one output of each chip at a time names it."""
    monitor = pixels.monitor
    reader = monitor if monitor and monitor._readable else None
    xerr = monitor._xerr if monitor else None
    _light_pixels(pixels, 0, 0)
    shorted = _with_flag(reader, _ISETSH) if reader else []
    if shorted:
        return ["ISET short on chip %d" % chip for chip in shorted]
    if xerr and not xerr.read():
        return ["XERR low while dark: " + ("overheated" if reader else "ISET short or heat")]
    faults = []
    for output in range(_OUTPUTS):
        _light_pixels(pixels, output, level)
        pin = "OUT%s%d" % ("RGB"[output % 3], output // 3)
        if reader:
            color = _COLORS[pixels._rgb_order.index(output % 3)]
            for chip in _with_flag(reader, _LEDOPN):
                faults.append("open LED: pixel %d %s (%s)" % (8 * chip + output // 3, color, pin))
        elif xerr and not xerr.read():
            faults.append("open LED on " + pin)
    return faults


def _with_flag(monitor: "Monitor", flag: int) -> "list[int]":
    for address in monitor._addresses:
        monitor._read_flags(address)  # clears what the pattern before has left
    sleep_us(_PWM_PERIOD_US)
    found = [monitor._read_flags(address) for address in monitor._addresses]
    return [chip for chip, flags in enumerate(found) if flags & flag]
