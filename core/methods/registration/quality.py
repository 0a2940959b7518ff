"""What the Register workspace shows: PP and PS side by side, and how well the warp brings them together."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ...data import Floats, Quantity, Scale, Section
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...registration.picks import Picks
from ...registration.quality import balanced, local_correlation
from ...registration.warp import interval_ratio, ratio_of, to_pp_time
from ...signals.correlation import trace_correlation
from ...signals.spectra import mean_spectrum
from .converted import PS_STATIONARY
from .warp import REGISTRATION, WARP, Registration, in_milliseconds

_BALANCED = Quantity("Amplitude", "RMS = 1", scale=Scale.DIVERGING)
_RATIO = Quantity("Interval Vp/Vs")
_CONFIDENCE = Quantity("Confidence")
_SPECTRUM_SMOOTHING = 1.5
"""In Hz."""
_RATIO_PERIODS = 0.6
_WEAKEST_POWER = 1e-8


@dataclass(frozen=True, eq=False)
class Pair:
    """A PP section, and a PS section in its own time. Both have an RMS of about 1."""

    pp: Section
    ps: Section


@dataclass(frozen=True, eq=False)
class Pairs:
    """`matched` is what the refinement compares; `stacked` is the two stacks as they are."""

    matched: Pair
    stacked: Pair
    first_correlation: Floats


@dataclass(frozen=True, eq=False)
class Aligned:
    """The PS section of each pair in PP time."""

    registration: Registration
    pairs: Pairs
    matched: Section
    stacked: Section


@dataclass(frozen=True, eq=False)
class RegistrationQuality:
    """For each position in the window: the correlation `before` and `after`, NaN on dead traces."""

    registration: Registration
    before: Floats
    after: Floats
    confidence: Section

    @property
    def means(self) -> tuple[float, float]:
        """Of `before` and `after`, over the live traces."""
        alive = np.isfinite(self.before + self.after)
        before, after = (
            float(each[alive].mean()) if alive.any() else np.nan for each in (self.before, self.after)
        )
        return before, after


@dataclass(frozen=True, eq=False)
class TraceWarp:
    """The warp on one trace, in the window. `departures` and `ratios` have two rows: first and refined.

    A departure is PS time less that of a constant `trend_ratio`. `picks` has a row of PP times and one of
    departures, for the horizon pairs, well ties and matching points on the trace.
    """

    number: int
    pp_time: Floats
    trend_ratio: float
    departures: Floats
    ratios: Floats
    picks: Floats


@dataclass(frozen=True, eq=False)
class Spectrum:
    name: str
    frequencies: Floats
    decibels: Floats


def _scaled(section: Section, name: str) -> Section:
    live = section.live
    size = float(np.sqrt(np.sum(np.square(section.values * live)) / max(live.sum(), 1))) or 1.0
    return replace(section, values=section.values / np.float32(size), name=name, quantity=_BALANCED)


def _balanced(section: Section, period: float) -> Section:
    values = balanced(section.values, section.live, period / section.axis.step)
    return replace(section, values=values, quantity=_BALANCED)


def _correlation(pp: Section, warped: Section, window: tuple[float, float]) -> Floats:
    first, second = (section.crop(*window) for section in (pp, warped))
    return trace_correlation(first.values * first.live, second.values * second.live)


def _pairs(inputs: Inputs) -> Pairs:
    warp, ps = inputs.get(WARP), inputs.get(PS_STATIONARY)
    solution, stack = warp.solution, warp.pp.stack
    problem, stretch = solution.problem, float(np.mean(np.diff(solution.ps_time))) / stack.axis.step
    live = (problem.reference != 0).astype(np.float32)
    matched = Pair(
        _balanced(Section(problem.reference, stack.axis, stack.geometry, "PP", weight=live), problem.period),
        _balanced(problem.ps.as_section(stack.geometry), problem.period * stretch),
    )
    first = to_pp_time(matched.ps, replace(stack, values=solution.first))
    stacked = Pair(_scaled(stack, "PP"), _scaled(ps.stack, "PS"))
    return Pairs(matched, stacked, _correlation(matched.pp, first, warp.pp.window))


def _aligned(inputs: Inputs) -> Aligned:
    registration, pairs = inputs.get(REGISTRATION), inputs.get(_PAIRS)
    matched, stacked = (to_pp_time(pair.ps, registration.ps_time) for pair in (pairs.matched, pairs.stacked))
    return Aligned(registration, pairs, matched, stacked)


def _quality(inputs: Inputs) -> RegistrationQuality:
    aligned = inputs.get(ALIGNED)
    registration, pp, warped = aligned.registration, aligned.pairs.matched.pp, aligned.matched
    warp, live = registration.warp, pp.live & warped.live
    likeness = local_correlation(
        pp.values * live, warped.values * live, warp.solution.problem.period / pp.axis.step
    )
    values = np.maximum(likeness, 0) * live * warp.assessment.certainty[:, None]
    return RegistrationQuality(
        registration,
        aligned.pairs.first_correlation,
        _correlation(pp, warped, registration.window),
        pp.derived(values, "Confidence", _CONFIDENCE).crop(*registration.window),
    )


def _publish(quality: RegistrationQuality) -> Publication:
    before, after = quality.means
    return Publication({"registration": {"correlation_before": before, "correlation_after": after}})


def _spectra(inputs: Inputs) -> tuple[Spectrum, ...]:
    aligned, ps = inputs.get(ALIGNED), inputs.get(PS_STATIONARY)
    window, pairs = aligned.registration.window, aligned.pairs
    sections = {
        "PP": pairs.stacked.pp.crop(*window),
        "PS in its own time": pairs.stacked.ps.crop(*ps.window),
        "PS in PP time": aligned.stacked.crop(*window),
        "Matched PP": pairs.matched.pp.crop(*window),
        "Matched PS": aligned.matched.crop(*window),
    }
    spectra = []
    for name, section in sections.items():
        frequencies, power = mean_spectrum(section)
        power = gaussian_filter1d(power, _SPECTRUM_SMOOTHING / frequencies[1], mode="mirror")
        spectra.append(
            Spectrum(name, frequencies, 10 * np.log10(power / (power.max() or 1) + _WEAKEST_POWER))
        )
    return tuple(spectra)


def smooth_ratio(ps_time: Floats, registration: Registration) -> Floats:
    """Down to what the seismic resolves. Finer detail is the wells', and need not hold away from them."""
    step, period = registration.ps_time.axis.step, registration.warp.solution.problem.period
    ratio = interval_ratio(ps_time, step).astype(np.float32)
    return gaussian_filter1d(ratio, _RATIO_PERIODS * period / step, mode="reflect", truncate=3)


def _trace_warp(inputs: Inputs) -> TraceWarp:
    registration, cursor = inputs.get(REGISTRATION), inputs.cursor
    warp, solution = registration.ps_time, registration.warp.solution
    position, inside = min(cursor, len(warp.geometry) - 1), warp.axis.between(*registration.window)
    pair, times = np.array([solution.first[position], warp.values[position]]), warp.axis.values[inside]
    trend = np.polyfit(times, pair[0, inside], 1)
    points = registration.warp.picks_of(registration.points)
    picks = Picks.joined([solution.problem.picks, points])
    pp_time, ps_time = (each[picks.position == position] for each in (picks.pp_time, picks.ps_time))
    return TraceWarp(
        int(warp.geometry.numbers[position]),
        times,
        float(ratio_of(trend[0])),
        pair[:, inside] - np.polyval(trend, times),
        smooth_ratio(pair, registration)[:, inside],
        np.array([pp_time, ps_time - np.polyval(trend, pp_time)]),
    )


def ratio_section(registration: Registration) -> Section:
    warp = registration.ps_time
    values = smooth_ratio(warp.values, registration)
    return warp.derived(values, "Interval Vp/Vs", _RATIO).crop(*registration.window)


_PAIRS = Stage("registration_pairs", "Balancing PP and PS", _pairs)
ALIGNED = Stage("aligned", "Warping PS", _aligned)
REGISTRATION_QUALITY = Stage("registration_quality", "Comparing PP and PS", _quality, _publish)
REGISTRATION_SPECTRA = Stage("registration_spectra", "Comparing the spectra", _spectra)
TRACE_WARP = Stage("trace_warp", "Reading the warp", _trace_warp)

LAYERS = (
    Layer(
        "warp_vp_vs",
        "Vp/Vs from the warp",
        "Registration",
        REGISTRATION,
        lambda result: (ratio_section(result),),
    ),
    Layer(
        "ps_time",
        "PS time",
        "Registration",
        REGISTRATION,
        lambda result: (result.ps_time.crop(*result.window),),
        as_written=in_milliseconds,
    ),
    Layer(
        "warped_ps",
        "PS stack in PP time",
        "Registration",
        ALIGNED,
        lambda result: (result.stacked.crop(*result.registration.window),),
    ),
    Layer(
        "registration_confidence",
        "Registration confidence",
        "Registration",
        REGISTRATION_QUALITY,
        lambda result: (result.confidence,),
    ),
)
