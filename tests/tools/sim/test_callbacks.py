"""Timers, pin interrupts, sleeps and the rest of what an ordinary MicroPython program uses."""

from pathlib import Path

import pytest

from rohm_tools.sim import Restart
from tools.sim.same_as_firmware import CALLBACK_VOLTS, CALLBACKS, CALLBACKS_PRINT, without_frames

PROGRAMS = Path(__file__).with_name("programs")


def on(*runtimes):
    return pytest.mark.parametrize("runtime", runtimes, indirect=True)


RP2 = on("rp2", "micropython")
ESP32 = on("esp32", "micropython")
ALL = on("rp2", "esp32", "micropython")
IMPORTS = "import machine, time\nfrom machine import ADC, PWM, Pin, SoftSPI, Timer\nheard = []"


@pytest.fixture
def sim(simulate):
    sim = simulate()
    sim.run(IMPORTS)
    return sim


@pytest.fixture
def esp32(simulate):
    sim = simulate({"mcu": "esp32"})
    sim.run(IMPORTS)
    return sim


@RP2
def test_a_program_prints_what_it_does_on_the_firmware(sim):
    for pin, volts in CALLBACK_VOLTS.items():
        sim.set_voltage(pin, volts)
    sim.run(CALLBACKS)
    assert without_frames(sim.output) == CALLBACKS_PRINT
    assert "rohm_tools" not in sim.output


@ALL
def test_a_callback_runs_just_after_a_transfer_and_not_in_it(sim):
    sim.run("i2c = machine.I2C(0, sda=Pin(4), scl=Pin(5))\nframe = b'\\x20' + bytes(16)")
    sim.run("Timer(-1).init(mode=0, freq=9000, callback=lambda _: i2c.writeto(0x50, b'\\3\\7'))")
    sim.run("i2c.writeto(0x50, frame)\nPin(22, Pin.OUT)")
    assert [len(transfer.data) for transfer in sim.transfers] == [17, 2]
    assert sim.board.leds.levels[3] == 7


@ALL
def test_a_chips_own_edge_interrupts_a_long_sleep_on_time(sim):
    bench, fault = sim.board.bench, sim.board.wire(11)
    sim.set_ticks_ms(0)
    bench.schedule(bench.now_ns + 7_500_000, lambda: fault.drive("chip", False))
    sim.run("Pin(11, Pin.IN).irq(lambda _: heard.append(time.ticks_ms()))\ntime.sleep(60)")
    assert sim.eval("heard") == [7]


@ALL
def test_callbacks_outlast_the_program_but_not_a_restart(sim):
    sim.run("Timer(-1).init(period=100, callback=lambda _: print('tick'))", limit_s=0.35)
    sim.run("Pin(15, Pin.IN, Pin.PULL_UP).irq(lambda _: print('edge'), Pin.IRQ_RISING)")
    sim.press(15)
    sim.restart()
    sim.press(15)
    assert sim.output.split() == ["tick"] * 5 + ["edge"] + ["tick"] * 2


@ALL
def test_a_timer_that_is_faster_than_its_callback_leaves_the_program_a_turn(sim):
    sim.run("Timer(-1).init(period=1, callback=lambda _: time.sleep_ms(5))")
    sim.run("time.sleep_ms(100)\nprint('done')", limit_s=1)
    assert sim.output == "done\n"


@on("micropython")
def test_a_hard_handler_may_use_hardware_but_not_the_heap(sim):
    sim.run("lamp, knob, timer = Pin(22, Pin.OUT), ADC(26), Timer()")
    calls = "lamp.toggle(), knob.read_u16(), timer.init(period=9), machine.idle()"
    sim.run(f"def hard(_):\n    {calls.replace(', ', '; ')}; print('fine'); bytearray(99)")
    sim.run("Pin(15, Pin.IN, Pin.PULL_UP).irq(hard, hard=True)")
    sim.press(15)
    assert sim.output.startswith("fine\nUncaught exception in IRQ callback handler\n")
    assert sim.output.count("MemoryError") == 1


@ALL
def test_only_an_rp2_wakes_from_a_light_sleep_for_a_timer(sim):
    sim.set_ticks_ms(0)
    sim.run("Timer(-1).init(mode=0, period=100, callback=lambda _: heard.append(time.ticks_ms()))")
    sim.run("machine.lightsleep(300)")
    woken_ms = 300 if sim.runtime == "esp32" else 100
    assert sim.eval("heard, time.ticks_ms()") == ([woken_ms], woken_ms)


@ALL
def test_a_deep_sleep_ends_in_a_reset(sim):
    assert sim.eval("machine.reset_cause() == machine.PWRON_RESET")
    with pytest.raises(Restart):
        sim.run("machine.deepsleep(5000)")
    assert sim.board.bench.now_ns == pytest.approx(5e9, abs=0.1e9)
    sim.restart(hard=True)
    machine = sim.module("machine")
    cause = machine.DEEPSLEEP_RESET if sim.runtime == "esp32" else machine.WDT_RESET
    assert machine.reset_cause() == cause


@ALL
def test_the_watchdog_resets_a_program_that_stops_feeding_it(sim):
    sim.run("dog = machine.WDT(timeout=2000)\nfor _ in range(5): time.sleep(1); dog.feed()")
    with pytest.raises(Restart):
        sim.run("time.sleep(60)")
    assert sim.board.bench.now_ns == pytest.approx(7e9, abs=0.1e9)
    sim.restart(hard=True)
    sim.run(IMPORTS + "\ntime.sleep(60)")
    assert sim.eval("machine.reset_cause() == machine.WDT_RESET")


@ALL
def test_only_a_pico_starts_with_machine_in_scope(simulate, runtime):
    assert simulate().eval("'machine' in globals()") == (runtime != "esp32")


@ESP32
def test_an_esp32s_timers_are_shared_by_number(esp32):
    esp32.run("Timer(0).init(period=10, callback=heard.append)\ntime.sleep_ms(25)")
    assert esp32.eval("len(heard), Timer(0).value()") == (2, 5)
    esp32.run("Timer(0).deinit()\ntime.sleep_ms(25)")
    assert esp32.eval("len(heard)") == 2


@ESP32
def test_an_esp32s_adc_and_ten_bit_duty(esp32):
    esp32.set_voltage(34, 1.65)
    esp32.run("knob = ADC(Pin(34))\nheard += [knob.read(), knob.read_uv()]")
    esp32.run("knob.width(ADC.WIDTH_10BIT)\nPWM(Pin(2), freq=500, duty=knob.read())")
    esp32.run("knob.atten(ADC.ATTN_0DB)")
    assert esp32.eval("heard, knob.read_u16()") == ([2048, 1_650_000], 65535)
    assert esp32.board.wire(2).mean == 0.5


@ESP32
@pytest.mark.parametrize("call", ["Timer(4)", "Timer(0).init(hard=True)", "ADC(Pin(21))"])
def test_what_an_esp32_refuses(esp32, call):
    with pytest.raises(ValueError):
        esp32.run(call)


@ALL
def test_soft_spi_reaches_the_pixels(sim):
    sim.run("from rohm.bd2808 import BD2808\nspi = SoftSPI(sck=Pin(18), mosi=Pin(19), miso=16)")
    sim.run("BD2808(spi)[1] = (1, 2, 3)")
    assert sim.board.pixels[0].levels[3:6] == [1, 2, 3]


@ALL
def test_a_task_that_fails_is_told_of_at_once(sim):
    sim.run(PROGRAMS / "failing_task.py")
    assert sim.output.startswith("Task exception wasn't retrieved\n")
    assert sim.output.endswith("ValueError: planted\nstill here True\n")
