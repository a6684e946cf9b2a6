"""The checks of the BD6142."""

from math import log

from rohm_tools.bringup.findings import Finding, Inconclusive, Outcome, agrees, differs, unknown
from rohm_tools.bringup.trial import Trial

_DIMMEST_DUTY = 0.002  # at 1 kHz, pulses too short to finish a soft start
_BRIGHT, _DIM = 0.8, 0.2
_EXPONENT_TOLERANCE = 0.1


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
        return differs("The soft start seems to need more than 4.95 ms.")
    return unknown("It stays dark: check its wiring.")


def abc_curve(trial: Trial) -> Finding:
    entry = trial.pick("an `analog` pin", lambda entry: "analog" in entry) | {"dimming": "analog"}
    trial.person.require()
    trial.call("glow", entry, _BRIGHT)
    bright = trial.measure(
        "Hold a light meter, such as a phone's, to the panel. What does it read?"
    )
    trial.call("glow", entry, _DIM)
    dim = trial.measure("Keep the meter where it is. What does it read now?")
    exponent = log(dim / bright) / log(_DIM / _BRIGHT)
    text = f"A quarter of the voltage gives {dim / bright:.0%} of the light."
    return agrees(text) if abs(exponent - 1) <= _EXPONENT_TOLERANCE else differs(text)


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
