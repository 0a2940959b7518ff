"""A well's tie as the interpreter judges it: traces, curves, figures and warnings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Axis, Floats, Mode, Role, TimedWell, Wavelet
from ..data.units import MILLISECOND, PERCENT
from ..notices import serious
from ..signals.correlation import correlation
from ..signals.filters import analytic_signal
from ..wavelets.operations import independent_share, peak_amplitude
from .alignment import LagTable, delayed_copies, lag_correlations
from .correction import TimeCorrection
from .edits import Pin, TieEdit
from .placement import FoundTie

_CURVE_REACH = 80 * MILLISECOND
_PIN_SPACING = 100 * MILLISECOND
"""Closer than the stretch's knots, so that pins can reproduce it."""
PLAUSIBLE_VELOCITY_CHANGE = 0.10
"""Dispersion and invasion explain a few percent between sonic and seismic velocity, and seldom this much."""
_POOR_CORRELATION = 0.5
"""Below it the synthetic explains less than a quarter of the energy."""
_DEVIATIONS_ABOVE_CHANCE = 2.5
"""A Gaussian exceeds this once in 160 trials. More would call short, true ties chance."""
_NOTABLE_PHASE = np.radians(35.0)
_NOTABLE_SCALE = 1.5
"""A well's departures from the shared wavelet that earn a warning. They change no result. A judgement."""


@dataclass(frozen=True, eq=False)
class CrossCorrelation:
    """Against a further shift of the well, in seconds. `envelope` is the most that any phase would give."""

    lags: Floats
    values: Floats
    envelope: Floats

    @property
    def peak(self) -> tuple[float, float]:
        """The lag of the highest correlation, and that correlation."""
        best = int(np.argmax(self.values))
        return float(self.lags[best]), float(self.values[best])


@dataclass(frozen=True, eq=False)
class WellTie:
    """Seconds and radians. Traces lie on `axis`; those of the profiles are (profile, sample).

    `seismic` is the profiles' stack, averaged along the dip round the well, and the figures compare it
    with `synthetic` inside `window`, each sample weighted by the trust in its logs. The window was chosen
    within `span`. `running_correlation` is NaN beyond the logs. `trace_correlation` uses the trace along the
    hole alone.
    `predictability` is the part of the seismic's energy that the synthetic explains (White 1980).
    `chance_correlation` is what an unrelated log would seldom exceed blind. `scalar` is the peak of the
    wavelet that fits this well, and `residual_phase` the further rotation that would fit it best.
    `edit` holds the overrides that were applied.
    """

    well: TimedWell
    untied: TimedWell
    axis: Axis
    window: tuple[float, float]
    correction: TimeCorrection
    edit: TieEdit
    shift: float
    phase: float
    polarity: int
    scalar: float
    residual_phase: float
    correlation: float
    trace_correlation: float
    blind_correlation: float
    chance_correlation: float
    predictability: float
    seismic: Floats
    synthetic: Floats
    profile_seismic: Floats
    profile_synthetics: Floats
    profile_correlations: tuple[float, ...]
    cross_correlation: CrossCorrelation
    span: tuple[float, float]
    running_correlation: Floats
    warnings: tuple[str, ...] = ()

    @property
    def by_hand(self) -> bool:
        """Whether the interpreter set the times, which the blind test then takes as given."""
        return self.edit.moves_well

    @property
    def largest_velocity_change(self) -> float:
        return self.correction.largest_velocity_change

    def pin_at(self, time: float) -> Pin:
        """A pin that holds the event now at this time where it is."""
        times = self.well.along(self.axis.domain)
        logged = float(np.clip(time, times[0], times[-1]))
        return Pin(float(np.interp(logged, times, self.well.measured_depth)), logged)

    def as_pins(self) -> tuple[Pin, ...]:
        """Pins that keep the present shift and stretch, from which to go on by hand."""
        times = self.correction.tied(self.correction.times)
        if len(times) == 1:
            times = np.array([np.mean(self.window)])
        elif not self.edit.pins:
            times = np.linspace(times[0], times[-1], int((times[-1] - times[0]) / _PIN_SPACING) + 2)
        return tuple(dict.fromkeys(self.pin_at(time) for time in times))


def lag_table(seismic: Floats, synthetic: Floats, axis: Axis, samples: slice, reach: float) -> LagTable:
    """For correlations alone: one fold, of all live samples."""
    lags, copies = delayed_copies(synthetic, axis.step, np.arange(axis.count)[samples], reach)
    return LagTable(
        axis.values[samples], seismic[samples], copies, lags, 1.0 * (seismic[None, samples] != 0), 1.0
    )


def cross_correlate(tie: FoundTie, synthetic: Floats) -> tuple[CrossCorrelation, float]:
    """The curve, and the phase rotation that fits best with no further shift."""
    placement = tie.placement
    table = lag_table(placement.traces.stack, synthetic, placement.axis, placement.samples, _CURVE_REACH)
    table = replace(table, fitted=table.fitted * placement.trust[placement.samples])
    values, quadrature = lag_correlations(table, np.array([0, np.pi / 2]))[0]
    middle = len(table.lags) // 2
    curve = CrossCorrelation(table.lags, values, np.minimum(np.hypot(values, quadrature), 1))
    return curve, float(np.arctan2(quadrature[middle], values[middle]))


def chance_correlation(wavelet: Wavelet, observed: Floats, predicted: Floats, choices: float = 1.0) -> float:
    """The correlation that unrelated traces seldom exceed: tanh(z √(k/N)), by Fisher's z transform.

    N = 2BT is the number of independent samples in T seconds of statistical bandwidth B. k ≥ 1 inflates the
    variance when a few events hold most of the energy: ⟨E₁E₂⟩/(2⟨E₁⟩⟨E₂⟩) for the squared envelopes E.
    A window that matches by luck can be chosen by every fold, so z = √(2.5² + 2 ln m³) when the logs hold m
    such windows (`choices`): a factor m for each end, and one for the shift. The power was chosen on
    reversed logs of the Torosa and Penobscot wells.
    """
    if not observed.any():
        return 1.0
    first, second = (np.abs(analytic_signal(trace)[observed != 0]) ** 2 for trace in (observed, predicted))
    # For two identical Gaussian traces the ratio of these means is 2.
    variance_inflation = np.mean(first * second) / (2 * first.mean() * second.mean() + np.finfo(float).tiny)
    independent = np.count_nonzero(observed) * independent_share(wavelet)
    deviations = np.sqrt(_DEVIATIONS_ABOVE_CHANCE**2 + 2 * np.log(choices**3))
    return float(np.tanh(deviations * np.sqrt(max(variance_inflation, 1) / max(independent, 1))))


def profile_correlations(tie: FoundTie, synthetics: Floats) -> tuple[float, ...]:
    traces, span, root = tie.placement.traces, tie.placement.span, np.sqrt(tie.placement.scored)
    pairs = zip(traces.averaged, synthetics * (traces.mix > 0), strict=True)
    return tuple(correlation(root * seismic[span], root * synthetic[span]) for seismic, synthetic in pairs)


def tie_warnings(
    tie: WellTie, found: FoundTie, common: Wavelet, ray_parameters: Sequence[float]
) -> list[str]:
    """Plain sentences, without the well's name."""
    notes, trusted = [], tie.blind_correlation >= max(tie.chance_correlation, _POOR_CORRELATION)
    if not trusted:
        verdict = "no better than chance" if tie.blind_correlation < tie.chance_correlation else "poor"
        notes.append(
            serious(
                f"the tie is {verdict}: correlation {tie.correlation:.2f}, and {tie.blind_correlation:.2f} "
                "on parts left out of the fit. Check the well's position, time-depth and logs."
            )
        )
    if tie.largest_velocity_change > PLAUSIBLE_VELOCITY_CHANGE:
        worst = int(np.argmax(np.abs(tie.correction.velocity_changes)))
        change = tie.correction.velocity_changes[worst] / PERCENT
        top, base = tie.correction.tied(tie.correction.times[worst : worst + 2]) / MILLISECOND
        notes.append(
            f"the stretch changes interval velocity by {change:+.0f}% "
            f"between {top:.0f} and {base:.0f} ms, which is implausible."
        )
    if found.at_limit:
        notes.append(
            serious("the shift reaches the limit of the search. Check the datum, or raise the largest shift.")
        )
    if trusted and abs(tie.residual_phase) > _NOTABLE_PHASE:
        notes.append(
            f"this well would fit better with the phase turned by {np.degrees(tie.residual_phase):+.0f}°."
        )
    ratio = tie.scalar / (peak_amplitude(common) * max(tie.correlation, _POOR_CORRELATION))
    if trusted and not 1 / _NOTABLE_SCALE < ratio < _NOTABLE_SCALE / tie.correlation:
        notes.append(f"the seismic here is {ratio:.1f} times as strong as the shared wavelet predicts.")
    if found.estimated_shear > 0.5 and (tie.axis.domain is Mode.PS.domain or max(ray_parameters) > 0):
        some = tie.well.measured_on(tie.axis, Role.VS)[found.placement.samples].any()
        where = f" in {found.estimated_shear:.0%} of the window, so there" if some else ", so"
        notes.append(f"Vs is estimated{where} the synthetic's change of amplitude with offset is a guess.")
    return notes
