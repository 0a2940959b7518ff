"""Land and sea wells in rock of 3000 m/s, whose times can be worked out by hand."""

import numpy as np
import pytest

from raylith.core.data import DepthKind, Domain
from raylith.core.errors import InputError
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io import tables
from raylith.core.io.logs import read_log_file
from raylith.core.methods.survey.inputs import INPUTS
from raylith.core.methods.ties.exports import export_logs, export_time_depth
from raylith.core.methods.wells.stages import WELLS
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.project_files.survey_file import read_survey

LAND = "[seismic_datum]\nelevation_m = 400\nreplacement_velocity_m_s = 2000"


def las(header, index="DEPT", depths=range(100, 2500, 5)):
    rows = "".join(f"{depth} 3000\n" for depth in depths)
    return f"~V\nVERS. 2.0 :\n~W\nWELL. A :\n{header}\n~C\n{index}.M :\nVP.M/S :\n~A\n{rows}"


def shots(zero, depths, heading="TVDSS(m)"):
    return f"{heading},TWT(ms)\n" + "".join(f"{depth},{(depth + zero) / 1.5}\n" for depth in depths)


@pytest.fixture
def survey(tmp_path):
    def evaluate(keys="", top="", logs=None, **files):
        (tmp_path / "a.las").write_text(logs or las("EKB.M 410 :"))
        for key, text in files.items():
            (tmp_path / f"{key}.csv").write_text(text)
            keys += f'\n{key} = "{key}.csv"'
        (tmp_path / "survey.toml").write_text(f'{top}\n[[wells]]\nname = "A"\nlogs = ["a.las"]\n{keys}')
        return Evaluation(read_survey(tmp_path / "survey.toml"))

    return evaluate


def at(evaluation, measured_depth):
    """Milliseconds, and metres below the seismic datum."""
    (well,) = evaluation.get(WELLS)
    values = (1000 * well.pp_time, well.depth)
    return pytest.approx([np.interp(measured_depth, well.measured_depth, each) for each in values], abs=0.1)


@pytest.mark.parametrize(("datum", "depths"), [(400, range(0, 2001, 250)), (1600, range(-1400, 601, 200))])
@pytest.mark.parametrize("given", ["seismic datum", "both heights", "datum_m", "nothing"])
def test_a_land_well_is_placed_below_the_seismic_datum(survey, datum, depths, given):
    keys = {"both heights": f"datum_m = 10\nelevation_m = {datum + 10}", "datum_m": "datum_m = 10"}
    top = f"[seismic_datum]\nelevation_m = {datum}" if given == "seismic datum" else ""
    found = survey(keys.get(given, ""), top, las(f"EKB.M {datum + 10} :"), time_depth=shots(datum, depths))
    (well,) = found.get(WELLS)
    assert at(found, 1510) == [1000, 1500]
    assert (well.measured_depth[0], well.subsea_depth[0]) == pytest.approx((100, 90 - datum))
    said = any(f"datum is taken as {datum} m" in text for text in found.get(INPUTS).warnings)
    assert said == (given in ("datum_m", "nothing"))


def test_datum_m_alone_still_counts_from_a_seismic_datum_at_sea_level(survey):
    found = survey("datum_m = 25", logs=las("EKB.M 82 :"), time_depth=shots(0, range(500, 2001, 250)))
    assert at(found, 1525) == [1000, 1500]
    assert any("if time does not count from sea level" in text for text in found.get(INPUTS).warnings)


@pytest.mark.parametrize(("height", "depth"), [(10, 1500), (410, 1100)])
def test_datum_m_with_no_header_gives_right_times_from_either_level(survey, height, depth):
    found = survey(f"datum_m = {height}", logs=las(""), time_depth=shots(400, range(0, 2001, 250)))
    assert at(found, 1510) == [1000, depth]
    assert any("too late to count from sea level" in text for text in found.get(INPUTS).warnings)


def test_checkshots_from_the_ground_get_the_replacement_static(survey, tmp_path):
    found = survey("elevation_m = 310\ntime_datum_m = 300", LAND, time_depth=shots(-10, (10, 2010), "MD(m)"))
    assert at(found, 1510) == [100 + 1000, 1600]
    project = found.request.project
    save_project(project, tmp_path / "land.raylith")
    assert read_project(tmp_path / "land.raylith").survey == project.survey
    export_logs(found, "A", tmp_path / "out.las")
    written = read_log_file(tmp_path / "out.las")
    assert (written.datum, written.logs.named("TVDSS").values[0]) == (310, -210)
    export_time_depth(found, "A", tmp_path / "out.csv")
    np.testing.assert_allclose(
        np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1)[0], [100, -210, 160]
    )


def test_depths_from_the_seismic_datum_are_not_subsea(survey):
    assert at(survey("", LAND, time_depth=shots(0, (0, 2000), "Depth (m TVD SRD)")), 1510) == [1000, 1500]


def test_a_well_without_checkshots_starts_from_the_sea_floor_or_the_ground(survey):
    deep = las("EKB.M 30 :", depths=range(1030, 2000, 5))
    sea = survey("water_depth_m = 740\nwater_velocity_m_s = 1480\ncover_velocity_m_s = 2000", logs=deep)
    assert at(sea, 1330) == [1000 + 260 + 200, 1300]
    assert sea.get(WELLS)[0].overburden.depth_at(1.0, Domain.PP_TIME) == pytest.approx(740, abs=2)
    assert at(survey("elevation_m = 305\nground_m = 300\ncover_velocity_m_s = 1900", LAND), 400) == [400, 495]


@pytest.mark.parametrize(
    ("keys", "top", "cause"),
    [
        ("ground_m = 300", "[seismic_datum]\nelevation_m = 400", "needs replacement_velocity_m_s"),
        ("datum_m = 10\nelevation_m = 310", LAND, "put the seismic datum at 300 m"),
        ("ground_m = 300\nwater_depth_m = 10", LAND, "give one of them"),
        ("cover_velocity_m_s = 1.8", "", "from 300 to 7000"),
    ],
)
def test_heights_that_cannot_be_used_are_refused(survey, keys, top, cause):
    with pytest.raises(InputError, match=cause):
        survey(keys, top).get(WELLS)


def test_vertical_depths_of_logs_tops_and_facies_become_measured_depths(survey):
    (well,) = survey(
        logs=las("EKB.M 30 :", "TVDSS", range(770, 2000, 5)),
        deviation=f"MD,Inclination,Azimuth\n0,{np.degrees(np.arccos(0.8))},0\n3000,{np.degrees(np.arccos(0.8))},0",
        tops="Formation,Top (mTVDSS)\nAlpha,1170",
        facies="Top (m TVD),Base (m TVD),Facies\n1200,1280,sand",
    ).get(WELLS)
    (top,), (sand,) = well.source.tops, well.source.facies
    depths = well.measured_depth[0], top.measured_depth, sand.top, sand.base
    assert depths == pytest.approx((1000, 1500, 1500, 1600))


@pytest.mark.parametrize(("kind", "height"), [("KB", 31), ("Rotary table", 31), ("GL", None)])
def test_a_bare_elevation_counts_if_it_is_the_rigs(tmp_path, kind, height):
    (tmp_path / "a.las").write_text(las(f"ELEV.M 31 :\nELEV_TYPE. {kind} :"))
    assert read_log_file(tmp_path / "a.las").datum == height


@pytest.mark.parametrize(
    ("heading", "kind"),
    [
        ("Depth (m TVD MSL)", DepthKind.TVDSS),
        ("Depth below sea level (m)", DepthKind.TVDSS),
        ("True vertical depth MSL (m)", DepthKind.TVDSS),
        ("Depth (m TVD RKB)", DepthKind.TVD),
        ("Depth (m MD RKB)", DepthKind.MD),
        ("TVD from seismic datum (m)", DepthKind.TVDSD),
    ],
)
def test_a_heading_names_its_depth_in_any_order_of_words(tmp_path, heading, kind):
    (tmp_path / "t.csv").write_text(shots(0, (500, 1000), heading))
    assert tables.read_checkshots(tmp_path / "t.csv").depth_kind is kind


@pytest.mark.parametrize(
    "text",
    [
        "Formation tops,Depth (m TVD MSL),Depth (m TVD RKB),Depth (m MD RKB)\nAlpha,950,981,1000",
        "Formation,Top (ftKB)\nAlpha,3280.84",
    ],
)
def test_tops_are_read_in_metres_along_the_hole(tmp_path, text):
    (tmp_path / "t.csv").write_text(text)
    assert tables.read_tops(tmp_path / "t.csv")[0].measured_depth == pytest.approx(1000)


def test_grid_azimuth_is_preferred_to_true(tmp_path):
    headings = "Measured Depth ( ft ),Inclination ( deg ),Azimuth True ( deg ),Azimuth Grid ( deg )"
    (tmp_path / "t.csv").write_text(f"{headings}\n0,0,0,0\n1000,10,202,200\n2000,30,212,210")
    np.testing.assert_allclose(
        np.degrees(tables.read_deviation(tmp_path / "t.csv")[0].azimuth), [0, 200, 210]
    )
