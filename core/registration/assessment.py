"""The risk of a cycle skip, trace by trace, and what to tell the interpreter where it is high.

With c the correlation of the matched pair and m the margin of its peak over the next cycle's,

    certainty = 1.5·min(c/c₀, m/m₀) − 1, held within 0 and 1

so a trace that just meets both thresholds gets a half. It is a score, not a probability.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import uniform_filter1d

from ..data import Flags, Floats, Geometry
from ..data.units import MILLISECOND
from ..notices import serious
from ..signals.correlation import trace_correlation
from ..signals.runs import flagged_runs
from .automatic import Solution
from .picks import Picks
from .quality import balanced

_SURE_CORRELATION = 0.55
"""c₀. Higher flags more cycle skips, and more noisy traces that are right. Tuned."""
_SURE_MARGIN = 0.1
"""m₀, which trades likewise. It is needed because refinement makes even unrelated sections correlate. Tuned.
"""
_NOTABLE_SHARE = 0.05
"""Of the traces. Fewer unsure ones than this are not worth a warning."""
_UNSURE_CEILING = 0.4
"""Just under a half, so that no trace is sure when the level of the whole warp is not."""
_LEAST_COVER = 0.8
"""Of the window. A warning says when PS covers less."""
_POSITIONS = 5
"""The correlation is averaged over these: more steady it, and hide a short skip."""
_MOST_RUNS = 3
"""Of unsure traces, that a warning lists."""
_NOTABLE_MISS = 0.25
"""In PS periods: the distance from a peak to its zero crossing."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """`certainty`, one a position, runs from 0 to 1; below a half the trace may be on the wrong cycle.

    `covered` is the share of the window that has both modes. `horizon_miss` is the RMS distance, in PS
    seconds, from the horizon pairs to the warp; NaN if there are none.
    """

    certainty: Floats
    covered: float
    horizon_miss: float
    warnings: tuple[str, ...]

    @property
    def sure_share(self) -> float:
        return float(np.mean(self.certainty >= 0.5))

    @property
    def sure(self) -> bool:
        return self.sure_share > 1 - _NOTABLE_SHARE


def _runs(unsure: Flags, geometry: Geometry) -> str:
    edges = flagged_runs(unsure)
    longest = sorted(sorted(edges.tolist(), key=lambda run: run[0] - run[1])[:_MOST_RUNS])
    spans = (dict.fromkeys(map(str, geometry.numbers[[first, stop - 1]])) for first, stop in longest)
    listed = ", ".join("–".join(span) for span in spans)
    return f"{geometry.label} {listed}" + (" and more" if len(edges) > _MOST_RUNS else "")


def assess(
    solution: Solution, geometry: Geometry, window: tuple[float, float], horizons: Picks, level_is_sure: bool
) -> Assessment:
    """Without `level_is_sure`, the search may have started too far from the truth to find it."""
    problem = solution.problem
    axis, ps_time = problem.lattice.axis, solution.ps_time
    inside, period = axis.between(*window), problem.period / axis.step
    warped, _, live = problem.ps.read(ps_time)
    covered = float(np.mean(live[:, inside]))
    live &= problem.reference != 0
    pair = (balanced(image, live, period)[:, inside] for image in (problem.reference, warped))
    correlation = trace_correlation(*pair)
    alive = np.isfinite(correlation)
    total, count = (uniform_filter1d(np.where(alive, each, 0.0), _POSITIONS) for each in (correlation, 1.0))
    score = np.minimum(
        total / np.maximum(count, 1e-6) / _SURE_CORRELATION, solution.peak_margin / _SURE_MARGIN
    )
    certainty = np.clip(1.5 * score - 1, 0, 1 if level_is_sure else _UNSURE_CEILING)
    misses = horizons.misses(problem.lattice, ps_time)
    miss = float(np.sqrt(np.mean(misses**2))) if horizons else np.nan
    warnings = []
    if (unsure := certainty < 0.5).mean() >= _NOTABLE_SHARE:
        warnings.append(
            serious(
                f"The registration is unsure on {unsure.mean():.0%} of the line ({_runs(unsure, geometry)}): "
                "PS may be on the wrong cycle there, and so may all that is inverted from it. Add matching "
                "points, or pick a horizon on both PP and PS."
            )
        )
    if solution.phase is not None:
        warnings.append(
            serious(
                f"No well ties PS, so its phase is matched to PP (by {np.degrees(solution.phase):.0f}°). "
                "Phase and time trade off: all PS times may be early or late by part of a period."
            )
        )
    if covered < _LEAST_COVER:
        warnings.append(f"The PS seismic covers {covered:.0%} of the window; elsewhere the warp is a guess.")
    if miss > _NOTABLE_MISS * problem.period * np.mean(np.diff(ps_time)) / axis.step:
        warnings.append(
            f"The horizon pairs lie {miss / MILLISECOND:.0f} ms (RMS) from the warp: they may not mark the "
            "same event on PP and PS."
        )
    return Assessment(certainty, covered, miss, tuple(warnings))
