"""The checks of the BD7844 and the BD2808."""

from typing import NamedTuple

from rohm.pinmap.chips import acknowledges
from rohm_tools.bringup.findings import Finding, agrees, differs, unknown
from rohm_tools.bringup.trial import Entry, Trial

_LEVEL = 0x35  # unlike a silent bus, MODE1, and itself shifted by a bit
_ONE_CHIP = 0x40
_BY_TABLE = agrees("It obeys 40h with the straps, as the datasheet's table says.")
_BY_PROSE = differs("It ignores 40h with the straps, so only `addresses=None` reaches it.")


def register_read(trial: Trial) -> Finding:
    entry = trial.pick("a chip that acknowledges", lambda e: acknowledges(e) and _outputs(e))
    repeated, stopped = trial.call("read_both_ways", entry, _outputs(entry)[-1], _LEVEL)
    if repeated == _LEVEL:
        also = "and after a STOP too" if stopped == _LEVEL else "but not after a STOP"
        return agrees(f"It answers after a repeated START, {also}.")
    if stopped == _LEVEL:
        return differs("It answers only after a STOP.")
    return differs("It gives the level back neither after a repeated START nor after a STOP.")


def address_byte(trial: Trial) -> Finding:
    entry = trial.pick()
    if "miso" in entry and (heard := _hear_straps(trial, entry)):
        return _BY_TABLE if heard.address_byte & _ONE_CHIP else _BY_PROSE
    trial.person.require()
    trial.call("light_by_both_bytes", entry)
    question = f"How many pixels glow faintly on the first chip of {trial.chip}?"
    return {
        "2": _BY_TABLE,
        "1": _BY_PROSE,
        "0": unknown("Not even the address byte 00h lights it: check its wiring."),
    }[trial.choose(question, "0", "1", "2")]


def read_timing(trial: Trial) -> Finding:
    entry = trial.pick("SDO on a `miso` pin", lambda entry: "miso" in entry)
    if heard := _hear_straps(trial, entry):
        clocks = "one clock" if heard.clocks_per_bit == 1 else "eight clocks"
        return agrees(f"It holds each bit for {clocks}.")
    reply = trial.call("listen_for_straps", entry, 0x00)
    if not any(reply):
        return unknown("SDO stays low, as it does at address 0: strap any of A0 to A5 high.")
    if min(reply) == 0xFF:
        return unknown("SDO stays high: check its wire.")
    return differs("SDO gives the straps in neither way, or the map has other addresses.")


class _Heard(NamedTuple):
    address_byte: int
    clocks_per_bit: int


def _hear_straps(trial: Trial, entry: Entry) -> _Heard | None:
    """How a chip tells its own straps when it is called by them. Straps of 0 sound like silence."""
    known = entry.get("addresses") or _readings(trial.call("listen_for_straps", entry, 0)).values()
    for straps in [straps for straps in known if 0 < straps < _ONE_CHIP][:2]:
        # In this order, since by the table every chip obeys the second.
        for byte in _ONE_CHIP | straps, straps:
            for clocks, value in _readings(trial.call("listen_for_straps", entry, byte)).items():
                if value == straps:
                    return _Heard(byte, clocks)
    return None


def _readings(reply: list[int]) -> dict[int, int]:
    """The value on SDO, by how many clocks each bit took, as the driver decides it."""
    slow = sum((byte >> 3 & 1) << place for place, byte in enumerate(reversed(reply)))
    return {8: slow} if slow & 0x7F else {1: reply[0]}


def _outputs(entry: Entry) -> list[int]:
    return [output for output in range(16) if output not in entry.get("unused", ())]
