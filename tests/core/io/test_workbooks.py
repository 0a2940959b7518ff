import datetime
import re
import zipfile
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from raylith.core.data import Role, Top
from raylith.core.data.survey import LogOptions, TableOptions
from raylith.core.errors import InputError
from raylith.core.io import tables
from raylith.core.io.grids import workbook
from raylith.core.io.inspection import inspect
from raylith.core.io.logs import read_logs

quick = settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
TOPS = [["Name", "MD (m)"], ["Alpha", 1200], ["Beta", 1500]]
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture
def book(tmp_path):
    def write(edit=None, **sheets):
        made, path = openpyxl.Workbook(), tmp_path / "well.xlsx"
        made.remove(made.active)
        for name, rows in sheets.items():
            sheet = made.create_sheet(name)
            for row in rows:
                sheet.append(row)
        made.save(path)
        if edit is not None:
            with zipfile.ZipFile(path) as archive:
                parts = {name: archive.read(name) for name in archive.namelist()}
            with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
                for name, content in (parts | {SHEET: edit(parts[SHEET])}).items():
                    archive.writestr(name, content)
        return path

    return write


@quick
@given(
    st.lists(st.floats(1, 9000).map(lambda depth: round(depth, 3)), min_size=2, max_size=5, unique=True),
    st.sampled_from(["Sand", 'The 9" sand', "Åre, upper; 2", "A\tB\nC"]),
    st.integers(0, 4),
    st.sampled_from([[], [["Tops of T1"], []]]),
)
def test_tops_wherever_they_lie_on_the_sheet(book, depths, name, margin, title):
    rows = [*title, TOPS[0], *([name, depth] for depth in depths)]
    path = book(Tops=[[None] * margin + row for row in rows])
    assert tables.read_tops(path) == tuple(Top(" ".join(name.split()), depth) for depth in sorted(depths))


def test_one_sheet_of_several(book, notes):
    path = book(Notes=[["Made up"]], Tops=TOPS, Logs=[["MD", "DT"], ["ft", "us/ft"], [1000, 100]])
    assert inspect(path)["kind"] == "tops"
    assert tables.read_tops(path, notes=notes)[1] == Top("Beta", 1500)
    assert "Tops is read (or set sheet)" in notes.warnings[0]
    assert read_logs(path, LogOptions(sheet="Logs")).with_role(Role.VP).values[0] == pytest.approx(3048)
    with pytest.raises(InputError, match="has Notes, Tops, Logs"):
        tables.read_tops(path, TableOptions(sheet="tops 2"))


def test_a_date_or_an_unsaved_formula_is_named_by_its_row(book, notes):
    with pytest.raises(InputError, match="line 4: MD is '2024-01-02"):
        tables.read_tops(
            book(Tops=[*TOPS, [datetime.date(2024, 1, 1).year, datetime.date(2024, 1, 2)], *TOPS[1:]])
        )
    tables.read_tops(book(Tops=[*TOPS, ["Gamma", "=B3+100"]]), notes=notes)
    assert "line 4" in notes.warnings[0]


def test_a_wrong_extent_loses_no_row(book):
    path = book(lambda xml: re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1:B2"', xml), Tops=TOPS)
    assert len(tables.read_tops(path)) == 2


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda xml: xml + b" " * 2**20, "unpacks to"),
        (lambda xml: xml.replace(b'<row r="3"', b'<row r="2000000000"'), "too large"),
        (lambda xml: xml.replace(b'r="B3"', b'r="XFD3"'), "too large"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "damaged"),
    ],
)
def test_limits(book, monkeypatch, edit, words):
    monkeypatch.setattr(workbook, "_LARGEST_UNPACKED", 2**20)
    monkeypatch.setattr(workbook, "_MOST_ROWS", 1000)
    with pytest.raises(InputError, match=words):
        tables.read_tops(book(edit, Tops=TOPS))


@quick
@given(st.integers(0, 900), st.binary(max_size=4), st.integers(0, 300))
def test_damage_gives_tops_or_our_error(book, place, piece, cut):
    path = book(lambda xml: xml[:place] + piece + xml[place + 2 :], Tops=TOPS)
    path.write_bytes(path.read_bytes()[: -cut if cut > 200 else None])
    with suppress(InputError):
        assert tables.read_tops(path)
