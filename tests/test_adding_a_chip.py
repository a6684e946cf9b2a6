"""The steps of "Adding a chip", taken in a copy of the library with the files that it links."""

import re
import shutil

import pytest
from typer.testing import CliRunner

from rohm.pinmap import check, chips
from rohm_tools import paths
from rohm_tools.capture.record import recording
from rohm_tools.cautions import cautions
from rohm_tools.cli import app
from rohm_tools.models.i2c_target import FAST_MODE, I2CTarget
from rohm_tools.sim import Simulation
from tools.bringup.scripted import run as bring_up
from tools.bringup.test_bringup import SimulatedConnection

PAGE = paths.FIRMWARE / "docs/contributing.md"
LAMPS = {"sda": 4, "scl": 5}
MIXED = {"leds": LAMPS, "lamps": LAMPS}


class LED16Model(I2CTarget):
    """Made up, as the chip is."""

    def __init__(self, sim, address=0x60):
        super().__init__(sim.board.bench, "LED16", address, FAST_MODE)
        self.levels = [77] * 16
        sim.board.i2c_on(4, 5).targets.append(self)

    def _select(self, address, read):
        return self.answers(address)

    def _receive(self, byte, position):
        if position:
            self.levels[position - 1] = byte

    _appearance = _assume = _scramble = None  # only a Board's own models are asked for these


@pytest.fixture(scope="module", autouse=True)
def _sixth_chip(tmp_path_factory):
    links = re.findall(r"\((\S+/adding_a_chip/\S+)\)", PAGE.read_text(encoding="utf-8"))
    driver, row = (PAGE.parent / link for link in links)
    library = shutil.copytree(paths.LIBRARY, tmp_path_factory.mktemp("lib") / "rohm")
    shutil.copy(driver, library)
    with (library / "pinmap/chips.py").open("a") as table:
        table.write(row.read_text())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(paths, "LIBRARY", library)
        exec(row.read_text(), dict(vars(chips)))  # the tools have loaded their table already
        yield
        del chips.CHIPS["lamps"]


@pytest.fixture
def rohm(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def rohm(pinmap, *arguments, status=0):
        (tmp_path / "map.py").write_text("".join(f"{key} = {pinmap[key]}\n" for key in pinmap))
        result = CliRunner().invoke(app, [*arguments, "--board", "map.py"])
        assert result.exit_code == status, (result.output, result.exception)
        return " ".join(f"{result.output} {result.exception}".split())

    return rohm


def test_the_driver_does_all_that_a_strip_does(simulate):
    sim = simulate({"lamps": LAMPS})
    chip = LED16Model(sim)
    sim.boot()
    sim.run("from rohm.channel import Channel\nfrom rohm.fade import Fader\nfader = Fader()")
    for line, first_levels in (
        ("assert rig.status['lamps'] == 'ready: LED16 at 0x60'", [0, 0, 0, 0]),
        ("lamps[3] = 200", [0, 0, 0, 200]),
        ("lamps[:2] = 1, 2; assert lamps[1:4] == [2, 0, 200]", [1, 2, 0, 200]),
        ("lamps.load(range(16))", [0, 1, 2, 3]),
        ("lamps.fill(100)", [100, 100, 100, 100]),
        ("lamps.brightness = 0.5", [50, 50, 50, 50]),
        ("lamps.enabled = False; lamps[0] = 8", [0, 0, 0, 0]),
        ("lamps.enabled = True", [4, 50, 50, 50]),
        ("fader.fade(lamps, 1, 0); fader.step()", [8, 100, 100, 100]),
        ("fader.fade(lamps, 30, 0, index=1); fader.step()", [8, 30, 100, 100]),
        ("out = Channel(lamps, 2); out.frequency = 50; out.duty_cycle = 65535", [8, 30, 255, 100]),
        ("assert out.frequency == 97_000 and rig.poll() == ()", [8, 30, 255, 100]),
        ("lamps.deinit()", [0, 0, 0, 0]),
    ):
        sim.run(line)
        assert chip.levels[:4] == first_levels, line
    sim.run("usage()")
    assert "lamps[3] = 200" in sim.output


def test_a_list_in_the_map_is_a_chain(simulate):
    sim = simulate({"lamps": [LAMPS, {**LAMPS, "address": 0x61}]})
    first, second = LED16Model(sim), LED16Model(sim, 0x61)
    sim.boot()
    sim.run("lamps.fill(1); lamps[15:17] = 5, 6; lamps[18] = 7; lamps.channels[19].duty_cycle = 0")
    assert (first.levels[14:], second.levels[:5]) == ([1, 5], [6, 1, 7, 0, 1])
    sim.run("rig.deinit()")
    assert first.levels == second.levels == [0] * 16


def test_the_self_test_and_the_bring_up_say_that_they_have_no_test(tmp_path):
    with Simulation({"mcu": "rp2", "lamps": LAMPS}, runtime="rp2") as sim:
        LED16Model(sim)
        sim.boot()
        report = bring_up(SimulatedConnection(sim, len), None, tmp_path / "report.md")
    assert " ".join(report.self_test.split()) == "lamps cannot tell there is no test of it"


def test_the_wiring_gives_the_maps_pins(rohm):
    listing = rohm({"lamps": LAMPS}, "wiring")
    assert "GPIO4 SDA 4.7 kΩ to 3.3 V GPIO5 SCL" in listing
    assert "Only the map's pins are known" in listing


def test_it_is_kept_off_the_eeproms_addresses(monkeypatch):
    monkeypatch.setattr(chips.CHIPS["lamps"], "addresses", (0x57,))
    with pytest.raises(ValueError, match="lamps: the EEPROM may answer"):
        check({"lamps": LAMPS, "gamma": {**LAMPS, "eeprom_kbit": 2}}, "rp2")


def test_the_cautions_cover_its_pins():
    [caution] = cautions({"lamps": {"sda": 12, "scl": 13}}, "esp32")
    assert caution.startswith("lamps sda: pin 12 decides how the board boots")


@pytest.mark.parametrize("pinmap", [MIXED, {"lamps": LAMPS}], ids=["with another", "alone"])
def test_the_demo_says_why_it_is_missing(rohm, pinmap):
    output = rohm(pinmap, "demo", "--seconds=0.1", "--record=film.gif", "--capture=wires.vcd")
    assert "there is no model of lamps" in output
    assert ("leds ready" in output) == ("leds" in pinmap)


def test_a_replay_leaves_it_out(rohm, tmp_path):
    with Simulation(MIXED, runtime="rp2") as sim, recording(sim.board, tmp_path / "wires.vcd"):
        LED16Model(sim)
        sim.boot()
    assert "they have no model: lamps" in rohm(MIXED, "replay", "wires.vcd")
    assert "no model of lamps" in rohm({"lamps": LAMPS}, "replay", "wires.vcd", status=1)
