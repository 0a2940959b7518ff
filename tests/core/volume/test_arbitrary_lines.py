import csv

import numpy as np
import pytest

from raylith.core.api import (
    PP_STACK,
    ArbitraryLine,
    ArbitraryLineSettings,
    Evaluation,
    LineSettings,
    OverZone,
    ZoneSettings,
    export_map,
    map_stage,
    read_survey,
)
from raylith.core.errors import InputError
from raylith.core.horizons.edits import HorizonEdit
from raylith.core.methods.horizons.settings import HorizonSettings
from raylith.core.volume.contours import contours, round_levels
from raylith.core.volume.paths import through_wells


def along(project, line):
    return Evaluation(
        project.with_settings(ArbitraryLineSettings((line,))).changed(LineSettings, arbitrary=line.name)
    )


def test_a_bent_line_reads_the_bins_under_it(dome):
    stack = along(dome.project, ArbitraryLine("A", (40, 20, 20, 50), (100, 110, 125, 140))).get(PP_STACK)
    bins = list(zip(stack.geometry.inlines.tolist(), stack.geometry.crosslines.tolist(), strict=True))
    assert bins[:3] == [(40, 100), (38, 101), (36, 102)] and bins[-1] == (28, 129) and (20, 118) in bins
    assert stack.geometry.numbers.tolist() == list(range(1, len(set(bins)) + 1))
    traces = [np.flatnonzero((dome.inlines == i) & (dome.crosslines == c))[0] for i, c in bins]
    np.testing.assert_allclose(stack.values, dome.values[traces], atol=1e-5)


def test_a_line_that_cannot_be_placed_says_why(dome):
    with pytest.raises(InputError, match="must cross the seismic"):
        along(dome.project, ArbitraryLine("A", (90, 99), (100, 120))).get(PP_STACK)
    with pytest.raises(InputError, match="well W9, which is not in the survey"):
        along(dome.project, ArbitraryLine("A", wells=("W9",))).get(PP_STACK)


def test_a_survey_file_lists_lines(dome, tmp_path):
    (tmp_path / "survey.toml").write_text(
        '[[seismic]]\npath = "dome.sgy"\n[[survey_lines.arbitrary]]\nname = "A"\ninlines = [12, 40]\n'
        'crosslines = [110, 120]\n[[survey_lines.arbitrary]]\nname = "B"\nwells = ["W1", "W2"]\n'
    )
    lines = ArbitraryLine("A", (12, 40), (110, 120)), ArbitraryLine("B", wells=("W1", "W2"))
    assert read_survey(tmp_path / "survey.toml").get(ArbitraryLineSettings).lines == lines


def test_a_line_through_wells_follows_each_hole_without_turning_back():
    upright, slanted = np.array([[5.0], [5.0]]), np.array([[5.0, 5, 5], [30, 25, 20]])
    assert through_wells([upright, slanted])[1].tolist() == [-7, 5, 20, 25, 30, 42]


def test_contours_of_a_cone_are_circles():
    rows, columns = np.indices((41, 41)) - 20
    levels = round_levels(cone := 0.002 * np.hypot(rows, columns), 0.001)
    assert np.allclose(np.diff(levels), 0.005)
    (points,) = contours(np.where(columns > 10, np.nan, cone), np.array([0.03]))
    assert np.abs(np.hypot(*(points - 20)) - 15)[points[1] < 27].max() < 0.1 and points[1].max() <= 30


def test_maps_over_a_zone_and_their_file(dome, tmp_path):
    top = 1.2 + dome.relief(dome.inlines, dome.crosslines)
    keys = tuple((dome.inlines * 10**6 + dome.crosslines).tolist())
    edit = HorizonEdit("Top", numbers=keys, times=tuple(top.tolist()), confidences=(1.0,) * len(keys))
    project = dome.project.with_settings(HorizonSettings((edit,))).with_settings(
        ZoneSettings((0.01, 1.402), "Top")
    )
    evaluation = Evaluation(project)
    export_map(evaluation, map_stage("Isochron", None, None), tmp_path / "isochron.csv")
    heading, *table = csv.reader((tmp_path / "isochron.csv").read_text().splitlines())
    assert heading == ["Inline", "Crossline", "X", "Y", "Two-way thickness (ms)"]
    expected = [dome.inlines, dome.crosslines, *dome.place(dome.inlines, dome.crosslines), 1392 - 1000 * top]
    np.testing.assert_allclose(np.array(table, float).T, expected, atol=0.02)
    fine = np.linspace(top + 0.01, 1.402, 12_000).T
    values = np.take_along_axis(dome.values, np.rint((fine - 1) / 0.004).astype(int), 1)
    for how, true in (
        (OverZone.MEAN, values.mean(axis=1)),
        (OverZone.RMS, np.sqrt(np.mean(values**2, axis=1))),
        (OverZone.SUM, values.mean(axis=1) * (1.392 - top)),
    ):
        found = evaluation.get(map_stage("PP amplitude", how, None)).values
        np.testing.assert_allclose(found[np.isfinite(found)], true, atol=5e-4)
