"""Asking a BD7844 what it holds, one register at a time."""

from micropython import const

from rohm.bd7844 import BD7844

_MODE1 = const(0x1A)


def register(leds: BD7844, number: int) -> int:
    return leds._port.read(number, leds._reply)[0]


def poll(leds: BD7844) -> "tuple[str, ...]":
    if leds._synced != BD7844._broadcasts or not leds._port.readable:
        leds._restore()
    elif not _intact(leds):
        leds._restore()
        return ("state lost and restored",)
    return ()


def _intact(leds: BD7844) -> bool:
    # A reset clears every level, so the dark outputs have nothing to tell.
    for output in range(len(leds)):
        level = leds._sent[output]
        if level and register(leds, output) != level:
            return False
    return register(leds, _MODE1) == leds._mode
