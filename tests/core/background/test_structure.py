from dataclasses import replace

import numpy as np
import pytest

from raylith.core.background.dip import estimate_dip
from raylith.core.background.structure import Structure, guided_by, seismic_structure
from raylith.core.data import Axis, Domain, Geometry, Horizon, Section
from raylith.core.data.survey import SeismicSource
from raylith.core.io.segy import open_line

POSITIONS = np.arange(120)
FOLD = 0.04 * np.cos(POSITIONS / 20)
AXIS = Axis(1.0, 0.004, 250)
FLAT = Structure(np.tile(AXIS.values, (POSITIONS.size, 1)), AXIS)


def structure_of(section):
    return seismic_structure(section, estimate_dip(section))


def miss(structure, times):
    """RMS spread of a bed's times when they are carried to the first position."""
    return np.nanstd(
        structure.times_at(0, structure.age_at(np.nan_to_num(times)[:, None]))[np.isfinite(times)]
    )


@pytest.mark.parametrize(("slope", "noise"), [(0.0, 0.0), (0.3, 0.0), (-1.6, 0.0), (0.7, 1.0)])
def test_a_plane_dip_is_measured_without_bias(layered_section, slope, noise):
    dip = estimate_dip(layered_section(slope * AXIS.step * np.arange(60), noise))
    assert dip.slope[5:-5, 20:-20].mean() == pytest.approx(slope, abs=0.03)
    assert dip.continuity[:, 20:-20].mean() > 0.9


def test_continuity_drops_at_a_fault_only(layered_section):
    continuity = estimate_dip(layered_section(0.018 * (POSITIONS > 70), 0.2)).continuity.mean(axis=1)
    assert continuity[70] < 0.1
    assert np.delete(continuity, 70).min() > 0.85


@pytest.mark.parametrize("seed", range(3))
def test_beds_are_followed_over_a_fold_and_two_faults(layered_section, seed):
    delay = FOLD + 0.05 * (POSITIONS > 35) - 0.022 * (POSITIONS > 85)
    structure = structure_of(layered_section(delay, 0.3, seed))
    assert max(miss(structure, time + delay) for time in (1.25, 1.5, 1.75)) < AXIS.step
    assert (np.diff(structure.age) > 0).all()


def test_dead_traces_are_not_trusted_and_do_not_break_the_structure(layered_section):
    section = layered_section(FOLD, 0.2)
    weight = np.ones(section.values.shape)
    weight[30:32] = 0
    section = replace(section, values=np.where(weight > 0, section.values, 1e6), weight=weight)
    assert estimate_dip(section).continuity[29:32].max() == 0
    assert miss(structure_of(section), 1.5 + FOLD) < AXIS.step


@pytest.mark.parametrize("count", [1, 2, 3, 30])
def test_an_empty_section_is_flat(count):
    structure = structure_of(Section(np.zeros((count, AXIS.count)), AXIS, Geometry.regular(count)))
    np.testing.assert_allclose(structure.age, FLAT.age[:count])


def test_between_horizons_beds_keep_their_proportions():
    top, base = 1.2 + FOLD, 1.7 - FOLD + 0.03 * (POSITIONS > 60)
    guided = guided_by(FLAT, [Horizon("a", Domain.PP_TIME, top), Horizon("b", Domain.PP_TIME, base)])
    for times in (top - 0.1, top, 0.7 * top + 0.3 * base, base, base + 0.4):
        assert miss(guided, times) < 0.002


def test_rough_partial_picks_do_not_spoil_a_good_structure(layered_section):
    picks = 1.5 + FOLD + np.random.default_rng(0).normal(0, 0.004, FOLD.size)
    picks[20] += 0.1
    picks[50:70] = picks[100:] = np.nan
    guided = guided_by(structure_of(layered_section(FOLD)), [Horizon("a", Domain.PP_TIME, picks)])
    assert miss(guided, 1.4 + FOLD) < 0.002


def test_where_horizons_cross_the_fuller_one_wins():
    full, partial = 1.5 + FOLD, np.where(POSITIONS < 100, 1.52 - FOLD, np.nan)
    horizons = [Horizon("b", Domain.PP_TIME, partial), Horizon("a", Domain.PP_TIME, full)]
    guided = guided_by(FLAT, [*horizons, Horizon("twin", Domain.PP_TIME, full)])
    assert (np.diff(guided.age) > 0).all()
    assert miss(guided, full) < 0.002


def test_ps_and_empty_horizons_do_not_guide():
    unused = [Horizon("a", Domain.PS_TIME, 1.5 + FOLD), Horizon("b", Domain.PP_TIME, FOLD * np.nan)]
    assert guided_by(FLAT, unused) is FLAT


def test_the_penobscot_fault_is_crossed(field_data):
    """The strong trough near 1.1 s steps by about 100 ms across the main fault."""
    line = open_line(SeismicSource(field_data / "penobscot" / "penobscot_xl1155.sgy", trace_byte=189))
    block = line.read(np.arange(len(line.geometry)))
    section = Section(block.values[:, 0], line.axis, line.geometry).crop(0.9, 2.9)
    near = section.axis.between(1.05, 1.2)
    trough = section.axis.values[near][section.values[:, near].argmin(axis=1)]
    structure = structure_of(section)
    carried = structure.times_at(150, structure.age_at(trough[:, None]))[:, 0]
    assert np.median(carried[430:590]) == pytest.approx(trough[150], abs=0.02)


def test_a_long_line_has_no_seams(layered_section):
    delay = 0.04 * np.sin(np.arange(560) / 30)
    dip = estimate_dip(layered_section(delay))
    np.testing.assert_allclose(dip.slope[9:-10, 125], np.diff(delay)[9:-9] / AXIS.step, atol=0.02)
    assert dip.continuity[:, 20:-20].min() > 0.9
