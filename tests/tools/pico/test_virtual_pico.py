"""The emulator's console, pins and buses, driven by the firmware's own classes and no driver."""

from pathlib import Path

import pytest

from pico.conftest import require_image
from rohm_tools.models import EEPROMModel
from rohm_tools.paths import FIRMWARE
from rohm_tools.pico import ReplError
from tools.sim.same_as_firmware import CALLBACK_VOLTS, CALLBACKS, CALLBACKS_PRINT, without_frames

pytestmark = pytest.mark.pico

PROGRAMS = Path(__file__).with_name("programs")
LEDS = {"leds": {"sda": 4, "scl": 5}}


def program(name):
    return (PROGRAMS / f"{name}.py").read_text(encoding="utf-8")


@pytest.fixture
def pico(start_pico):
    pico = start_pico()
    pico.run(program("prelude"))
    return pico


class Echo:
    """An SPI device that answers with the complement."""

    def __init__(self, bus):
        self.taken = bytearray()
        bus.attach(self)

    def spi_shift(self, bits, count):
        self.taken.append(bits)
        return bits ^ 0xFF


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_prompts_files_and_reset(start_pico, command, firmware):
    pico = start_pico(firmware, files={"lib/deep/a_long_name.py": b"answer = 42"})
    assert pico.type("from deep.a_long_name import answer") == ""
    assert pico.type("answer") == "42\n"
    assert "ZeroDivisionError" in pico.type("1 / 0")
    assert pico.run("kept = 'µ'") == pico.run("") == ""
    with pytest.raises(ReplError, match=r"(?s)^µ\nTraceback.*ZeroDivisionError"):
        pico.run("print(kept)\n1 / 0")
    with pytest.raises(TimeoutError):
        pico.run("while True: pass", timeout_s=0.2)
    pico.sleep_ms(20)
    assert "KeyboardInterrupt" in pico.interrupt()
    pico.reset()
    assert "NameError" in pico.type("kept")
    for _ in range(2):
        source = "from deep.a_long_name import answer; print(answer)"
        assert command("mpremote", "connect", pico.port, "exec", source).strip() == "42"


@pytest.mark.parametrize("how", ["button", "machine.reset"])
def test_a_reset_frees_the_pins_and_keeps_flash_and_chips(pico, how):
    board = pico.board
    pico.run(program("leave_traces"))
    assert board.wire(22).level and board.wire(26).level
    if how == "button":
        pico.reset()
    else:
        pico.run("import machine; machine.reset()")
    assert pico.run("print(open('note').read())") == "kept\n"
    assert not board.wire(22).level and not board.wire(26).level
    assert board.eeprom.memory[0x70] == 0x5A


@pytest.mark.parametrize("bus", ["I2C(1, sda=26, scl=27)", "SoftI2C(sda=26, scl=27, freq=100_000)"])
def test_i2c_reaches_the_chips_and_survives_a_refusal(pico, bus):
    with pico.paused():
        eeprom = EEPROMModel(pico.board.bench, pico.board.i2c_on(26, 27))
        eeprom.memory[0x60:0x63] = b"abc"
    assert pico.run(f"i2c = {bus}\nprint(i2c.scan())") == f"{[0x50]}\n"
    for call in ("writeto(0x22, b'xy')", "readfrom(0x22, 2)"):
        with pytest.raises(ReplError, match=r"EIO|ENODEV"):
            pico.run(f"i2c.{call}")
    assert pico.run("print(i2c.readfrom_mem(0x50, 0x60, 3))") == "b'abc'\n"


def test_a_chip_sees_the_i2c_clock(pico):
    pico.run("I2C(1, sda=6, scl=7, freq=1_000_000).readfrom_mem(0x74, 0, 2)")
    assert pico.board.i2c_on(6, 7).frequency_hz == 1_000_000
    assert pico.board.bench.violations
    pico.board.bench.violations.clear()


@pytest.mark.parametrize("count", [4, 100], ids=["by the core", "by DMA"])
@pytest.mark.parametrize(("polarity", "phase"), [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_spi_carries_both_ways_at_the_true_clock(pico, count, polarity, phase):
    bus = pico.board.spi_on(26, 27)
    echo = Echo(bus)
    printed = pico.run(f"""
spi = SPI(1, 4_000_000, polarity={polarity}, phase={phase}, sck=26, mosi=27, miso=28)
answer = bytearray({count})
spi.write_readinto(bytes(range({count})), answer)
print(list(answer))
""")
    assert echo.taken == bytes(range(count))
    assert printed == f"{[byte ^ 0xFF for byte in range(count)]}\n"
    assert (bus.frequency_hz, bus.mode) == (pytest.approx(4e6), 2 * polarity + phase)


@pytest.mark.parametrize(
    ("call", "wire_us"),
    [
        ("I2C(1, sda=6, scl=7, freq=100_000).readfrom, 0x50, 100", (10 + 900 + 1) * 10),
        ("SPI(1, 100_000, sck=26, mosi=27, miso=28).write, bytes(100)", 800 * 10),
    ],
)
def test_bus_time_is_the_time_on_the_wire_or_none(pico, call, wire_us):
    assert int(pico.run(f"print(timed_us({call}))")) == pytest.approx(wire_us, rel=0.05)
    pico.bus_time = False
    assert int(pico.run(f"print(timed_us({call}))")) < wire_us / 20


def test_both_pins_of_a_pwm_slice_share_its_frequency(pico):
    first, second = pico.board.wire(26), pico.board.wire(27)
    pico.run("a = PWM(Pin(26), freq=200, duty_u16=16384)")
    assert (first.waveform.frequency_hz, first.mean) == pytest.approx((200, 0.25), rel=1e-3)
    pico.run("b = PWM(Pin(27), freq=25_000, duty_u16=16384, invert=True)")
    pico.sleep_ms(5)
    assert first.waveform.frequency_hz == second.waveform.frequency_hz == 25_000
    assert second.mean == pytest.approx(0.75, rel=1e-3)
    pico.run("a.duty_u16(0); a.deinit(); Pin(27, Pin.OUT, value=1)")
    assert (first.waveform, first.level, second.waveform, second.level) == (None, False, None, True)


def test_inputs_follow_wires_and_pulls_and_interrupt(pico):
    assert pico.run("print(Pin(22, Pin.IN)(), Pin(22, Pin.IN, Pin.PULL_UP)())") == "0 1\n"
    pico.run("falls = []; fault = Pin(11, Pin.IN); fault.irq(falls.append, Pin.IRQ_FALLING)")
    assert pico.run("print(fault(), len(falls))") == "1 0\n"
    with pico.paused():
        pico.board.wire(11).drive("test", False)
        pico.sleep_ms(1)
    assert pico.run("print(fault(), len(falls))") == "0 1\n"


def test_the_simulators_callbacks_are_the_firmwares(start_pico):
    pico = start_pico(pinmap=LEDS)
    for pin, volts in CALLBACK_VOLTS.items():
        pico.set_voltage(pin, volts)
    printed = pico.run(CALLBACKS.read_text(encoding="utf-8"))
    assert without_frames(printed) == CALLBACKS_PRINT


def test_a_button_is_pressed(pico):
    pico.run("levels = []; Pin(15, Pin.IN, Pin.PULL_UP).irq(lambda pin: levels.append(pin()))")
    pico.press(15)
    pico.press("GP15", duration_ms=5)
    assert pico.run("print(levels)") == "[0, 1, 0, 1]\n"


def test_circuitpython_reads_a_button_and_a_voltage(start_pico):
    pico = start_pico("circuitpython", files={})
    pico.set_voltage(26, 1.0)
    pico.set_voltage(15, 3.3)
    assert pico.run(program("read_inputs")) == "19860 True\n"


def test_the_bench_keeps_the_emulators_time(pico):
    with pico.paused():
        before_ns = pico.board.bench.now_ns
        pico.run("import time; time.sleep(3)")
        assert (pico.board.bench.now_ns - before_ns) / 1e9 == pytest.approx(3, abs=0.02)


def test_a_failing_model_reaches_the_caller(start_pico):
    pico = start_pico(pinmap=LEDS)
    with pico.paused(), pytest.raises(ZeroDivisionError):
        pico.board.bench.schedule(0, lambda: 1 / 0)
        pico.sleep_ms(1)


def test_circuitpython_buses_and_pwm(start_pico):
    pico = start_pico("circuitpython", files={})
    board = pico.board
    echo = Echo(board.spi_on(26, 27))
    printed = pico.run(program("busio_buses"))
    pico.sleep_ms(10)
    assert printed == "True False\n3906250\n"
    assert (board.eeprom.memory[0x70], board.i2c_on(6, 7).frequency_hz) == (0x5A, 250_000)
    assert (echo.taken, board.spi_on(26, 27).frequency_hz) == (bytes(range(100)), 3_906_250)
    wire = board.wire(22)
    # CircuitPython keeps a period of 65,535 counts, and rounds the divider up to 9 9/16.
    assert wire.waveform.frequency_hz == pytest.approx(125e6 / 9.5625 / 65535)
    assert wire.mean == pytest.approx(0.25, rel=1e-3)


def test_the_manuals_example_runs():
    require_image("micropython")
    page = (FIRMWARE / "docs/simulation/virtual-pico.md").read_text(encoding="utf-8")
    namespace = {}
    exec(page.split("```py\n")[1].split("```")[0], namespace)
    assert namespace["pico"].board.leds.levels[3] == 200
