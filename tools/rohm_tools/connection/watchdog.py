"""Stopping the watchdog of a program that no longer runs to feed it.

MicroPython has no call for that, and a soft reset leaves the watchdog running, so this writes to
its registers. The next `machine.WDT()` starts it again.
"""

import re

# WATCHDOG_CTRL, by chip.
_RP2_CONTROL = {"RP2040": 0x40058000, "RP2350": 0x400D8000}
# Timer group 0, which has ESP-IDF's task watchdog.
_ESP32_TIMERS = {
    "ESP32": 0x3FF5F000,
    "ESP32S2": 0x3F41F000,
    "ESP32S3": 0x6001F000,
    "ESP32C3": 0x6001F000,
    "ESP32C6": 0x60008000,
}
_ESP32_CONFIG, _ESP32_PROTECT, _ESP32_KEY = 0x48, 0x64, 0x50D83AA1
_ESP32_ALL_BUT_ENABLE = 0x7FFFFFFF
_CHIP = re.compile(r"MicroPython .* with (RP\d{4}|ESP32(?:[CHPS]\d+)?)")
_MEMORY = "__import__('machine').mem32"


def stopping_code(banner: str) -> str:
    """A line that stops it and leaves no name, for the board with this banner; "" if none can."""
    *_, chip = "", *_CHIP.findall(banner.replace("-", ""))  # a program's output may come first
    if control := _RP2_CONTROL.get(chip):
        return f"{_MEMORY}[{control:#x}]=0"
    if timers := _ESP32_TIMERS.get(chip):
        protect, config = timers + _ESP32_PROTECT, timers + _ESP32_CONFIG
        steps = (
            f"m[{protect:#x}]={_ESP32_KEY:#x};"
            f"m[{config:#x}]&={_ESP32_ALL_BUT_ENABLE:#x};m[{protect:#x}]=0"
        )
        return f"exec({steps!r},{{'m':{_MEMORY}}})"
    return ""
