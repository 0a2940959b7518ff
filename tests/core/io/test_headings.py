"""A heading's name, unit and description are read together."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from raylith.core.data import DepthKind, Role
from raylith.core.data.survey import Column
from raylith.core.errors import InputError
from raylith.core.io import tables
from raylith.core.io.detect import FileKind, detect_kind
from raylith.core.io.headings import read_heading
from raylith.core.io.logs import read_log_file, read_logs
from raylith.core.project_files.survey_file import read_survey


def las(curves, rows):
    return "~V\nVERS. 2.0 :\n~W\nNULL. -999.25 :\n~C\n" + "\n".join(curves) + f"\n~A\n{rows}\n"


@pytest.mark.parametrize(
    ("heading", "role", "unit"),
    [
        (("Top", "ftKB"), "top", "ft"),
        (("Depth", "m TVD MSL"), "tvdss", "m"),
        (("Depth ft TVDSS",), "tvdss", "ft"),
        (("Top Depth MD", "m"), "top", "m"),
        (("Depth", "m", "True vertical depth subsea"), "tvdss", "m"),
        (("Depth", "m", "Measured depth, not vertical"), "md", "m"),
        (("lsuTopDepth",), "top", ""),
        (("SHOT", "ms", "(Two Way time) : check shots"), "twt", "ms"),
        (("TIME", "s", "One-way travel time"), "owt", "s"),
        (("Vertical one way time from SRD", "ms"), "owt", "ms"),
        (("Corrected TWT", "ms"), "twt", "ms"),
        (("Z", "ms"), "twt", "ms"),
        (("DRIFT", "ms", "Two way drift"), "skip", "ms"),
        (("Depth", "ms"), "skip", "ms"),
        (("DEV", "m"), "skip", "m"),
        (("Velocity", "us/ft"), "skip", "us/ft"),
        (("Water depth", "m"), "skip", "m"),
    ],
)
def test_role_and_unit(heading, role, unit):
    found = read_heading(*heading)
    assert (found.role, found.unit) == (Column(role), unit)


@settings(max_examples=60)
@given(
    st.sampled_from(["m", "ft"]),
    st.sampled_from([("TVD MSL", "tvdss"), ("TVD RKB", "tvd"), ("MD KB", "md"), ("TVD SRD", "tvdsd")]),
    st.permutations(range(3)),
    st.sampled_from(["Depth ({} {} {})", "Depth [{}, {}, {}]", "depth_{}_{}_{}", "Depth {} {} {}"]),
)
def test_the_order_of_words_does_not_matter(tmp_path_factory, unit, kind, order, form):
    words, path = [unit, *kind[0].split()], tmp_path_factory.getbasetemp() / "words.csv"
    path.write_text(f"{form.format(*(words[place] for place in order))};TWT\n1000;500\n3000;1200\n")
    shots = tables.read_checkshots(path)
    assert shots.depth_kind is DepthKind(kind[1])
    assert shots.depth[0] == pytest.approx({"m": 1000, "ft": 304.8}[unit])


@pytest.mark.parametrize(
    ("curve", "value", "role"),
    [
        ("DT1.US/F : Delta-T Shear - Lower Dipole", 150, Role.VS),
        ("DTXR.US/F : Delta-T Compressional, Receiver Array", 85, Role.VP),
        ("DTS.US/F : Shear, predicted from the compressional", 150, Role.VS),
        ("DT.US/F : Sonic used for shear prediction", 85, Role.VP),
        ("DT.US : Sonic", 85, Role.VP),
        ("HRHOB.G/C3 :", 2.3, Role.DENSITY),
        ("LFP_VS.M/S :", 1500, Role.VS),
        ("XYZ.K/M3 : Bulk density", 2300, Role.DENSITY),
        ("DT3.US/F : Delta-T Stoneley", 220, None),
        ("VS.M : Vertical section", 600, None),
        ("VS.FT :", 600, None),
        ("DT.MS : Time between samples", 100, None),
        ("MUD_DEN.G/C3 :", 1.2, None),
        ("XYZ.G/C3 : Apparent matrix density", 2.65, None),
        ("XYZ.M/S : Average velocity", 2500, None),
    ],
)
def test_curves_by_name_unit_and_description(text_file, curve, value, role):
    assert read_logs(text_file(las(["DEPT.M :", curve], f"2000 {value}"))).curves[0].role is role


def test_a_vertical_section_is_not_shear(text_file):
    survey = text_file("MD,Incl,Azim,TVD,VS,N/S\n0,0,0,0,0,0\n1000,10,90,995,87,0\n2000,30,90,1930,427,0\n")
    assert detect_kind(survey) is FileKind.DEVIATION
    logs = read_logs(text_file("MD,INCL,DT,DTS,VS\n2000,30,100,200,600\n"))
    assert logs.with_role(Role.VS).name == "DTS"


def test_a_velocity_without_a_unit_is_not_a_slowness(text_file):
    logs = read_logs(text_file("DEPTH,DT,DTS,VP,VS\n2100,127,312,2400,977\n2101,113,260,2697,1133\n"))
    assert logs.named("VS").values.mean() == pytest.approx(1055)


def test_giving_a_unit_keeps_the_described_role(text_file):
    path = text_file(las(["DEPT.M :", "DT1. : Shear slowness"], "2000 500"), "a.las")
    text = '[[wells]]\nname = "A"\nlogs = [{ path = "a.las", curves = { DT1 = { unit = "us/m" } } }]'
    (options,) = read_survey(text_file(text, "s.toml")).survey.wells[0].log_options
    assert read_logs(path, options).with_role(Role.VS).values[0] == pytest.approx(2000)


def test_checkshots_in_a_described_curve(text_file):
    curves = ["DEPTH .F : depth", "SHOT .ms (Two Way time) : check shots", "DT .us/ft : sonic"]
    rows = "1000 300 -999.25\n2000 560 125\n2000.5 -999.25 124\n3000 800 118"
    shots = tables.read_checkshots(text_file(las(curves, rows)))
    assert_allclose([shots.depth, shots.two_way_time], [[304.8, 609.6, 914.4], [0.3, 0.56, 0.8]])


def test_md_from_sea_level_is_not_the_wells_md(text_file, notes):
    shots = tables.read_checkshots(text_file("MDMSL(m) TVDMSL(m) TWT(ms)\n1067 1052 1096\n2100 2000 1900\n"))
    assert (shots.depth_kind, shots.depth[0]) == (DepthKind.TVDSS, 1052)
    tables.read_tops(text_file("Name,MD MSL\nAlpha,1000\n"), notes=notes)
    assert "from sea level" in notes.warnings[0]


def test_stratigraphy_with_bases_is_tops(text_file):
    path = text_file(
        "wlbName,lsuTopDepth,lsuBottomDepth,lsuName,lsuLevel\nT1,340,440,A GP,GROUP\nT1,440,575,B FM,FM\n"
    )
    assert detect_kind(path) is FileKind.TOPS
    assert [(top.name, top.measured_depth) for top in tables.read_tops(path)] == [
        ("A GP", 340),
        ("B FM", 440),
    ]


@pytest.mark.parametrize(
    "row", ["Alpha,~120.5", "*Alpha,120.5", "#1 Sand,120.5", "Alpha,eroded", "Alpha,>120"]
)
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_row_is_never_dropped_without_a_word(text_file, notes, row, place):
    rows = ["Beta,1000.5", "Gamma,1500.25"]
    rows.insert(place, row)
    try:
        tables.read_tops(text_file("\n".join(["Name,MD", *rows])), notes=notes)
    except InputError as error:
        notes.warnings.append(str(error))
    assert f"line {place + 2}" in " ".join(notes.warnings)


@pytest.mark.parametrize("row", ["1000.5 ******** 2.31", "1000.5********2.31"])
def test_an_overflowed_field_is_a_gap(text_file, row):
    logs = read_logs(
        text_file(las(["DEPT.M :", "DT.US/F :", "RHOB.G/C3 :"], f"1000 100 2.3\n{row}\n1001 76.2 2.4"))
    )
    assert_allclose([curve.values for curve in logs.curves], [[3048, np.nan, 4000], [2300, 2310, 2400]])


def test_every_log_section_of_las_3_is_read(text_file, notes):
    sections = (("GR.API", "1000,50\n1001,52"), ("DT.US/F", "1000,100\n1000.5,101.6\n1001,76.2"))
    text = "~Version\nVERS. 3.0 :\nDLM. COMMA :\n" + "".join(
        f"~Log_Definition[{n}]\nDEPT.M :\n{curve} :\n~Log_Data[{n}] | Log_Definition[{n}]\n{rows}\n"
        for n, (curve, rows) in enumerate(sections, 1)
    )
    file = read_log_file(text_file(text), notes=notes)
    assert_allclose([curve.values for curve in file.logs.curves], [[50, 51, 52], [3048, 3000, 4000]])
    assert [curve.name for curve in file.curves] == ["GR", "DT"] and not notes.warnings


def test_a_survey_in_a_cyrillic_code_page(text_file):
    survey = read_survey(
        text_file('title = "Линия 1"\n[[seismic]]\npath = "a.sgy"', "s.toml", "cp1251")
    ).survey
    assert survey.title == "Линия 1" and "Windows-1251" in survey.doubts[0]
