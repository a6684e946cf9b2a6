"""The checks of the BD81849. None writes to the chip without consent, or to the EEPROM at all."""

from rohm_tools.bringup.findings import Finding, Outcome, agrees, differs, unknown
from rohm_tools.bringup.trial import Trial

_NO_CONSENT = Finding(Outcome.SKIPPED, "It could move the picture, and nobody agreed to that.")


def burst(trial: Trial) -> Finding:
    entry = trial.pick()
    banks = trial.call("read_banks", entry)
    following = trial.call("read_past_bank_a", entry)
    if trial.person.agrees("One gamma voltage may jump for a moment, and is then put back. Go on?"):
        runs_on = trial.call("write_past_bank_a", entry)
        return agrees("A write runs on." if runs_on else "A write does not run on.")
    if following != banks["B"][0]:
        return agrees("A read does not run on. No write was tried.")
    # The chip may as well have wrapped round, stayed where it was, or let go of the bus.
    if following not in (banks["A"][0], banks["A"][-1], 0, 0x3FF):
        return agrees("A read runs on. No write was tried.")
    return _NO_CONSENT


def load_time(trial: Trial) -> Finding:
    entry = trial.pick("an EEPROM and a `reload` pin", lambda entry: "reload" in entry)
    trial.call("read_banks", entry)
    question = "The panel will show the EEPROM's table for a moment, and then its own. Go on?"
    if not trial.person.agrees(question):
        return _NO_CONSENT
    loaded, problem = trial.call("load_from_eeprom", entry)
    if not problem:
        return agrees("It is over within 10 ms.")
    return differs("It takes more than 10 ms.") if loaded else unknown(f"No load came: {problem}.")
