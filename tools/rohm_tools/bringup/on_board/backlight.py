"""Experiments on a BD6142."""

from rohm.hal.clock import sleep_us

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rohm_tools.bringup.on_board.bench import bench


def glow(entry: "dict[str, Any]", duty: float) -> None:
    backlight = bench.build("backlight", dict(entry, brightness=0))
    backlight.duty_cycle = round(65535 * duty)


def fault_is_low(entry: "dict[str, Any]") -> bool:
    glow(entry, 0.25)
    sleep_us(500_000)
    return bool(bench.chip.monitor.read_flags())
