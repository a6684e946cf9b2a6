"""A watchdog that nothing feeds any more does not end a deploy."""

from rohm_tools.deploy.locate import open_target

BOOT = b"import machine\ndog = machine.WDT(timeout=2000)\nprint('>>> joining a network')\n"
MAIN = b"import time\nwhile True:\n    dog.feed()\n    time.sleep_ms(50)\n"


def test_a_slow_copy_outlasts_a_watchdog_that_boot_py_starts(start_pico):
    pico = start_pico(files={"boot.py": BOOT, "main.py": MAIN})
    pico.sleep_ms(1000)
    with open_target(pico.port) as flash:
        flash.write("main.py", b"print('new')", lambda _: pico.sleep_ms(2500))
        assert flash.start().endswith("new")
    # The new start has a watchdog again, and this program does not feed it.
    pico.sleep_ms(2500)
    assert pico.type("machine.reset_cause() == machine.WDT_RESET") == "True\n"
