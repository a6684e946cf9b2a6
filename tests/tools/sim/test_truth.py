"""The host's own values never pass for a board's. A Pico's are the virtual Pico's."""

import os
import shutil

import pytest

from rohm_tools.sim import Restart, Simulation

with_machine = pytest.mark.parametrize("runtime", ["rp2", "esp32", "micropython"], indirect=True)


def test_the_calendar_runs_from_the_boards_own_start(sim):
    sim.run("import time\ntime.sleep(600)\nnow = time.time()")
    seconds, fields = {
        "blinka": (946_685_400, (2000, 1, 1, 0, 10, 0, 5, 1, -1)),
        "esp32": (600, (2000, 1, 1, 0, 10, 0, 5, 1)),
    }.get(sim.runtime, (1_609_459_800, (2021, 1, 1, 0, 10, 0, 4, 1)))
    assert (type(sim.eval("now")), sim.eval("now, time.localtime()")) == (int, (seconds, fields))
    assert sim.eval("time.mktime(time.localtime(now + 9))") == seconds + 9
    carried = sim.eval("time.localtime(time.mktime((2030, 14, 1, 25, 0, 0, 0, 0, 0)))")
    assert carried[:4] == (2031, 2, 2, 1)


@with_machine
def test_the_rtc_sets_the_calendar_and_only_an_esp32_keeps_it_through_a_reset(sim):
    sim.run("from machine import RTC, reset\nRTC().datetime((2030, 1, 1, 5, 12, 0, 0, 0))")
    sim.sleep_ms(90_000)
    assert sim.eval("RTC().datetime()[:7]") == (2030, 1, 1, 1, 12, 1, 30)
    with pytest.raises(Restart):
        sim.run("reset()")
    sim.restart(hard=True)
    assert sim.module("time").localtime()[0] == (2030 if sim.runtime == "esp32" else 2021)


def test_with_both_pythons_the_programs_imports_choose():
    with Simulation(with_machine=True) as sim:
        sim.boot()
        sim.run("import sys, time")
        told = "sys.implementation.name, len(time.localtime()), time.localtime().tm_year"
        assert sim.eval(told) == ("micropython", 8, 2021)
        sim.run(
            "import rtc\nrtc.RTC().datetime = time.struct_time((2030, 1, 1, 0, 0, 0, 0, -1, -1))"
        )
        assert sim.eval(told) == ("circuitpython", 9, 2030)


def test_the_board_names_itself(sim):
    sim.run("import gc, os, sys")
    assert sim.eval("sys.platform, sys.implementation.name, os.uname().machine") == {
        "blinka": ("RP2040", "circuitpython", "Simulated board with RP2040"),
        "esp32": ("esp32", "micropython", "Simulated board with ESP32"),
    }.get(sim.runtime, ("rp2", "micropython", "Simulated board with RP2040"))


def test_a_made_up_heap_figure_is_called_so(sim, capsys):
    sim.run("import gc")
    assert sim.eval("gc.mem_free() > 0 < gc.mem_alloc()")
    assert capsys.readouterr().err.count("made up") == (sim.runtime != "micropython")


@pytest.mark.parametrize("name", ["network", "keypad", "usb_hid", "rp2", "urequests", "netwrok"])
def test_a_boards_module_that_we_lack_is_named_as_one(sim, name):
    with pytest.raises(ImportError, match=f"o module named '{name}'") as caught:
        sim.run(f"import {name}")
    assert (f"stand_ins/{name}.py" in str(caught.value)) == (name != "netwrok")


def test_the_hosts_network_is_called_so(sim, capsys):
    sim.boot()
    sim.run("import asyncio")
    assert capsys.readouterr().err == ""
    sim.run("import socket")
    assert "socket is this computer's own" in capsys.readouterr().err


def test_a_thread_is_refused(sim):
    with pytest.raises(NotImplementedError, match="runs no threads"):
        sim.run("import _thread\n_thread.start_new_thread(print, ())")


def test_the_hosts_version_and_date_do_not_pass_for_the_boards(capsys):
    with Simulation(runtime="rp2") as sim:
        sim.run("import platform, sys, time")
        assert sim.eval("sys.version, sys.maxsize") == ("3.4.0; MicroPython v1.27.0", 2**31 - 1)
        assert sim.eval("time.ctime(), time.asctime()") == ("Fri Jan  1 00:00:00 2021",) * 2
    assert "platform is this computer's own" in capsys.readouterr().err


def test_a_raspberry_pi_has_fractions_of_a_second():
    with Simulation("raspberry_pi") as sim:
        sim.run("import time\nstart = time.time()\ntime.sleep(0.25)")
        assert sim.eval("time.time() - start") == pytest.approx(0.25, abs=0.01)


@with_machine
def test_the_hosts_network_is_called_so_by_its_older_name(sim, capsys):
    sim.run("from usocket import AF_INET")
    assert "socket is this computer's own" in capsys.readouterr().err


@pytest.mark.parametrize("missing", [(), ("statvfs", "sync")], ids=["posix", "windows"])
def test_the_hosts_disk_is_called_so(sim, capsys, monkeypatch, missing):
    usage = shutil.disk_usage(".")
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    for name in missing:
        monkeypatch.delattr(os, name, raising=False)
    sim.run("import os; os.sync(); disk = os.statvfs('/')")
    assert sim.eval("disk[1] * disk[2]") == pytest.approx(usage.total, abs=4096)
    assert "this computer's disk" in capsys.readouterr().err
