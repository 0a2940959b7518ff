"""Multiples, diffractions and a stack from the Radon transform (Nowak 2004, chapters 2 to 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import Floats, Gather
from .flat_events import TERMS, amplitude_basis, without_flat_events
from .picks import Picks, along_time
from .radon import PREWHITENING, Curve, RadonPanel, curve_shape, least_squares_radon, moveout_grid
from .sparse_radon import greatest_moveout, sparse_radon
from .traces import super_gather

CUT = 0.03
"""Seconds of moveout at the far trace that a primary may have."""
LEAST_FOLD = TERMS + 2
_MATCHING_LENGTH = 0.06
_LARGEST_MATCH = 1.5
_NEGATIVE_SHARE = 0.1
_LEAST_LIKENESS = 0.6
_STACK_PREWHITENING = 1e-3
_WATER_VELOCITY = 1480.0


class Solver(Enum):
    SPARSE = "sparse"
    WEIGHTED = "weighted"
    DAMPED = "damped"


@dataclass(frozen=True)
class Transform:
    """`greatest` is the largest moveout (s), found from the gather if None. SPARSE has no pre-whitening."""

    solver: Solver = Solver.SPARSE
    curve: Curve = Curve.PARABOLIC
    greatest: float | None = None
    prewhitening: float = PREWHITENING


def _pooled(gather: Gather, neighbours: Sequence[Gather]) -> Gather | None:
    """The super gather, if the neighbours have this gather's curves."""
    if not neighbours:
        return None
    basis, others = (
        amplitude_basis(gather),
        super_gather(replace(gather, values=0 * gather.values), neighbours),
    )
    own, theirs = (without_flat_events(each.values, basis).astype(float) for each in (gather, others))
    alike = np.vdot(own, theirs) > _LEAST_LIKENESS * np.linalg.norm(own) * np.linalg.norm(theirs)
    return super_gather(gather, neighbours) if alike else None


def radon_transform(gather: Gather, transform: Transform, neighbours: Sequence[Gather] = ()) -> RadonPanel:
    """The transform of a gather whose primaries are flat. The sparse solver draws on its `neighbours`."""
    shape = curve_shape(gather.coordinates, transform.curve)
    greatest = transform.greatest or greatest_moveout(gather, shape)
    if transform.solver is Solver.SPARSE:
        moveouts = moveout_grid(gather, -_NEGATIVE_SHARE * greatest, greatest)
        return sparse_radon(gather, shape, moveouts, _pooled(gather, neighbours))
    # Without terms for amplitude against offset, a flat event needs room on both sides of zero.
    moveouts = moveout_grid(gather, -max(_NEGATIVE_SHARE * greatest, 3 * CUT), greatest)
    return least_squares_radon(
        gather, shape, moveouts, transform.solver is Solver.WEIGHTED, transform.prewhitening
    )


def _beyond(panel: RadonPanel, moveouts: Floats, cut: Floats) -> Floats:
    """1 beyond the cut and 0 before it, over one step of moveout."""
    step = panel.operator.moveouts[1] - panel.operator.moveouts[0]
    return np.clip(0.5 + (moveouts[:, None] - cut) / step, 0, 1).astype(np.float32)


def _match(model: Floats, traces: Floats, length: float, largest: float) -> Floats:
    """Nowak's ℓ(t): a model's least-squares scale over `length` samples, the same at all offsets."""
    power = gaussian_filter1d(np.sum(model**2, axis=0, dtype=float), length)
    damping = 0.02 * power.mean() + 1e-300
    product = gaussian_filter1d(np.sum(model * traces, axis=0, dtype=float), length)
    return np.clip((product + damping) / (power + damping), 0, largest).astype(np.float32)


def remove_multiples(gather: Gather, panel: RadonPanel, mute: Picks = ((0.0, CUT),)) -> Gather:
    """The gather less the curves whose moveout exceeds `mute`, which is (intercept, moveout) pairs.

    The multiples are matched to the part of the gather that no flat event can explain, so the match cannot
    feed on primaries. Where a mute leaves a curve too little moveout to tell it from a primary, it stays.
    """
    operator = panel.operator
    times = operator.intercepts.values
    aperture = np.max(gather.live * operator.shape[:, None], axis=0)
    aperture = np.interp(
        times, gather.axis.values, np.where(gather.live.sum(axis=0) >= LEAST_FOLD, aperture, 0)
    )
    cut = along_time(mute, times) * np.maximum(0.5 / np.maximum(aperture, 1e-3), 1)
    multiples = panel.model(_beyond(panel, operator.moveouts, cut)) * gather.live
    basis = amplitude_basis(gather)
    curved = (without_flat_events(traces, basis) for traces in (multiples, gather.values))
    # Curves with a slope were fitted to this very part, and a scale above 1 would only add their errors.
    largest = 1.0 if len(panel.gains) > 1 else _LARGEST_MATCH
    scale = _match(*curved, length=_MATCHING_LENGTH / gather.axis.step, largest=largest)
    return replace(gather, values=gather.values - scale * multiples)


def enhance_diffractions(gather: Gather, panel: RadonPanel, mute: Picks = ((0.0, CUT),)) -> Gather:
    """The gather less the reflections, whose moveout lies within `mute` of zero (Nowak 2.2)."""
    operator = panel.operator
    cut = along_time(mute, operator.intercepts.values)
    reflections = panel.model(1 - _beyond(panel, np.abs(operator.moveouts), cut)) * gather.live
    scale = _match(reflections, gather.values, length=1, largest=2 * _LARGEST_MATCH)
    return replace(gather, values=gather.values - scale * reflections)


def radon_stack(gather: Gather, greatest: float | None = None) -> Floats:
    """The zero-offset trace: the weighted hyperbolic transform summed over moveouts up to `greatest` (s).

    It needs no velocities and has no stretch (Nowak 4.2). Multiples stack in as well as primaries. By
    default `greatest` is the moveout, at the speed of water, of the first reflection that a mute would keep.
    """
    if not gather.live.any():
        return np.zeros(gather.axis.count, np.float32)
    if greatest is None:
        across = float(np.abs(gather.coordinates).max()) / _WATER_VELOCITY
        first = max(gather.axis.start, across / 2)
        greatest = math.hypot(first, across) - first
    shape = curve_shape(gather.coordinates, Curve.HYPERBOLIC)
    panel = least_squares_radon(
        gather, shape, moveout_grid(gather, -CUT, greatest), True, _STACK_PREWHITENING
    )
    lead = panel.operator.lead
    return panel.terms[0, :, lead : lead + gather.axis.count].sum(axis=0)
