"""Experiments on a BU16501."""

from rohm.hal.clock import sleep_us
from rohm.hal.pin import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rohm_tools.bringup.on_board.bench import bench

RESET, OSC, LINES, DUTY, PWM_ON, START, MAP = 0x00, 0x01, 0x11, 0x20, 0x2D, 0x30, 0x7F
LEVEL = 8
GENTLE = {"brightness": 0.25, "sync": None, "divider": 1}


def write_registers(matrix: "Any", *pairs: "tuple[int, int]") -> None:
    for pair in pairs:
        matrix._port.buffer[:2] = bytes(pair)
        matrix._port.write(2)


def blank_matrix(entry: "dict[str, Any]", divider: int = 1) -> "Any":
    """On its own clock, since every other matrix is in standby."""
    matrix = bench.build("matrix", dict(dict(entry, **GENTLE), clock="internal", divider=divider))
    matrix.clear()
    return matrix


def light_every_dot(matrix: "Any") -> None:
    matrix.fill(LEVEL)
    matrix.show()


def light_and_pulse_reset(entry: "dict[str, Any]") -> None:
    light_every_dot(blank_matrix(entry))
    sleep_us(500_000)
    Pin("reset", bench.wiring.pins(entry, "reset")["reset"]).pulse_low(1000, 10_000)


def reset_and_light() -> None:
    bench.chip.reset(hard=True)
    light_every_dot(bench.chip)


def stop_in_mid_update(entry: "dict[str, Any]") -> None:
    """Show one dot. Then write all of them, and stay in the pattern map."""
    matrix = blank_matrix(entry)
    matrix.pixel(0, 0, LEVEL)
    matrix.show()
    matrix.fill(LEVEL)
    matrix._repack()
    write_registers(matrix, (MAP, 1), *enumerate(matrix._registers, 1))


def light_unwritten_dots(entry: "dict[str, Any]") -> None:
    """After a reset, write every dot but the first two of column 0. Light two of column 1."""
    matrix = blank_matrix(entry)
    write_registers(matrix, (RESET, 1))
    sleep_us(10_000)
    write_registers(matrix, (OSC, 0x08), (LINES, 0x03), (DUTY, 16), (PWM_ON, 0x04), (MAP, 1))
    write_registers(matrix, *[(at, 0x11 * LEVEL if at == 5 else 0) for at in range(2, 65)])
    write_registers(matrix, (MAP, 0), (START, 1))


def light_on_slowest_clock(entry: "dict[str, Any]") -> None:
    blank_matrix(entry)  # at full speed, so that nothing is left of an earlier picture
    light_every_dot(blank_matrix(entry, divider=32))


def light_all_matrices() -> None:
    listed: Any = bench.pinmap["matrix"]
    listed = [listed] if isinstance(listed, dict) else listed
    light_every_dot(bench.build("matrix", [dict(entry, **GENTLE) for entry in listed]))


def stop_followers_oscillators() -> None:
    for tile in bench.chip.tiles:
        if tile.matrix._clock == "in":
            write_registers(tile.matrix, (START, 0), (OSC, 0), (START, 1))
