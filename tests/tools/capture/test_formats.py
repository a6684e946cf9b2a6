"""Captures as analysers and editors save them, whole and broken."""

import zipfile

import pytest

from rohm_tools.capture import progress
from rohm_tools.capture.files import opened
from rohm_tools.errors import UserError

LEDS = 'leds = {"sda": 4, "scl": 5}'
BUSES = "".join(f"$var wire 8 #{n} bus_{n} [7:0] $end\n" for n in range(5000))


@pytest.fixture
def analyser(analyser):
    analyser.i2c("A0 03 80")
    return analyser


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CR LF": lambda text: text.replace("\n", "\r\n").encode(),
    "one line": lambda text: text.replace("\n", " ").strip().encode(),
    "local date": lambda text: f"$date 1 décembre $end\n{text}".encode("cp1252"),
    "line before": lambda text: f"META samplerate: 100000000\n{text}".encode(),
    "vectors": lambda text: text.replace("\n0!", "\nb0 !").encode(),
    "unknown at first": lambda text: text.replace("#0\n", '$dumpvars x! x" $end\n#0\n').encode(),
    "spaces in names": lambda text: text.replace("SDA", "GPIO 4").replace("SCL", "gp5").encode(),
    "long comment": lambda text: f"$comment {'made up ' * 30_000}$end {text}".encode("utf-16"),
    "declared twice": lambda text: text.replace("$up", "$var wire 1 ! SDA $end $up").encode(),
    "codes like times": lambda text: (
        text.replace("$var", f"{BUSES}$var", 1).replace("\n0!", "\nb10 #7\n0!").encode()
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_vcd_gives_the_same(analyser, replay, form):
    path = analyser.vcd()
    plain = replay(path, LEDS).stdout
    path.write_bytes(FORMS[form](path.read_text()))
    assert replay(path, LEDS).stdout == plain
    assert "PWM3 = 80" in plain


@pytest.mark.parametrize("width", [1, 2, 3, 8])
def test_a_sigrok_session_gives_what_its_vcd_does(analyser, replay, width):
    from_session = replay(analyser.sr(width, piece=23), LEDS).stdout
    assert "PWM3 = 80" in from_session
    assert from_session == replay(analyser.vcd(250), LEDS).stdout


@pytest.mark.parametrize("offset", range(-16, 2, 3))
def test_a_header_may_end_across_two_blocks(analyser, offset):
    path = analyser.vcd()
    text = path.read_text()
    spaces = " " * (2**17 + offset - text.index("$enddefinitions"))
    path.write_bytes(text.replace("$enddefinitions", f"{spaces}$enddefinitions").encode())
    with opened(path) as capture:
        assert capture.names == ["SDA", "SCL"]


SETTINGS = {
    "indented trigger": lambda text: text.replace("SDA\n", "SDA\n trigger7 = 0\n"),
    "spaces": lambda text: text.replace("=", " = ").replace("\n", " \n\t"),
    "CR LF and comments": lambda text: text.replace("\n", "\r\n  # a: b\r\n\r\n"),
    "escapes": lambda text: text.replace("SDA", r"\sGPIO\t4"),
    "repeats": lambda text: f"[device 1]\nunitsize=2\n[global]\n{text}[device 2]\nunitsize=3",
    "case of keys": lambda text: f"{text}UNITSIZE=2\n",
    "short rate": lambda text: text.replace("4 MHz", "4m"),
}


@pytest.mark.parametrize("form", SETTINGS)
def test_a_sessions_settings_are_a_glib_key_file(analyser, replay, form):
    plain = replay(analyser.sr(), LEDS).stdout
    assert replay(analyser.sr(edit=SETTINGS[form]), LEDS).stdout == plain


def test_a_session_may_be_given_the_rate_that_it_lacks(analyser, replay):
    plain = replay(analyser.sr(), LEDS).stdout
    path = analyser.sr(edit=lambda text: text.replace("samplerate=4 MHz", ""))
    assert replay(path, LEDS, "--sample-rate", "4MHz").stdout == plain
    with pytest.raises(UserError, match="pass it with --sample-rate"):
        replay(path, LEDS)


@pytest.mark.parametrize("sample_ns", [2, 10, 1000 / 24, 62.5, 1000 / 12, 250])
def test_the_sample_period_is_worked_out_from_the_edges(analyser, sample_ns):
    analyser.pwm("pwm", 1_000_000, 500_000, 6000)
    for n in range(200):
        analyser.set(300 + 7 * n, SCL=n % 2)
    with opened(analyser.vcd(sample_ns)) as capture:
        assert capture.sample_ns == pytest.approx(sample_ns, rel=0.03)


def test_a_stated_sample_rate_is_believed(analyser):
    path = analyser.vcd()
    path.write_text(f"$comment Acquisition with 2/8 channels at 1.6 MHz $end {path.read_text()}")
    with opened(path) as capture:
        assert capture.sample_ns == 625


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: "", "neither a whole VCD"),
        (lambda text: "Time [s],SDA,SCL\n0,1,1\n", "neither a whole VCD"),
        (lambda text: text[:80], "neither a whole VCD"),
        (lambda text: text[: text.index("#0")], "no samples"),
        (lambda text: text.partition("\n")[2], r"no \$timescale"),
        (lambda text: text[:-3], r"line \d+: time runs backwards"),
        (lambda text: text.replace("#0\n", "#0\n1?\n"), r"line 8: no channel has the code \?"),
        (lambda text: text.replace("#0\n", "#0\n\0\0"), "line 8 is not valid VCD"),
        (lambda text: text.replace("SDA", "D0"), r"\(D0, SCL\) reach no chip.*sda \(GPIO4\)"),
        (lambda text: text.replace("SCL", "GPIO4"), "SDA and GPIO4 cannot be the same pin"),
    ],
)
def test_a_broken_vcd_is_refused(analyser, replay, damage, message):
    path = analyser.vcd()
    path.write_text(damage(path.read_text()))
    with pytest.raises(UserError, match=message):
        replay(path, LEDS)


def test_a_broken_session_is_refused(analyser, replay):
    with pytest.raises(UserError, match="logic-1-2 are missing"):
        replay(path := analyser.sr(without=2), LEDS)
    with pytest.raises(UserError, match="line 3 of the session's settings"):
        replay(analyser.sr(edit=lambda text: text.replace("rate=", "rate: ")), LEDS)
    whole = analyser.sr().read_bytes()
    start = whole.index(b"logic-1-2") + 10
    for damaged in (whole[:-40], whole[:start] + b"\xff\xff" + whole[start + 2 :]):
        path.write_bytes(damaged)
        with pytest.raises(UserError, match="damaged or cut short"):
            replay(path, LEDS)
    with zipfile.ZipFile(path, "w") as other:
        other.writestr("meta.json", "{}")
    with pytest.raises(UserError, match="no sigrok session"):
        replay(path, LEDS)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--channel", "SDA"], "takes NAME=PIN"),
        (["--channel", "D7=4"], "no channel called D7; it has SDA, SCL"),
        (["--channel", "SDA=9"], r"9 is not one pin of the map, which has leds.sda \(GPIO4\)"),
        (["--eeprom-page", "12"], "8 or 16"),
        (["--sample-rate", "fast"], "such as 24MHz"),
    ],
)
def test_a_wrong_option_is_refused(analyser, replay, options, message):
    with pytest.raises(UserError, match=message):
        replay(analyser.vcd(), LEDS, *options)


def test_a_mapping_wins_over_a_name(analyser, replay):
    path = analyser.vcd()
    path.write_text(path.read_text().replace("SDA", "GPIO5").replace("SCL", "Channel_1"))
    result = replay(path, LEDS, "--channel", "GPIO5=4", "--channel", "Channel 1=GPIO5")
    assert "PWM3 = 80" in result.stdout


def test_a_long_capture_is_streamed_and_shows_progress(analyser, replay, monkeypatch):
    monkeypatch.setattr(progress, "_LOG_S", 0)
    analyser.i2c(*["A0 20" + " 55" * 16] * 40)
    lines = replay(analyser.vcd(), LEDS).output.splitlines()
    shown = [n for n, line in enumerate(lines) if line.startswith("Replaying capture.vcd: ")]
    assert int(lines[shown[0]].split()[-1][:-1]) < 100
    assert "PWM" in lines[shown[0] - 1]
    assert "PWM" in lines[shown[0] + 1]
