from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rohm_tools.errors import UserError
from rohm_tools.gamma import files, spreadsheet
from rohm_tools.gamma.headings import LUMINANCE, VOLTS

VALUES = [[0.5, 1.1, 2.0], [0.25, 30.0, 1250.5]]
BODY = "0.5,0.25\n1.1,30\n2,1250.5\n"
CLEAN = "Voltage (V),Luminance (cd/m²)\n" + BODY
MILLIVOLT_BODY = "500,0.25\n1100,30\n2000,1250.5\n"
EUROPEAN_BODY = BODY.replace(",", ";").replace(".", ",")


def read(content, volts=None, luminance=None):
    path = Path("panel.csv")
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return spreadsheet.read(path, [VOLTS.choose(volts), LUMINANCE.choose(luminance)])


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252")),
        *(CLEAN.encode(name) for name in ("utf-16-le", "utf-16-be")),
        ("\ufeff" + CLEAN).encode("utf-16-be"),
        ("電圧,輝度\n" + BODY).encode("cp932"),
        ("电压,亮度\n" + BODY).encode("cp936"),
        ("Напряжение (мВ),Яркость\n" + MILLIVOLT_BODY).encode("cp1251"),
        ("Napięcie;Jasność\n" + EUROPEAN_BODY).encode("cp1250"),
        CLEAN.replace("\n", "\r\n") + "\x1a",
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n,,\n\n"),
        "V,x,y,Y\n" + BODY.replace(",", ",0.31,0.33,"),
        "V   T\n" + BODY.replace(",", "   "),
        "sep=;\nSpannung, V;Leuchtdichte, cd/m2\n" + EUROPEAN_BODY,
        'V,L\n"0,5","0,25"\n"1,1",30\n2,"1.250,5"',
        'mV,L\n500,0.25\n"1,100",30\n"2,000","1,250.5"',
        "mV;L\n500;0,25\n1.100;30\n2\u00a0000;1'250,5",
        "V;L\n0,500;0,250\n1,100;30,000\n2,000;1250,500",
        "V,L\n+5E-1,.25\n1.1 V,30 cd/m2\n2000 mV,1250.5",
        "Voltage, luminance sweep\nPoints,3\nDate,2024-03-01\n\n" + CLEAN,
        '"Panel 7" at 25 °C\n' + CLEAN + "# warm\n" + CLEAN[: -len(BODY)] + "Mean,427\nEnd\n",
        "Voltage,Luminance\n[mV],[cd/m2]\n-----,-----\n" + MILLIVOLT_BODY,
        '"Voltage\n(mV)","Luminance\n(nits)"\n' + MILLIVOLT_BODY,
        "No,t (s),Lv,x,u',v',Supply (V),U,Note\n"
        '#1,0,0.25,.3,.2,.4,15,0.5,"a, b"\n#2,1,30,.3,.2,.4,15,1.1\n#3,2,1250.5,.3,.2,.4,15,2,ok',
    ],
)
def test_forms_of_the_same_file(content):
    assert read(content).columns == VALUES


@pytest.mark.parametrize(
    "heading", ["Volts", "VOLTAGE", "v", "U", "U/V", "V_cell", "Vrms", "cellVoltage", "Drive [V]"]
)
def test_names_for_volts(heading):
    assert read(f"{heading},Luminance\n{BODY}").columns == VALUES


@pytest.mark.parametrize(
    "heading", ["mV", "V (mV)", "voltage_mv", "U [MV]", "U (m V)", "Millivolts", "Drive（mV）"]
)
def test_names_for_millivolts(heading):
    assert read(f"{heading},Luminance\n{MILLIVOLT_BODY}").columns == VALUES


@pytest.mark.parametrize(
    "heading",
    ["Transmittance", "cd/m2", "cd/m^2", "NITS", "T %", "T(%)", "T", "Y", "L", "lum_cd_m2", "%T"],
)
def test_names_for_luminance(heading):
    swapped = "0.25,9,0.5\n30,9,1.1\n1250.5,9,2"
    assert read(f"{heading},T (°C),V\n{swapped}").headings == ["V", heading]


def test_a_workbook_gives_its_one_worksheet_of_readings():
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    page = book.create_sheet("Run 1")
    for row in (["Panel 7"], [], [None, "Volts", "Lv"], [None, 1, 1.125], [None, "2,5", 900]):
        page.append(row)
    book.save("panel.xlsx")
    found = spreadsheet.read(Path("panel.xlsx"), [VOLTS, LUMINANCE])
    assert (found.columns, found.lines) == ([[1, 2.5], [1.125, 900]], [4, 5])
    book.copy_worksheet(page)
    book.save("panel.xlsx")
    with pytest.raises(UserError, match="'Run 1', 'Run 1 Copy'"):
        spreadsheet.read(Path("panel.xlsx"), [VOLTS, LUMINANCE])


def test_columns_can_be_chosen_by_name_or_number():
    assert read("Drive (mV),Diode\n" + MILLIVOLT_BODY, "drive", "DIODE").columns == VALUES
    assert read("Drive (mV),Diode\n" + MILLIVOLT_BODY, "1", "2").columns == VALUES
    assert read(BODY, "1", "2").columns == VALUES
    assert read("Run 7\n" + EUROPEAN_BODY, "1", "2").columns == VALUES
    assert read("V,y,Y\n1,2,3", luminance="Y").columns == [[1], [3]]
    with pytest.raises(UserError, match="one column"):
        read(BODY, "1", "1")
    with pytest.raises(UserError, match="line 1: expected headings like 'Sweep'"):
        read(CLEAN, "Sweep")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"V,L\n1,2\0\n3,4", "line 2: binary data"),
        (BODY, "line 1: expected headings .* --volts-column"),
        ("Title\nVolts,L*\n" + BODY, r"line 2: expected headings .* found 'Volts,L\*'"),
        ("Volts\n1\n2", "line 1: expected headings .* found 'Volts'"),
        ("V,L\n", "line 1: no rows of numbers"),
        ("V1,V2,L\n1,2,3", "line 1: the voltage could be 'V1' .* or 'V2' .* --volts-column"),
        ("\nV,Luminance,Transmittance\n1,2,3", "line 2: the luminance could be"),
        ("V,L\n1,nan\n2,3", "line 2: the luminance 'nan' is not a number"),
        ("V,L\n1,2\n#DIV/0!,3\n4,5", "line 3: the voltage '#DIV/0!' is not a number"),
        ("V,L\n1,2\nerror,error\n4,5", "line 3: the voltage 'error'"),
        ("V,L\n1,2\n\n3", "line 4: the luminance is missing"),
        ("V,L\n1,2\n3 A,4", "line 3: the voltage '3 A'"),
        ("V,L\n1,2\n1e999,4", "line 3: the voltage '1e999'"),
        ("V,L\n1,2\n1.2.3,4", "line 3: the voltage '1.2.3'"),
        ("V,L\n1,5,20,3", "line 2: 4 cells in a table of 2 columns"),
        ("V;L\n1;900\n2;1,250", "line 3: '1,250' is ambiguous, 1.250 or 1250"),
        ('V,L,Note\n1,2,"oops\n3,4,\n5,6,', "line 2: a quotation mark is never closed"),
        pytest.param("V,L\n" + "1,2\n" * 20_001, "the limit is 20000", id="rows"),
        pytest.param(b"1" * (files.MAX_BYTES + 1), "the limit is 2 MB", id="bytes"),
        pytest.param('V,L\n"' + "x" * 200_000, "line 2: a cell is far too long", id="cell"),
    ],
)
def test_what_is_broken_or_ambiguous_gets_its_line_and_cause(content, message):
    with pytest.raises(UserError, match=f"panel.csv.* {message}"):
        read(content)


def test_a_file_that_cannot_be_opened():
    for name in ("missing.csv", "."):
        with pytest.raises(UserError, match="cannot read"):
            files.read_texts(Path(name))


@settings(deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, len(CLEAN)), st.text(",;.\t\"'\n -+eE0159٣²%Vm#\0", max_size=6))
def test_damage_gives_whole_rows_or_a_message(place, damage):
    with suppress(UserError):
        found = read(CLEAN[:place] + damage + CLEAN[place:])
        assert len(found.columns[0]) == len(found.columns[1]) == len(found.lines) > 0
