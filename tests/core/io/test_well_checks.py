"""A well's files are held against each other."""

import re
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from raylith.core.data import Axis, Geometry, MemoryLine, SeismicKind
from raylith.core.data.survey import TableOptions, WellSource
from raylith.core.io.well_checks import outside_record
from raylith.core.io.wells import read_well
from raylith.core.notices import split_notes
from raylith.core.wells.path import vertical_depth

FOOT = 0.3048


@pytest.fixture
def read(text_file, notes):
    """A well logged at 3000 m/s from 1000 to 1800 m, and its warnings."""

    def well(unit="M", header="", options=None, **files):
        depths = np.arange(1000, 1801, 50) / (1 if unit == "M" else FOOT)
        rows = "".join(f"{depth} 101.6\n" for depth in depths)
        text = f"~V\nVERS. 2.0 :\n~W\n{header}\n~C\nDEPT.{unit} :\nDT.US/F :\n~A\n{rows}"
        paths = {key: text_file(content, f"{key}.csv") for key, content in files.items()}
        found = read_well(WellSource("T1", (text_file(text, "well.las"),), **paths, **(options or {})), notes)
        return found, " ".join(split_notes(notes.warnings)[0])

    return well


def test_tables_without_a_unit_follow_logs_in_feet(read):
    well, said = read(
        "F",
        tops="Name,MD\nAlpha,3937\nBeta,4921\n",
        facies="top,base,facies\n3400,4000,shale\n",
        deviation="MD,INC,AZI\n0,0,90\n6000,20,90\n",
        time_depth="MD,TWT\n3281,1000\n5905,1520\n",
    )
    assert_allclose([top.measured_depth for top in well.tops], [1200, 1500], atol=0.1)
    found = [well.facies[0].top, well.deviation.measured_depth[-1], well.checkshots.depth[0]]
    assert_allclose(found, FOOT * np.array([3400, 6000, 3281]))
    assert said.count("taken as feet, as in well.las (or set depth_unit)") == 4


def test_logs_without_a_unit_follow_the_tables(read):
    well, said = read("", time_depth="MD (ft),TWT\n3281,1000\n5905,1533\n")
    assert well.logs.measured_depth[0] == pytest.approx(1000) and "as metres" not in said


def test_a_table_that_fits_only_in_metres_stays_so(read):
    well, said = read(
        "F", tops="Name,MD\nAlpha,1200\nBeta,1750\n", time_depth="MD,TWT\n1000,1000\n1800,1533\n"
    )
    assert (well.tops[0].measured_depth, well.checkshots.depth[0]) == (1200, 1000)
    assert said.count("taken as metres, because feet") == 2


def test_a_stated_unit_stands_and_files_that_agree_bring_no_warning(read):
    options = {"facies_options": TableOptions(depth_unit="m")}
    well, said = read(
        "F", "", options, tops="Name,MD (m)\nAlpha,1200\n", facies="top,base,facies\n1100,1200,sand\n"
    )
    assert (well.tops[0].measured_depth, well.facies[0].top, said) == (1200, 1100, "")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"tops": "Name,MD\nAlpha,3937\nBeta,4921\n"}, "3937 to 4921 m, but the logs from 1000 to 1800 m"),
        ({"deviation": "MD (ft),INC,AZI\n0,0,0\n1800,20,0\n"}, "0 to 549 m, but the logs"),
        ({"time_depth": "MD,TWT\n1000,500\n1800,767\n"}, "the sonic gives 2.00 times"),
        ({"time_depth": "MD,TWT\n1000,1000\n1400,1010\n1800,1533\n"}, "80000 m/s, which no rock has"),
        (
            {"deviation": "# KB: 82 m\nMD,INC,AZI\n0,0,0\n1800,0,0\n", "header": "EKB.M 25 :"},
            "25.0 m .* 82.0 m",
        ),
        (
            {
                "deviation": "MD,INC,AZI\n0,0,0\n500,60,0\n1800,60,0\n",
                "time_depth": "MD,OWT\n1000,700\n1800,967\n",
            },
            "the sonic gives 0.50 times",
        ),
    ],
)
def test_what_does_not_fit_is_named(read, files, words):
    assert re.search(words, read(**files)[1])


def test_a_path_that_starts_deep_is_hung_by_its_own_depths(read):
    well, _ = read(deviation="MD INC AZI TVD\n1000 45 90 950\n1800 45 90 1515.7\n")
    assert vertical_depth(well.deviation, np.array([1000.0])) == pytest.approx(950, abs=0.05)
    well, _ = read(header="EKB.M 25 :", deviation="MD INC AZI TVDSS\n1000 45 90 925\n1800 45 90 1490.7\n")
    assert vertical_depth(well.deviation, np.array([1000.0])) == pytest.approx(950, abs=0.05)


@pytest.mark.parametrize(("start", "step", "key"), [(0, 0.004, "start_ms"), (0.9, 4e-6, "interval_ms")])
def test_logs_that_miss_the_record_name_both_ranges_and_the_key(start, step, key):
    axis, well = Axis(start, step, 200), SimpleNamespace(name="T1", pp_time=np.array([1.0, 1.6]))
    line = MemoryLine(np.ones((1, 1, 200)), np.zeros((1, 1)), axis, Geometry.regular(1), SeismicKind.STACK)
    assert re.search(f"1000 to 1600 ms.* {1000 * start:g} to .*{key}", outside_record(well, line))
