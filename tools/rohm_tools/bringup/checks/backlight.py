"""The checks of the BD6142."""

from rohm_tools.bringup.findings import Finding, Inconclusive, Outcome, agrees, differs, unknown
from rohm_tools.bringup.trial import Entry, Trial

_DIMMEST_DUTY = 0.005  # at 1 kHz, pulses too short to finish a soft start, with ABC at its top
_BRIGHT, _DIM = 0.8, 0.2
_EXPONENT_TOLERANCE = 0.1

_ABC_FULL_V = 0.733
_ABC_LOW_V = 0.055  # a tenth above the least that the datasheet allows
_LIFT_V = 0.01  # the most that the chip's own source adds to ABC, against the divider's 1 kΩ
_DEFAULT_SCALE_V = 3.3
_DRAWN_SCALE_V = 0.753  # the divider of `rohm wiring`
_MOST_DIVIDED_V = 0.8


def fault_polarity(trial: Trial) -> Finding:
    low, every_string = _fault_on_sound_panel(trial)
    if not every_string:
        return Finding(Outcome.UNWIRED, "It needs all 8 strings, since unused ones may be a fault.")
    if low:
        return differs("FAULT is low on a sound panel: high is a fault, or its pull-up is missing.")
    return agrees("FAULT is high on a sound panel.")


def unused_strings(trial: Trial) -> Finding:
    low, every_string = _fault_on_sound_panel(trial)
    if every_string:
        return Finding(Outcome.UNWIRED, "It needs a panel with fewer than 8 strings.")
    if low:
        return agrees('They do, if low is a fault: this panel needs `on_fault="report"`.')
    return agrees("They do not, if low is a fault.")


def soft_start(trial: Trial) -> Finding:
    entry = trial.pick() | {"pwm_hz": 1000, "dimming": "pwm"}
    trial.person.require()
    trial.call("glow", entry, _DIMMEST_DUTY)
    if trial.confirms("Shade the panel. Does the backlight give a very dim but steady light?"):
        return agrees("The soft start is over within 4.95 ms.")
    trial.call("glow", entry, _DIM)
    if trial.confirms("Is the backlight lit now?"):
        return differs(f"The soft start seems to need more than 4.95 ms.{_mismatch(entry)}")
    return unknown("It stays dark: check its wiring.")


def abc_curve(trial: Trial) -> Finding:
    entry = trial.pick("an `analog` pin", lambda entry: "analog" in entry) | {"dimming": "analog"}
    try:
        outcome, text = _measure_curve(trial, entry)
    except Inconclusive as reason:
        outcome, text = reason.finding
    if outcome is Outcome.AGREES and _mismatch(entry):
        outcome = Outcome.UNKNOWN  # only the foot of the curve may have been seen
    return Finding(outcome, text + _mismatch(entry))


def _measure_curve(trial: Trial, entry: Entry) -> Finding:
    """The map's value is never corrected here: with no divider, that would overdrive the LEDs."""
    trial.person.require()
    top_v = _ABC_FULL_V * (_DRAWN_SCALE_V / _stated_v(entry) if _mismatch(entry) else 1)
    dim_duty = round(max(_DIM, _ABC_LOW_V / top_v), 2)
    trial.call("glow", entry, _BRIGHT)
    bright = trial.measure(
        "Hold a light meter, such as a phone's, to the panel. What does it read?"
    )
    trial.call("glow", entry, dim_duty)
    light = trial.measure("Keep the meter where it is. What does it read now?") / bright
    asked = dim_duty / _BRIGHT
    lifted = (dim_duty * top_v + _LIFT_V) / (_BRIGHT * top_v + _LIFT_V)
    straight = asked ** (1 + _EXPONENT_TOLERANCE) <= light <= lifted ** (1 - _EXPONENT_TOLERANCE)
    text = f"Asking for {asked:.0%} of the voltage gives {light:.0%} of the light."
    return agrees(text) if straight else differs(text)


def _stated_v(entry: Entry) -> float:
    return float(entry.get("analog_full_scale_v", _DEFAULT_SCALE_V))


def _mismatch(entry: Entry) -> str:
    """What to add to a finding, if the map does not know of the divider on ABC."""
    if "analog" not in entry or _stated_v(entry) <= _MOST_DIVIDED_V:
        return ""
    return (
        f" The map's `analog_full_scale_v`, {_stated_v(entry):g}, does not match the divider that"
        f' `rohm wiring` draws. If that one is fitted, put `"analog_full_scale_v":'
        f" {_DRAWN_SCALE_V}` in the `backlight` entry of your own pin map, deploy it and run this"
        " again."
    )


def _fault_on_sound_panel(trial: Trial) -> tuple[bool, bool]:
    """Whether FAULT is low, and whether the panel uses all 8 strings."""
    entry = trial.pick("a `fault` pin", lambda entry: "fault" in entry)
    low = trial.call("fault_is_low", entry)
    question = "How many strings does the backlight have? If any of them is dark now, say broken."
    strings = trial.choose(question, "8", "fewer", "broken")
    if strings == "broken":
        level = "low" if low else "high"
        raise Inconclusive(Outcome.UNKNOWN, f"FAULT is {level}, but the panel is not sound.")
    return low, strings == "8"
