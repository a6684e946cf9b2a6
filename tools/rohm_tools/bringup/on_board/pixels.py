"""Experiments on a BD2808. They use the address byte 00h, which every reading obeys."""

from rohm.hal.spi import SPIPort

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rohm_tools.bringup.on_board.bench import bench

READ_HZ = 500_000


def faint_pixels(entry: "dict[str, Any]") -> SPIPort:
    """Every chip on the bus gets this current, so it is the lowest step."""
    lowest_ma = 40 / entry.get("riset_kohm", 56)
    changes = {"addresses": None, "current_ma": lowest_ma, "brightness": 1, "max_total_ma": None}
    bench.build("pixels", dict(entry, **changes))
    return SPIPort(bench.wiring.bus(entry), "BD2808", 1, READ_HZ)


def exchange(port: SPIPort, frame: "list[int]") -> bytearray:
    reply = bytearray(len(frame))
    port.exchange(bytearray(frame), reply, READ_HZ)
    return reply


def listen_for_straps(entry: "dict[str, Any]", address_byte: int) -> "list[int]":
    """The 64 clocks of SDO that follow a request for register 00h."""
    return list(exchange(faint_pixels(entry), [0xFF, 0xFF, address_byte, 0x00] + [0] * 8)[4:])


def light_by_both_bytes(entry: "dict[str, Any]") -> None:
    """Light pixel 0 through 00h, and pixel 1 through 40h with whatever straps there are."""
    port = faint_pixels(entry)
    # The duty is never more than the level's share of 254.
    full_ma = 6 * len(entry.get("addresses") or [0]) * 40 / entry.get("riset_kohm", 56)
    level = int(0xFE * min(1, entry.get("max_total_ma", full_ma) / full_ma))
    for straps in range(64):
        exchange(port, [0xFF, 0xFF, 0x40 | straps, 0x09, level, level, level, 0xFF])
    exchange(port, [0xFF, 0xFF, 0x00, 0x06, level, level, level, 0xFF])
    exchange(port, [0xFF, 0xFF, 0x00, 0x1E, 0x01, 0xFF])
