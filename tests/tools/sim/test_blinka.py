import pytest

from rohm_tools.sim import Simulation


@pytest.fixture
def runtime():
    return "blinka"


@pytest.fixture
def sim(simulate):
    sim = simulate()
    sim.run("import board, busio, digitalio, microcontroller, pwmio")
    return sim


@pytest.mark.parametrize("call", ["board.I2C().writeto(0x50, b'')", "board.SPI().write(b'')"])
def test_an_unlocked_bus_is_refused(sim, call):
    with pytest.raises(RuntimeError, match="requires lock"):
        sim.run(call)


def test_real_bus_devices_take_and_free_the_lock(sim):
    device = sim.module("adafruit_bus_device.spi_device").SPIDevice(sim.spi("pixels"), baudrate=9)
    with device as spi:
        assert (sim.locked, spi.frequency) == (True, 9)
    assert not sim.locked
    with pytest.raises(ValueError, match="No I2C device at address: 0x20"):
        sim.module("adafruit_bus_device.i2c_device").I2CDevice(sim.i2c("leds"), 0x20)


def test_a_lock_left_taken_is_an_error_not_a_hang(sim):
    sim.i2c("leds").try_lock()
    with pytest.raises(RuntimeError, match="never unlocked"):
        sim.module("adafruit_bus_device.i2c_device").I2CDevice(sim.i2c("leds"), 0x50)


@pytest.mark.parametrize(
    ("program", "error", "message"),
    [
        ("with board.I2C() as i2c: pass\ni2c.try_lock()", ValueError, "deinitialized"),
        ("with pwmio.PWMOut(board.GP22) as p: pass\np.duty_cycle = 1", ValueError, "deinitialized"),
        ("pwmio.PWMOut(board.GP22).duty_cycle = 65536", ValueError, "0-65535"),
        ("pwmio.PWMOut(board.GP22).frequency = 9", AttributeError, "variable_frequency"),
        ("busio.I2C(5, 4)", TypeError, "type Pin"),
        ("import machine", ImportError, "machine"),
        ("from time import sleep_ms", ImportError, "sleep_ms"),
    ],
)
def test_mistakes_fail_as_on_circuitpython(sim, program, error, message):
    with pytest.raises(error, match=message):
        sim.run(program)


def test_a_held_sda_looks_like_a_missing_pull_up(sim):
    sim.board.i2c_on(4, 5).hold_sda(3)
    with pytest.raises(RuntimeError, match="No pull up"):
        sim.i2c("leds")


def test_switch_to_output_drives_low_first_as_blinka_does(sim):
    edges = []
    sim.board.wire(22).pull = True
    sim.board.wire(22).listen(edges.append)
    sim.run("digitalio.DigitalInOut(microcontroller.pin.GPIO22).switch_to_output(value=True)")
    assert edges == [False, True]


def test_adafruits_libraries_keep_simulated_time(sim):
    sim.set_ticks_ms(123_000)
    assert sim.module("adafruit_led_animation").monotonic_ms() == 123_000


def test_machine_can_stand_beside_blinka():
    with Simulation(with_machine=True) as sim:
        exec("import board, digitalio, machine, time", sim.namespace)
        sim.run("machine.Pin(22, machine.Pin.OUT, value=1)\ntime.sleep_ms(2)")
        assert (sim.board.wire(22).level, sim.waits) == (True, [2000])
        assert sim.eval("digitalio.DigitalInOut(board.GP4).value")


def test_a_pin_that_was_high_before_a_restart_comes_back_low(sim):
    sim.pin(22).switch_to_output(value=True)
    sim.restart()
    pin, edges = sim.pin(22), []
    sim.board.wire(22).listen(edges.append)
    pin.switch_to_output(value=False)
    assert edges == []
