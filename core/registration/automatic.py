"""From two sets of profiles to a converged warp: the steps in their order, and how sure the result is.

1. Match PP and PS in phase, band and kind of reflectivity (`images`).
2. Bend the first warp through the horizon pairs, the tied wells and the matching points (`picks`).
3. Remove cycle skips by dynamic warping (`cycles`).
4. Refine by Gauss-Newton, first stiffly and then at η = 1 (`refinement`, on the knots of `lattice`).

The warp is vertical, so both modes must be migrated to the same lateral position.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..background.structure import Structure
from ..data import Flags, Floats, ProfileSet
from ..ties.calibration import Calibration
from .cycles import CycleSearch
from .images import MatchedProfiles, match_profiles
from .lattice import Equations, Lattice
from .picks import Picks, well_picks
from .refinement import WarpProblem
from .shear import shear_weights

_KNOTS_IN_A_PERIOD = 2
"""About the number of independent samples in a period of band-limited data."""
_STIFF_SMOOTHNESS = 10.0
"""η of the first steps, while PS is predicted from the wells alone. Lower fits that rough prediction. Tuned.
"""
_STIFF_ITERATIONS = 2
"""Enough to bring the warp near; the prediction of PS is then fitted again."""
_ITERATIONS = 6
"""At most, at η = 1. More cost time, and help only where the warp has not converged."""
_WELL_NEIGHBOURS = 2
"""Traces on each side of a well that share its tie. More give the regression more samples, less surely
aligned.
"""


@dataclass(frozen=True, eq=False)
class Solution:
    """The warp at η = 1, and the problem linearised about it, from which any other η is one step away.

    `first` is the warp fitted to the picks of `unrefined` alone. `peak_margin` is as in `Cycles`. `phase` is
    the rotation given to PS for want of a tied well, in radians, and None if there is one.
    """

    problem: WarpProblem
    unrefined: WarpProblem
    first: Floats
    ps_time: Floats
    seismic: Equations
    peak_margin: Floats
    phase: float | None


def _near(at_wells: Picks, structure: Structure) -> Flags:
    """The samples around the wells' tie windows."""
    near = np.zeros(structure.age.shape, bool)
    for position in np.unique(at_wells.position):
        times = at_wells.pp_time[at_wells.position == position]
        nearby = slice(max(position - _WELL_NEIGHBOURS, 0), position + _WELL_NEIGHBOURS + 1)
        near[nearby, structure.axis.between(times.min(), times.max())] = True
    return near


def solve_warp(
    profiles: tuple[ProfileSet, ProfileSet],
    calibrations: tuple[Calibration, Calibration],
    structure: Structure,
    continuity: Floats,
    base: Floats,
    horizons: Picks,
    points: Picks,
    ratios: tuple[float, float],
) -> Solution:
    """The pairs are PP and PS. `base` is the first warp before it is bent through `horizons` and `points`."""
    (pp, ps), axis = profiles, structure.axis
    stretch = float(np.mean(base[:, -1] - base[:, 0]) / (axis.end - axis.start))
    pp_wavelets = calibrations[0].wavelets
    if len(pp_wavelets) != len(pp.profiles):
        pp_wavelets = (calibrations[0].common,) * len(pp.profiles)
    matched = match_profiles(pp, pp_wavelets, ps, calibrations[1].wavelets, stretch)
    period, at_wells = matched.period, well_picks(calibrations[1].ties.values(), axis, len(base))
    # In a 3D survey the wells act through the first warp and the wavelets, alike on every line.
    tied_elsewhere = bool(at_wells and structure.surroundings and not structure.surroundings.holds_wells)
    at_wells = Picks.joined([]) if tied_elsewhere else at_wells
    lattice = Lattice(structure, continuity, max(period / _KNOTS_IN_A_PERIOD, 2 * axis.step))
    problem = WarpProblem(
        lattice, base, matched.combined(shear_weights(pp)), matched.ps, period, horizons, ratios
    )
    unrefined, first = problem, problem.fitted_to_picks(points, 1.0)
    problem = replace(problem, picks=Picks.joined([horizons, at_wells]))
    start, search, phase = (
        problem.fitted_to_picks(points, 1.0),
        CycleSearch(matched.ps, lattice, period, stretch),
        None,
    )
    reference = matched.blend(start, _near(at_wells, structure))
    if tied_elsewhere and calibrations[0].absolute:
        reference = problem.reference
    elif not (reference.any() and calibrations[0].absolute):
        reference = problem.reference
        phase = search.relative_phase(reference, start, Picks.joined([horizons, points]))
        matched = replace(matched, ps=matched.ps.rotated(phase))
        search = CycleSearch(matched.ps, lattice, period, stretch)
    cycles = search.find(reference, start, problem.picks, points)
    problem = replace(problem, reference=reference, ps=matched.ps)
    ps_time = problem.refine(
        start + lattice.on_traces(cycles.knots), points, _STIFF_SMOOTHNESS, _STIFF_ITERATIONS
    )
    problem = _blended_again(problem, matched, ps_time)
    ps_time = problem.refine(ps_time, points, 1.0, _ITERATIONS)
    seismic = problem.linearised(ps_time)
    return Solution(problem, unrefined, first, ps_time, seismic, cycles.peak_margin, phase)


def _blended_again(problem: WarpProblem, matched: MatchedProfiles, ps_time: Floats) -> WarpProblem:
    """Once the whole line is on its cycles, all of it says how PP predicts PS."""
    if len(matched.pp) == 1:
        return problem
    return replace(problem, reference=matched.blend(ps_time, np.ones(ps_time.shape, bool)))
