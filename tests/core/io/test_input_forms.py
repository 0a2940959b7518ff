"""Everyday forms of input that the readers' own tests do not reach."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from raylith.core.data import DepthKind, Mode, Top
from raylith.core.data.survey import SeismicSource, Survey
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io import tables
from raylith.core.methods.survey.sources import PP_SEISMIC, PS_SEISMIC
from raylith.core.project.project import Project


def test_petrel_tops_are_read_by_column_name(text_file):
    names = "\n".join(["X", "Y", "Z", "TWT picked", "MD", "Type", "Surface", "Well"])
    rows = (
        '430000 6500000 -1975 -1800 2000.5 Horizon "Top Brent" "A 1"\n'
        '430000 6500000 -2070 -999 2100 Horizon "Sand 2" "A 1"\n'
        '431000 6500000 -1900 -1750 1925 Horizon "Top Brent" "B 2"\n'
    )
    path = text_file(f"# Petrel well tops\nVERSION 2\nBEGIN HEADER\n{names}\nEND HEADER\n{rows}")
    assert tables.read_tops(path, well="A 1") == (Top("Top Brent", 2000.5), Top("Sand 2", 2100))


@pytest.mark.parametrize(("heading", "kind"), [("TVD", DepthKind.TVD), ("TVDSS", DepthKind.TVDSS)])
def test_vertical_checkshots_in_one_way_seconds(text_file, heading, kind):
    shots = tables.read_checkshots(text_file(f"{heading} OWT\n1000 0.45\n2000 0.8\n"))
    assert shots.depth_kind is kind
    assert_allclose([shots.depth, shots.two_way_time], [[1000, 2000], [0.9, 1.6]])


def test_pp_and_ps_keep_their_own_sampling(segy):
    pp = segy(np.ones((3, 20)), {21: [1, 2, 3], 109: 1000}, name="pp.sgy")
    ps = segy(2 * np.ones((3, 50)), {21: [2, 3, 4], 109: 1500, 117: 2000}, {3217: 2000}, name="ps.sgy")
    run = Evaluation(Project(Survey((SeismicSource(pp), SeismicSource(ps, mode=Mode.PS)))))
    lines = [run.get(stage) for stage in (PP_SEISMIC, PS_SEISMIC)]
    found = [(line.axis.start, line.axis.step, line.axis.count, *line.geometry.numbers) for line in lines]
    assert_allclose(found, [(1.0, 0.004, 20, 2, 3), (1.5, 0.002, 50, 2, 3)])


@pytest.mark.parametrize("order", "><")
def test_ieee_samples_in_either_order(segy, order):
    values = np.array([[1.5, -2.25, 1e-9]], np.float32)
    line = Evaluation(Project(Survey((SeismicSource(segy(values, order=order)),)))).get(PP_SEISMIC)
    assert_allclose(line.gather(0).values, values)
