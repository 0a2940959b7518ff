import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from raylith.core.data import Anchor, Curve, Flaw, Role, Well, WellLogs
from raylith.core.io.tables import read_deviation
from raylith.core.wells.editing import LogEdits
from raylith.core.wells.path import map_path, vertical_depth
from raylith.core.wells.preparation import prepare_wells

DEPTH = np.arange(1000.0, 1800.0, 0.25)
BEDS = gaussian_filter1d(np.random.default_rng(3).normal(size=(2, DEPTH.size)), 6) * 4
VP, DENSITY = 3000 * np.exp(0.06 * BEDS[0]), 2300 * np.exp(0.015 * BEDS[0] + 0.01 * BEDS[1])


def between(top, base, depth=DEPTH):
    return (depth >= top) & (depth < base)


def prepared(vp=VP, density=DENSITY, rows=slice(None), edits=(), **others):
    curves = [Curve("DT", vp[rows], role=Role.VP), Curve("RHOB", density[rows], role=Role.DENSITY)]
    curves += [Curve(name, values[rows]) for name, values in others.items()]
    return prepare_wells(
        [Well("W", WellLogs(DEPTH[rows], tuple(curves)), anchor=Anchor(1000, 1))], edits
    ).wells[0]


@pytest.mark.parametrize("sign", ["CALI", "DRHO", "DRHO in kg/m³"])
def test_density_is_replaced_only_where_a_washout_spoilt_it(sign):
    spoilt, harmless = between(1200, 1230), between(1500, 1520)
    gauge = np.where(DEPTH < 1400, 12.25, 8.5)
    curve = gauge + 4 * (spoilt | harmless) if sign == "CALI" else 0.02 + 0.15 * (spoilt | harmless)
    others = {sign[:4]: curve * (1000 if "kg" in sign else 1)}
    result = prepared(density=DENSITY - 350 * spoilt, **others)
    trust = result.well.trust
    np.testing.assert_array_equal(trust.where(Flaw.WASHOUT, Role.DENSITY), spoilt | harmless)
    np.testing.assert_array_equal(result.well.measured(Role.DENSITY), ~spoilt)
    assert np.std(result.well.density[spoilt] - DENSITY[spoilt]) < 35
    assert result.well.density[spoilt].mean() == pytest.approx(DENSITY[spoilt].mean(), rel=0.01)
    assert trust.values[2, spoilt].max() < trust.values[2, harmless].min() < 1
    assert "washouts over 30 m" in result.warnings[0]
    left = prepared(density=DENSITY - 350 * spoilt, edits=[LogEdits("W", repair=False)], **others)
    assert left.well.measured(Role.DENSITY).all()


def test_a_cycle_skip_is_bridged_and_a_coal_is_kept():
    skip, coal = between(1300, 1302), between(1600, 1602)
    well = prepared(VP * (1 - 0.35 * (skip | coal)), DENSITY * (1 - 0.3 * coal)).well
    np.testing.assert_array_equal(well.trust.where(Flaw.CYCLE_SKIP), skip)
    assert well.p_velocity[skip] == pytest.approx(VP[skip], rel=0.05)
    assert well.p_velocity[coal] == pytest.approx(0.65 * VP[coal])


def test_casing_is_cut_off_and_limestone_as_fast_is_kept():
    casing, limestone = between(1000, 1040), between(1500, 1560)
    result = prepared(np.where(casing | limestone, 5347.0, VP), np.where(limestone, 2650, DENSITY))
    assert result.well.measured_depth[0] == 1040 and result.well.measured(Role.VP).all()
    assert "casing over 40 m" in result.warnings[0]


def test_missing_rows_are_a_gap_like_nulls():
    gap = between(1300, 1400)
    absent = prepared(rows=~gap)
    nulls = prepared(*(np.where(gap, np.nan, log) for log in (VP, DENSITY)))
    assert absent.warnings == nulls.warnings and "gaps, the longest of 100 m" in absent.warnings[0]
    np.testing.assert_allclose(absent.well.density, nulls.well.density)
    np.testing.assert_array_equal(absent.well.trust.where(Flaw.MISSING_ROWS), gap)
    assert absent.well.trust.values[0, gap].max() < 0.02


@pytest.mark.parametrize(
    "text",
    [
        "MD INC AZI TVD\n2000 45 90 1950\n2100 45 90 2020.71\n2200 45 90 2091.42\n",
        "MD TVD\n2000 1950\n2100 2020.71\n2200 2091.42\n",
        "MD INC AZI TVD\n2000 1 90 1950\n2000.01 45 90 1950\n2200 45 90 2091.42\n",
    ],
)
def test_a_survey_that_starts_below_the_surface_keeps_its_tvd(tmp_path, text):
    (tmp_path / "path.txt").write_text(text)
    deviation, _ = read_deviation(tmp_path / "path.txt")
    assert vertical_depth(deviation, np.array([0.0, 2000, 2200])) == pytest.approx(
        [0, 1950, 2091.42], abs=0.02
    )
    well = Well("W", WellLogs(DEPTH, ()), deviation=deviation)
    assert (map_path(well) is None) == ("AZI" not in text)
