"""Giving back the pins, PWMs and buses that a rig holds. Loaded on first use."""

from rohm.hal.bus import turns as turns_in_use

try:
    from rohm.rig import hardware_machine as hardware
except ImportError:
    from rohm.rig import hardware_busio as hardware  # type: ignore[no-redef]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rohm.hal.bus import Turn
    from rohm.rig import Claims


def close(claims: "Claims", turns: "list[Turn]") -> None:
    """Free the buses and PWMs, and leave the chips held dark.

    From a callback, this waits until the buses and the drivers' `turns` are free.
    """
    _close_after(claims, turns + list(claims.turns.values()))


def _close_after(claims: "Claims", turns: "list[Turn]") -> None:
    taken = [turn for turn in turns if turn.taken]
    if taken:
        taken[0].run(lambda: _close_after(claims, taken[1:]))
        return
    for part in claims.pwms + [turn.bus for turn in claims.turns.values()]:
        if hasattr(part, "deinit"):
            part.deinit()
    turns_in_use[:] = [turn for turn in turns_in_use if turn not in claims.turns.values()]
    for pin in claims.dark_pins:  # a stopped PWM can leave its pin high
        hardware.pull_low(pin)
    for pin in claims.loose_pins:
        hardware.release(pin)
