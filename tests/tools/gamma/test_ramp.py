"""Reading made-up grey ramps in each of their forms."""

from pathlib import Path

import openpyxl
import pytest

from rohm_tools.errors import UserError
from rohm_tools.gamma import ramp
from tools.gamma.made_up import CODES, RAMP_GREYS, SAMPLE, save_ramp

NITS = [0.5, 6, 150, 250]
TI3 = """CTI3
LUMINANCE_XYZ_CDM2 "237.5 250.0 272.2"
BEGIN_DATA_FORMAT
SAMPLE_ID SAMPLE_LOC RGB_R RGB_G RGB_B
XYZ_X XYZ_Y XYZ_Z
END_DATA_FORMAT
NUMBER_OF_SETS 6
BEGIN_DATA
1 "A 1" 100.00 100.00 100.00 95 100.5 108
2 "A 2" 100.00 0.0000 0.0000 41 21 2
3 "A 3" 0.0000 0.0000 0.0000 0.2 0.2 0.2
4 "A 4" 80.000 80.000 80.000 57 60 65
5 "A 5" 20.000 20.000 20.000 2.3 2.4 2.6
6 "A 6" 100.00 100.00 100.00 95 99.5 108
END_DATA
CAL
BEGIN_DATA_FORMAT
RGB_I RGB_R RGB_G RGB_B
END_DATA_FORMAT
BEGIN_DATA
0 0 0 0
END_DATA
"""
LUT = "# Made up\n\n  max\t255\n amb 1.5 # room\n ord 5\n# DDL\n0 0.5\n51\t6\n204 150\n255 250\n"


def table(header, greys):
    rows = (f"{grey},{nits}" for grey, nits in zip(greys.split(), NITS, strict=True))
    return "\n".join([header, *rows])


def read(text, name="ramp.csv", **columns):
    Path(name).write_text(text, encoding="utf-8")
    return ramp.read(Path(name), **columns)


@pytest.mark.parametrize(
    "text",
    [
        table("Grey,Luminance", "0 51 204 255"),
        table("Gray level,Lv", "0 13107 52428 65535"),
        table("DDL,cd/m2", "0 819 3276 4095"),
        table("Grey (%),Y", "0 20 80 100"),
        table("Percent,Y", "0% 20% 80% 100%"),
        table("IRE,nits", "0 20 80 100"),
        table("Intensity,Luminance", "0 0.2 0.8 1"),
        table("Code,Lv", "00H 33H CCH FFH"),
        table("Code,Lv", "0x00 0x33 0xcc 0xff"),
        table("Grey (hex),Lv", "0 33 CC FF"),
        table("RGB,Lv", "#000000 #333333 #CCCCCC #FFFFFF"),
        table("R,G,B,Y", "0,0,0 51,51,51 204,204,204 255,255,255") + "\n0,255,0,180",
        "Grey,x,y,Y\nFF,.3,.3,250\nCC,.3,.3,150\n33,.3,.3,6\n00,.3,.3,0.5",
        TI3,
        TI3.replace("\n", "\r\n"),
        LUT,
    ],
)
def test_forms_of_the_same_ramp(text):
    found = read(text)
    assert found.signal == pytest.approx([0, 0.2, 0.8, 1])
    assert found.luminance * found.white_nits == pytest.approx(NITS)


def test_a_ramp_in_a_workbook():
    book = openpyxl.Workbook()
    for row in [("Grey", "Lv"), *zip([0, 33, "CC", "FF"], NITS, strict=True)]:
        book.active.append(row)
    book.save("ramp.xlsx")
    assert list(ramp.read(Path("ramp.xlsx")).greys) == [0, 51, 204, 255]


def test_what_a_file_says_of_absolute_luminance():
    assert read(LUT).ambient_nits == 1.5
    assert read(table("Grey,Transmittance", "0 51 204 255")).white_nits is None
    assert read(TI3.replace("LUMINANCE_", "OTHER_")).white_nits is None


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", table("Grey,Lv", "0 51 204 250"), "run from 0 to 250, but a ramp needs"),
        ("a.csv", table("Grey,Lv", "16 51 204 255"), "run from 16 to 255"),
        ("a.csv", table("Grey,Lv", "255 204 51 0"), "is 250 at black and 0.5 at white"),
        ("a.csv", table("Grey,Lv", "0 51 255 255"), "lines 4 and 5: .* grey 255 disagree"),
        ("a.csv", table("Grey,Lv", "0 0 255 255"), "too few greys, 2"),
        ("a.csv", table("Grey,Lv", "00 3G CC FF"), "line 3: the grey level '3G'"),
        ("a.csv", table("Level,Lv", "0 2 4 6"), "looks like a voltage curve"),
        ("a.csv", table("Level (mV),Lv", "0 2000 4000 6000"), "is a voltage curve"),
        ("a.csv", table("Step,Lv", "0 51 204 255"), "--grey-column"),
        ("a.ti3", TI3.replace("2.4", "nan"), "line 13: the luminance 'nan'"),
        ("a.ti3", TI3.replace("XYZ_Y", "LAB_L"), "no XYZ_Y field"),
        ("a.ti3", TI3[:300], "no whole table"),
        ("a.lut", LUT.replace("204 150", "204"), "line 9: the luminance is missing"),
        ("a.lut", LUT.replace("max\t255", "max 1023"), r"white \(1023\)"),
        ("a.lut", LUT.replace("ord 5", "lum 2000"), "optical densities"),
        ("a.lut", "count 256\n0 0", "no DICOM characteristic curve"),
    ],
)
def test_what_is_no_ramp_gets_its_cause(name, text, message):
    with pytest.raises(UserError, match=message):
        read(text, name)


@pytest.mark.parametrize(
    ("heading", "options"),
    [("Grey", ""), ("Grey", "--vcom 7 --volts-column 1"), ("Voltage (mV)", "--vcom 7")],
)
def test_a_ramp_given_as_a_voltage_curve_is_named(gamma, heading, options):
    save_ramp(0.4 + RAMP_GREYS**2 / 200)
    path = Path("ramp.csv")
    path.write_text(path.read_text().replace("Grey", heading))
    with pytest.raises(UserError, match=r"is a grey ramp.* --measured-with"):
        gamma(f"fit ramp.csv {options}")


@pytest.mark.parametrize("line", ["check panel.csv", "fit panel.csv --measured-with a.json"])
def test_a_voltage_curve_given_as_a_ramp_is_named(gamma, line):
    Path("panel.csv").write_bytes(SAMPLE.read_bytes())
    Path("a.json").write_text(str(CODES))
    with pytest.raises(UserError, match=r"is a voltage curve.* --vcom"):
        gamma(line)
