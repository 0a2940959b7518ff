from dataclasses import replace

import numpy as np
import pytest

from raylith.core.background.agreement import Beds
from raylith.core.background.dip import estimate_dip
from raylith.core.background.guidance import guided_by
from raylith.core.background.structure import Structure, seismic_structure
from raylith.core.data import Axis, Domain, Fault, Geometry, Horizon, Section
from raylith.core.data.survey import SeismicSource
from raylith.core.graph.evaluation import Evaluation
from raylith.core.io.segy import open_line
from raylith.core.methods.background.stages import HORIZON_CHECK, STRUCTURE
from raylith.core.project_files.survey_file import read_survey

PP = Domain.PP_TIME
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


def guided(section, *picks, structure=None):
    """The structure with these horizons, and what the seismic says of each."""
    dip = estimate_dip(section)
    beds = Beds.of(section, structure or seismic_structure(section, dip))
    judged = [beds.judge(each if isinstance(each, Horizon) else Horizon("", PP, each)) for each in picks]
    return guided_by(beds.structure, judged, dip.continuity, beds.period), judged


def test_horizons_mend_a_wrong_dip_between_them_and_fade_beyond(layered_section):
    structure, judged = guided(layered_section(FOLD, 0.2), 1.1 + FOLD, 1.25 + FOLD, structure=FLAT)
    assert not any(each.flagged.any() for each in judged)
    assert max(miss(structure, time + FOLD) for time in (1.1, 1.18, 1.25)) < 0.2 * miss(FLAT, 1.2 + FOLD)
    assert np.ptp(structure.age[:, -1]) < 0.002


def test_rough_partial_picks_do_not_spoil_a_good_structure(layered_section):
    picks = 1.5 + FOLD + np.random.default_rng(0).normal(0, 0.004, FOLD.size)
    picks[20] += 0.1
    picks[50:70] = picks[100:] = np.nan
    structure, (judged,) = guided(layered_section(FOLD), picks)
    assert miss(structure, 1.4 + FOLD) < 0.002 and not judged.flagged.any()


@pytest.mark.parametrize("first", [71, 95])
def test_a_skipped_cycle_is_flagged_and_bends_nothing(layered_section, first):
    """At the fault, and in unbroken beds."""
    delay = FOLD + 0.05 * (POSITIONS > 70)
    structure, (judged,) = guided(layered_section(delay, 0.3), 1.5 + delay + (first <= POSITIONS) / 30)
    assert np.flatnonzero(judged.flagged).tolist() == list(range(first, 120))
    assert max(miss(structure, time + delay) for time in (1.25, 1.5, 1.75)) < AXIS.step


def test_picks_that_jump_at_a_fault_too_large_to_be_found_are_followed(layered_section):
    delay = 0.17 * (POSITIONS > 70)
    section = layered_section(delay, 0.3)
    structure, (judged,) = guided(section, 1.4 + delay)
    assert not judged.flagged.any()
    assert miss(structure, 1.42 + delay) < AXIS.step < 0.1 * miss(structure_of(section), 1.42 + delay)


def test_of_crossing_horizons_the_one_on_its_reflection_wins(layered_section):
    right, wrong = 1.5 + FOLD, np.where(POSITIONS < 100, 1.52 - FOLD, np.nan)
    structure, judged = guided(layered_section(FOLD, 0.2), wrong, right, right)
    assert (np.diff(structure.age) > 0).all()
    assert miss(structure, right) < 0.002 and judged[0].flagged.sum() > 50


def test_a_doubtful_pick_pulls_less(layered_section):
    section, picks = layered_section(FOLD, 0.1), 1.5 + FOLD + 0.005 * (abs(POSITIONS - 60) < 6)
    sure, doubtful = (
        guided(section, Horizon("", PP, picks, np.where(abs(POSITIONS - 60) < 6, confidence, 1)))[0]
        for confidence in (1, 0.1)
    )
    assert miss(doubtful, 1.5 + FOLD) < 0.6 * miss(sure, 1.5 + FOLD)


def test_empty_horizons_and_those_switched_off_do_not_guide(layered_section):
    unused = Horizon("a", PP, 1.5 + FOLD, guides=False), FOLD * np.nan
    assert guided(layered_section(FOLD), *unused, structure=FLAT)[0] is FLAT


def test_a_found_fault_lies_on_the_true_one_and_can_be_deleted(layered_section):
    plane = 50 + 30 * (AXIS.values - 1)
    section = layered_section(0.03 * (POSITIONS[:, None] > plane), 0.3)
    dip = estimate_dip(section)
    (found,) = seismic_structure(section, dip).faults
    assert found.found and np.nanmax(np.abs(found.position_at(AXIS.values) - plane)[30:-30]) < 2
    without = seismic_structure(section, dip, deleted=[found])
    assert not without.faults and np.abs(np.diff(without.age, axis=0)).mean(axis=1).max() < AXIS.step / 2


def test_a_picked_fault_is_restored_better_than_a_found_one_in_noise(layered_section):
    delay = FOLD + 0.02 * (POSITIONS > 70)
    section, fault = layered_section(delay, 1.2), Fault("", np.array([70.5, 70.5]), np.array([1.1, 1.9]))
    dip = estimate_dip(section, [fault])
    assert dip.continuity[70, 30:220].max() == 0 < dip.continuity[69, 30:220].mean()
    picked = seismic_structure(section, dip, [fault])
    steps = [
        np.abs(np.diff(each.age_at(1.5 + delay[:, None])[:, 0])).max()
        for each in (picked, structure_of(section))
    ]
    assert steps[0] < AXIS.step < steps[1] / 2


@pytest.mark.parametrize("top", [0.3, 0.9])
def test_the_penobscot_fault_is_crossed(field_data, top):
    """The strong trough near 1.1 s steps by about 100 ms across the main fault. The mute's edge is none."""
    line = open_line(SeismicSource(field_data / "penobscot" / "penobscot_xl1155.sgy", trace_byte=189))
    block = line.read(np.arange(len(line.geometry)))
    section = Section(block.values[:, 0], line.axis, line.geometry).crop(top, 2.9)
    near = section.axis.between(1.05, 1.2)
    trough = section.axis.values[near][section.values[:, near].argmin(axis=1)]
    structure = structure_of(section)
    carried = structure.times_at(150, structure.age_at(trough[:, None]))[:, 0]
    assert np.median(carried[430:590]) == pytest.approx(trough[150], abs=0.02)
    assert all(fault.positions.min() > 150 for fault in structure.faults)


def test_a_long_line_has_no_seams(layered_section):
    delay = 0.04 * np.sin(np.arange(560) / 30)
    dip = estimate_dip(layered_section(delay))
    np.testing.assert_allclose(dip.slope[9:-10, 125], np.diff(delay)[9:-9] / AXIS.step, atol=0.02)
    assert dip.continuity[:, 20:-20].min() > 0.9


def test_penobscot_keeps_its_deep_beds_whole_under_a_bridged_horizon(field_data):
    """Interpolation has ramped the horizon across the fault, which has died out by 2.5 s."""
    survey = field_data.parent / "cases" / "penobscot_picks" / "survey.toml"
    if not survey.exists():
        pytest.skip("the Penobscot picks are not there")
    evaluation = Evaluation(read_survey(survey))
    check, structure = evaluation.get(HORIZON_CHECK), evaluation.get(STRUCTURE)
    upper, ((first, last),) = map(check.stretches, check.agreements)
    assert not upper and first < 1330 and 1420 < last < 1460
    steps = np.diff(structure.age[:, structure.axis.between(2.5, 2.75)], axis=0)
    assert np.abs(steps).mean(axis=1).max() < structure.axis.step
