"""A program of one's own is deployed with one command, and runs after a power cycle."""

from rohm_tools.paths import FIRMWARE
from rohm_tools.pico.project import project_files

THERMOSTAT = FIRMWARE / "examples" / "thermostat"
BUTTON, HEATER, SENSOR = 15, 16, 26


def test_the_thermostat_runs_after_a_power_cycle(start_pico, command):
    pinmap = str(THERMOSTAT / "pinmap.py")
    # The library is there already, since sending it takes minutes here. test_deploy.py does that.
    pico = start_pico(pinmap=pinmap, files=project_files("micropython", pinmap))
    board = pico.board

    def bar():
        return [sum(map(bool, chip.levels)) for chip in board.all_leds]

    pico.wait_for_prompt()
    command("rohm", "deploy", THERMOSTAT / "app.py", "--port", pico.port)
    with pico.paused():
        pico.reset()
        for model in board.models:
            model.brown_out()
        pico.set_voltage(SENSOR, 0.702)  # 20.2 °C
        assert bar() == [0, 0]
        for _ in range(50):
            pico.sleep_ms(100)
            if any(map(any, board.matrix.levels)):
                break
        assert (bar(), board.wire(HEATER).level) == ([16, 4], False)
        pico.press(BUTTON)
        assert board.wire(HEATER).level
        pico.set_voltage(SENSOR, 0.73)
        pico.sleep_ms(700)
        assert (bar(), board.wire(HEATER).level) == ([16, 10], False)
