"""What the thermostat knows about a room. Nothing here touches hardware."""

_SLACK_C = 0.5


def temperature_c(reading: int) -> "float | None":
    """From a TMP36, which gives 0.5 V at 0 °C and 10 mV a degree. None if it is unplugged."""
    volts = reading * 3.3 / 65535
    return (volts - 0.5) * 100 if 0.1 <= volts <= 1.75 else None


def needs_heat(now_c: "float | None", target_c: int, heating: bool) -> bool:
    """Near the target the heater stays as it is, so that its relay does not chatter."""
    if now_c is None:
        return False
    return now_c < target_c + (_SLACK_C if heating else -_SLACK_C)
