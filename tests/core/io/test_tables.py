import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from raylith.core.data import DepthKind, FaciesInterval, Geometry, Top
from raylith.core.data.survey import Column, TableOptions
from raylith.core.errors import InputError
from raylith.core.io import tables

SHOTS = {
    "plain": "MD TWT\n500 450.5\n1000 900\n1500.5 1300\n",
    "no headings": "500 450.5\n1000 900\n1500.5 1300\n",
    "title": "Survey 2024\n\nMD (m)  Two Way Time (ms)\n---  ---\n500 450.5\n\n1000 900\n1500.5 1300\nEND\n",
    "comments": "# MD TWT\n# picked manually\n# 1 2\n500 450.5\n! check\n1000 900 # good\n1500.5 1300\n",
    "semicolons": "sep=;\nmd_m;twt_ms;\n500;450,5;\n;;\n1.000;900;\n1.500,5;1.300;\n",
    "decimal commas": "MD TWT\n500 450,5\n1000 900\n1500,5 1300\n",
    "thousands": '"MD","TWT"\n500,450.5\n"1,000",900\n"1,500.5","1,300"\nTotal,2650.5\n',
    "tabs for alignment": "MD\t\tTWT\n500\t\t450.5\n1000\t900\n1500.5\t1300\n",
    "units row": "TWT|Depth\ns|km\n0.4505|0.5\n0.9|1\n1.3|1.5005\n",
    "units in cells": "MD,TWT\n0.5 km,450.5 ms\n1 km,900 ms\n1.5005 km,1300 ms\n",
    "one-way": "MD,Time (ms OWT)\n1500.5,650\n1000,450\n500,225.25\n",
    "one-way by its title": "Times are one-way\nMD Time\n500 0.22525\n1000 0.45\n1500.5 0.65\n",
    "two records a row": "MD TWT MD TWT\n500 450.5 1000 900\n1500.5 1300\n",
    "null": "MD,TWT\n500,450.5\n#N/A,600\n700,-999.25\n1000,900\n1500.5,1300\n",
    "petrel": "# Petrel\nVERSION 1\nBEGIN HEADER\nX\nZ\nTWT picked\nMD\nWell\nEND HEADER\n"
    '1 -475 -450.5 500 "A 1"\n1 -5 -5 30 "B 2"\n1 -975 -900 1000 "A 1"\n1 -1475 -1300 1500.5 "A 1"\n',
    "las": "~V\nVERS. 2 :\n~W\nNULL. -1 :\n~C\nMD.M :\nTVD.M :\nTIME.MS :\n~A\n500 1 450.5\n600 2 -1\n"
    "1000 3 900\n1500.5 4 1300\n",
}


@pytest.mark.parametrize("form", SHOTS)
def test_every_form_gives_the_same_checkshots(text_file, form):
    shots = tables.read_checkshots(text_file(SHOTS[form], encoding="utf-8-sig"), well="A-1")
    assert_allclose([shots.depth, shots.two_way_time], [[500, 1000, 1500.5], [0.4505, 0.9, 1.3]])
    assert shots.depth_kind is DepthKind.MD


@pytest.mark.parametrize("heading", ["TVDSS (ft)", "Depth (ft TVDSS)", "Z[ft]", "tvd_msl_ft"])
def test_subsea_depths_in_feet(text_file, heading):
    shots = tables.read_checkshots(text_file(f"{heading},TWT\n-1000,300\n-2000,560\n"))
    assert shots.depth_kind is DepthKind.TVDSS
    assert_allclose(shots.depth, [304.8, 609.6])


def test_an_assumption_is_stated_and_can_be_overruled(text_file, notes):
    path = text_file("Depth Time\n1000 500\n2000 950\n")
    tables.read_checkshots(path, notes=notes)
    assert "taken as MD" in notes.warnings[0] and "taken as two-way" in notes.warnings[1]
    shots = tables.read_checkshots(path, TableOptions((Column.TVD, Column.ONE_WAY_TIME)))
    assert (shots.depth_kind, shots.two_way_time[0]) == (DepthKind.TVD, 1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("MD;TWT\n1,000;900\n2,000;1,700\n", "line 2: the comma in 1,000 may mark decimals or thousands"),
        ("MD;TWT\n500;450\n1.450;1.300\n", "line 3: the point in 1.450 may mark decimals or thousands"),
        ("MD TWT\n1000 900\n1500 1x00\n2000 1700\n", "line 3: TWT is '1x00'"),
        ("MD TWT\n1000 900\n1500 800\n2000 1700\n", "line 3: time falls"),
        ("MD TVD TWT\n1000 990 900\n1500 1300\n2000 1900 1700\n", "line 3: 2 values"),
        ("MD Gamma\n1000 90\n2000 70\n", "no twt or owt column"),
        ("MD TWT(s)\n1000 900\n2000 1700\n", "average velocity"),
        ("", "empty"),
    ],
)
def test_refusals_name_the_place_and_cause(text_file, text, cause):
    with pytest.raises(InputError, match=cause):
        tables.read_checkshots(text_file(text))


PETREL_PATH = """# WELL TRACE FROM PETREL
# WELL DATUM (KB, Kelly bushing, from MSL): 100.0 (ft)
# DEPTH (Z, tvd_z) GIVEN IN ft-UNITS
#=====
 MD X Y Z TVD DX DY AZIM INCL DLS
#=====
 0 1 2 100 0 0 0 10 0 0
 1000 1 2 -850 950 0 0 90 30 0
"""


def test_petrel_deviation_and_its_preview(text_file):
    path = text_file(PETREL_PATH)
    deviation, datum = tables.read_deviation(path)
    assert_allclose([deviation.measured_depth[1], datum], [304.8, 30.48])
    assert_allclose(np.degrees([deviation.inclination[1], deviation.azimuth[1]]), [30, 90])
    preview = tables.preview_table(path, tables.TableKind.DEVIATION)
    assert (preview.roles[8], preview.units[0], preview.rows[1][0], preview.datum) == (
        Column.INCLINATION,
        "ft",
        "1000",
        datum,
    )


def test_a_preview_shows_the_rows_of_a_table_that_cannot_be_used(text_file):
    preview = tables.preview_table(text_file("X,Y,Z (m)\n1,2,3\n"), tables.TableKind.HORIZON)
    assert preview.rows == (("1", "2", "3"),) and "in depth" in preview.problem


def test_a_path_of_md_and_tvd(text_file):
    deviation, _ = tables.read_deviation(text_file("MD TVD\n0 0\n100 100\n300 200\n"))
    assert_allclose(np.degrees(deviation.inclination), [0, 0, 60, 60])


@pytest.mark.parametrize(
    "text",
    [
        "Top Brent 2000.5\nSand 2 2100\n",
        "2100 Sand 2\n2000.5 Top Brent\n",
        "Well Surface MD (m)\n1/2-3A Top Brent 2000.5\n1/2-3A Sand 2 2100\nB Brent 1900\n",
        '"1/2-3 A" "Top Brent" 2000.5\n"1/2-3 A" "Sand 2" 2100\nB Brent 1900\n',
        'Name MD\n"Top Brent" 2000.5\n"Sand 2" 2100\n',
        'Top,MD\n"Top\nBrent",2000.5\nSand 2,2100\n',
        "Well,Surface,Depth\nNO 1/2-3 A,Top Brent,2000.5\n,Sand 2,2100\nNO 1/2-3,Top Brent,1900\n"
        "NO 11/2-3 A,X,5\n",
    ],
)
def test_tops(text_file, text):
    assert tables.read_tops(text_file(text), well="1/2-3 A") == (
        Top("Top Brent", 2000.5),
        Top("Sand 2", 2100),
    )


def test_names_that_all_end_in_a_number(text_file):
    tops = tables.read_tops(text_file("# Formation name  MD  TVD\nSand 1 2000 1990\nSand 2 2100 2080\n"))
    assert tops == (Top("Sand 1", 2000), Top("Sand 2", 2100))


def test_a_well_that_is_not_in_the_file(text_file):
    with pytest.raises(InputError, match="A, B; set select"):
        tables.read_tops(text_file("Well,Name,MD\nA,x,1\nB,x,2\n"), well="C")


@pytest.mark.parametrize(
    "text", ["From;To;Lithology\n20;30;Gas sand\n10;20;gas sand\n", "20 30 Gas sand\n10 20 gas sand\n"]
)
def test_facies(text_file, text):
    assert tables.read_facies(text_file(text)) == (
        FaciesInterval(10, 20, "Gas sand"),
        FaciesInterval(20, 30, "Gas sand"),
    )


LINE = Geometry(
    np.arange(21, 25), 430000 + 25.0 * np.arange(4), np.full(4, 6.5e6), np.full(4, 7), np.arange(21, 25)
)
POINTS = (
    (7, 21, 430000.0, 6500000.0, 1500.5),
    (7, 23, 430052.0, 6500003.0, 1510.0),
    (9, 90, 439000.0, 6500050.0, 1.6e3),
)
HORIZONS = {
    "charisma": ("", "INLINE : {0} XLINE : {1} {2} {3} {4}"),
    "seisworks": ("", "{0} {1} {2} {3} {4}"),
    "kingdom": ("", "{2},{3},{0},{1},{4}"),
    "xyz, negative": ("430025 6500000 1e30\n", "{2} {3} -{4}"),
    "inline, crossline": ("7 22 -999\n", "{0} {1} {4}"),
    "trace": ("CDP Top_A\n22 0\n", "{1} {4}"),
    "opendtect": ('# "Inline"\t"Crossline"\t"Z"\t"Amplitude"\n# - - -\n', "{0}\t{1}\t{4}\t1e30"),
    "opendtect, named": ('"other one"\t430025\t6500000\t900\n', '"top a"\t{2}\t{3}\t{4}'),
    "iesx": (
        "PROFILE Top A  TYPE 1  4  3d_ci7m.ifdf  m ms\nSNAPPING PARAMETERS 5 0 1\n",
        " {2:.8E} {3:.8E} 0 14 {4} {1}.00 {1}.00 {1} 1.0E+00 I {0} XX",
    ),
}


@pytest.mark.parametrize("form", HORIZONS)
def test_every_horizon_format_lands_on_the_same_traces(text_file, form):
    header, row = HORIZONS[form]
    path = text_file(header + "\n".join(row.format(*point) for point in POINTS))
    points = tables.read_horizon_points(path, name="Top A")
    times, on_line = tables.place_horizon(points, LINE)
    assert_allclose(times, [1.5005, np.nan, 1.51, np.nan])
    assert (on_line, len(points.times)) == (2, 3)


def test_a_preset_settles_local_coordinates(text_file):
    points = tables.read_horizon_points(text_file("25 0 1.5\n50 0 1.6\n"), TableOptions(preset="xyz"))
    assert_array_equal(tables.place_horizon(points, Geometry.regular(3))[0], [np.nan, 1.5, 1.6])


def test_a_wavelet_keeps_its_time_zero(text_file):
    wavelet = tables.read_wavelet(text_file("Time(ms) Amplitude\n-2 -0.5\n0 1\n2 -0.4\n4 0.1\n"))
    assert wavelet.step == pytest.approx(0.002)
    assert_array_equal(wavelet.values, [0, -0.5, 1, -0.4, 0.1])


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("Vrms", Column.RMS_VELOCITY),
        ("Interval velocity", Column.INTERVAL_VELOCITY),
        ("Vps", Column.PS_VELOCITY),
    ],
)
def test_velocity_functions(text_file, heading, kind):
    table = tables.read_velocities(text_file(f"CDP,TWT,{heading} (km/s)\n5,0,1.5\n,1000,2\n9,500,1.8\n"))
    assert (table.kind, [function.place for function in table.functions]) == (
        kind,
        [{Column.TRACE: 5}, {Column.TRACE: 9}],
    )
    assert_allclose([table.functions[0].times, table.functions[0].velocities], [[0, 1], [1500, 2000]])


def test_one_well_from_field_picks(field_data):
    tops = tables.read_tops(field_data / "volve" / "Volve_well_picks_modified.csv", well="15/9-19 A")
    assert Top("Utsira Fm. Top", 847.8) in tops and len(tops) < 30
