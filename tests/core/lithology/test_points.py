import csv
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Curve
from raylith.core.errors import InputError, Unavailable
from raylith.core.graph.evaluation import Evaluation
from raylith.core.lithology.attributes import at_normal_incidence, rock_attribute
from raylith.core.lithology.labels import facies_logs, from_curve, from_cutoffs
from raylith.core.lithology.points import inside_polygon
from raylith.core.methods.lithology.attributes import ATTRIBUTES
from raylith.core.methods.lithology.crossplot import CROSSPLOT, write_points
from raylith.core.methods.lithology.crossplot_settings import (
    Brush,
    CrossplotSettings,
    LogScale,
    Polygon,
    SelectionSettings,
    Zone,
)
from raylith.core.methods.lithology.facies_logs import FACIES_LOGS, Cutoff, Painted
from raylith.core.methods.lithology.settings import FaciesLogSettings
from raylith.core.physics.impedance import ray_impedance
from raylith.core.physics.reflection import Medium
from raylith.core.project_files.project_file import read_project, save_project


@pytest.fixture
def crossplot(small_project, shared_cache):
    return lambda **fields: Evaluation(small_project.changed(CrossplotSettings, **fields), shared_cache).get(
        CROSSPLOT
    )


def with_curve(well, values):
    logs = replace(well.source.logs, measured_depth=well.measured_depth, curves=(Curve("X", values),))
    return replace(well, source=replace(well.source, logs=logs))


def test_attributes_give_back_the_lame_constants():
    lame, shear, density = 9e9, 6e9, 2300.0
    rock = Medium(np.sqrt((lame + 2 * shear) / density), np.sqrt(shear / density), density)
    expected = {"λρ": lame * density, "μρ": shear * density, "λ/μ": 1.5, "Poisson's ratio": 0.3}
    assert {name: float(rock_attribute(name, rock)) for name in expected} == pytest.approx(expected)


def test_ray_impedance_extrapolates_to_acoustic_impedance():
    rock, pair = Medium(3000.0, 1700.0, 2300.0), (0.05e-3, 0.12e-3)
    near, farther = (np.log(ray_impedance(rock, p, 0.1)) for p in pair)
    assert np.exp(at_normal_incidence(near, farther, pair)) == pytest.approx(3000 * 2300, rel=1e-3)


def test_a_concave_polygon_holds_its_area():
    x, y = np.random.default_rng(0).uniform(0, 2, (2, 40_000))
    inside = inside_polygon(x, y, [(0, 0), (2, 0), (2, 2), (1, 1), (0, 2)])
    assert np.array_equal(inside, y < 1 + np.abs(x - 1))


@pytest.mark.parametrize("name", [name for name in ATTRIBUTES if name not in ("AI", "Density")])
def test_each_inverted_attribute_matches_the_logs_at_the_wells(crossplot, name):
    logged, inverted = (
        crossplot(y=name, log_scale=scale).logs for scale in (LogScale.SEISMIC, LogScale.INVERTED)
    )
    expected = logged.y[np.isin(logged.index, inverted.index)]
    assert np.corrcoef(expected, inverted.y)[0, 1] > 0.7
    assert np.mean(inverted.y) == pytest.approx(np.mean(expected), rel=0.04)


def test_zones_hold_the_samples_that_they_name(crossplot):
    def places(found):
        rows, samples = np.divmod(found.inverted.index, found.sections[0].axis.count)
        return rows, found.sections[0].axis.values[samples]

    _, times = places(crossplot(window=(1.8, 1.9)))
    assert (times.min(), times.max()) == pytest.approx((1.8, 1.9))
    between = crossplot(zone=Zone.BETWEEN)
    (rows, times), (top, *_, base) = places(between), between.sources.horizons
    assert len(rows) > 1000
    assert np.all((times >= top.times[rows] - 1e-6) & (times <= base.times[rows] + 1e-6))
    around = crossplot(zone=Zone.AROUND).inverted
    assert around.names == ("above Top reservoir", "below Top reservoir")
    assert np.median(around.y[around.groups == 1]) < 0.95 * np.median(around.y[around.groups == 0])


def test_a_log_curve_is_plotted_from_the_logs_alone(crossplot):
    found = crossplot(x="Log GR", y="Vp/Vs")
    assert found.inverted is None
    assert "logs only" in found.notes[0]
    assert np.corrcoef(found.logs.x, found.logs.y)[0, 1] > 0.5


def test_cutoffs_go_in_order_and_leave_gaps_unlabelled(small_line):
    well = small_line.truth.wells[0]
    values = np.resize([10.0, 70.0, np.nan], len(well.measured_depth))
    cutoffs = (Cutoff("sand", "Log X", high=50), Cutoff("shale", "Vp"))
    labels = facies_logs([well], [from_cutoffs(with_curve(well, values), cutoffs)])
    assert labels.names == ("sand", "shale")
    assert labels.codes[0][:3].tolist() == [0, 1, -1]
    with pytest.raises(InputError, match="below the upper"):
        Cutoff("sand", "Vp", 2, 1)


def test_a_curve_of_codes_is_named_and_lumped(small_line):
    well = small_line.truth.wells[0]
    codes = np.resize([1.0, 2.0, 3.0], len(well.measured_depth))
    labels = facies_logs([well], [from_curve(with_curve(well, codes), "Log X", [(1, "sand"), (3, "sand")])])
    assert labels.names == ("sand", "X 2")
    assert labels.codes[0][:3].tolist() == [0, 1, 0]
    with pytest.raises(Unavailable, match="cut-offs"):
        from_curve(with_curve(well, codes / 7), "Log X", ())


def test_painted_intervals_lie_over_the_files_and_are_saved(small_project, shared_cache, tmp_path):
    name = small_project.survey.wells[0].name
    painted = (Painted(name, 1900.0, 2000.0, "coal"), Painted(name, 1940.0, 1960.0, ""))
    project = small_project.changed(FaciesLogSettings, painted=painted, cutoffs=(Cutoff("a", "Vp", 1.0),))
    intervals = Evaluation(project, shared_cache).get(FACIES_LOGS).intervals_of(name)
    coal = [end for each in intervals if each.name == "coal" for end in (each.top, each.base)]
    assert coal == pytest.approx([1900, 1940, 1960, 2000], abs=1)
    polygon = Polygon("AI", "RI", ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0)))
    project = project.changed(SelectionSettings, polygons=(polygon,), brush=Brush((1, 2), (1.5, 1.6)))
    save_project(project, tmp_path / "a.raylith")
    assert read_project(tmp_path / "a.raylith").settings == project.settings


def test_points_are_exported_in_display_units(small_project, shared_cache, tmp_path):
    evaluation = Evaluation(small_project.changed(CrossplotSettings, window=(1.8, 1.81)), shared_cache)
    write_points(evaluation, tmp_path / "points.csv")
    rows = list(csv.DictReader((tmp_path / "points.csv").read_text("utf-8-sig").splitlines()))
    found = evaluation.get(CROSSPLOT)
    assert len(rows) == len(found.logs) + len(found.inverted)
    assert rows[0]["Facies"] in found.logs.names
    assert float(rows[-1]["AI (m/s·g/cm³)"]) == pytest.approx(found.inverted.x[-1] / 1000)
    assert (rows[-1]["Source"], float(rows[-1]["TWT (ms)"])) == ("Inversion", 1808)
