"""Experiments on a BD7844."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rohm_tools.bringup.on_board.bench import bench


def read_both_ways(entry: "dict[str, Any]", output: int, level: int) -> "list[int | str]":
    """Set a level, and read it after a repeated START and after a STOP."""
    leds = bench.build("leds", dict(entry, brightness=1))
    leds[output] = level
    bus, address = bench.wiring.bus(entry), entry.get("address", 0x50)

    def after_stop() -> int:
        reply = bytearray(1)
        locked = hasattr(bus, "try_lock") and bus.try_lock()
        try:
            bus.writeto(address, bytes([output]))
            bus.readfrom_into(address, reply)
        finally:
            if locked:
                bus.unlock()
        return reply[0]

    answers: list[int | str] = []
    for read in (lambda: leds.read(output)), after_stop:
        try:
            answers.append(read())
        except OSError as error:
            answers.append(str(error))
    return answers
