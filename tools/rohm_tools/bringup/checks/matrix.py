"""The checks of the BU16501. It cannot be read, so each needs a person's eyes."""

from collections.abc import Callable

from rohm.pinmap import entries
from rohm_tools.bringup.findings import Finding, agrees, differs, unknown
from rohm_tools.bringup.trial import Entry, Trial

_USUAL_BUS_HZ = 400_000
# Any slower, and a byte lasts as long as the pause that the slowest clock needs.
_LEAST_TELLING_HZ = 200_000
_STAYS_DARK = unknown("It stays dark: check its wiring.")


def reset_waits(trial: Trial) -> Finding:
    entry = _pick(trial, "a `reset` pin", lambda entry: "reset" in entry)
    trial.call("light_and_pulse_reset", entry)
    if not trial.confirms(f"The {trial.chip} was lit, and then reset. Is it dark now?"):
        return differs("RESETB low for 1 ms does not reset it, or the pin is not wired.")
    trial.call("reset_and_light")
    if trial.confirms(f"Is every dot of the {trial.chip} lit after another reset?"):
        return agrees("RESETB low for 1 ms resets it, and it listens 10 ms later.")
    trial.call("light_all_matrices")
    if trial.confirms(f"Is every dot of the {trial.chip} lit now?"):
        return differs("It does not listen yet 10 ms after a reset.")
    return _STAYS_DARK


def tearing(trial: Trial) -> Finding:
    trial.call("stop_in_mid_update", _pick(trial, "2 x 2 dots", _is_square))
    question = f"An update has stopped before its end. How many dots of the {trial.chip} are lit?"
    return {
        "all": agrees("Dots show as they arrive, so an update can tear."),
        "one": agrees("The old picture stays until the update ends."),
        "none": unknown("It is dark during an update, or does not light at all."),
    }[trial.choose(question, "all", "one", "none")]


def level_after_reset(trial: Trial) -> Finding:
    trial.call("light_unwritten_dots", _pick(trial, "2 x 2 dots", _is_square))
    return {
        "4": agrees("A reset leaves the dots lit, as the level 8 would."),
        "2": agrees("A reset leaves the dots at level 0."),
        "0": _STAYS_DARK,
    }[trial.choose(f"How many dots are lit in the corner of the {trial.chip}?", "0", "2", "4")]


def i2c_pause(trial: Trial) -> Finding:
    def is_fast(entry: Entry) -> bool:
        on_bus = [
            other for _, _, other in entries(trial.pinmap) if other.get("sda") == entry["sda"]
        ]
        return all(other.get("bus_hz", _USUAL_BUS_HZ) >= _LEAST_TELLING_HZ for other in on_bus)

    entry = _pick(trial, "I2C at 200 kHz or more", lambda entry: "sda" in entry and is_fast(entry))
    trial.call("light_all_matrices")
    if not trial.confirms(f"Is every dot of the {trial.chip} lit? Next it will flicker slowly."):
        return unknown("Dots are missing even at the chip's full speed: check its wiring.")
    trial.call("light_on_slowest_clock", entry)
    if trial.confirms(f"Does every dot of the {trial.chip} take part in the flicker?"):
        return agrees("A whole picture arrives with no pause, even with `divider=32`.")
    return differs("With `divider=32` it loses dots: set `bus_hz` to 100000.")


def follower_oscillator(trial: Trial) -> Finding:
    trial.pick("a clock follower", lambda entry: entry.get("clock") == "in")
    trial.person.require()
    trial.call("light_all_matrices")
    if not trial.confirms(f"Is the follower, {trial.chip}, lit?"):
        return differs("A follower stays dark with its oscillator on, or CLKIO has no clock.")
    trial.call("stop_followers_oscillators")
    if trial.confirms(f"Its oscillator is off now. Is the follower, {trial.chip}, still lit?"):
        return agrees("A follower runs with its oscillator on or off.")
    return agrees("A follower needs its oscillator on.")


def _pick(trial: Trial, needs: str, suits: Callable[[Entry], bool]) -> Entry:
    """No follower: its clock may come from outside, and its role cannot change under a clock."""
    entry = trial.pick(
        f"a matrix that has {needs}, and is no follower",
        lambda entry: entry.get("clock") != "in" and suits(entry),
    )
    trial.person.require()
    return entry


def _is_square(entry: Entry) -> bool:
    return bool(entry.get("width", 16) >= 2 and entry.get("height", 8) >= 2)
