"""The results against the logs at each well, and the same with that well left out of the inversion."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Axis, Background, Floats, Role, Section, Well
from ...data.units import MILLISECOND, PERCENT
from ...errors import Unavailable
from ...quality.match import LEAST_SAMPLES, SEISMIC_BAND, Match, Reference, highest_resolved
from ..evaluation import Evaluation, Outcome
from ..graph import EVALUATION, QUICK, Publication, Scope, Stage
from .background import BACKGROUND
from .converted import OVERBURDEN, PS_PROFILES
from .elastic import ELASTIC, Elastic
from .impedance import RAY_IMPEDANCE, RayImpedance, logged_ray_impedance, ray_parameter_suffix
from .profiles import PP_PROFILES, WINDOW
from .reflectivity import PP_STATISTICS, Statistics
from .sources import WELL_FILES
from .velocity import VELOCITY
from .well_traces import WELL_TRACES, WellTraces

__all__ = ["BLIND_WELLS", "LEFT_IN", "SEISMIC_BAND", "WELL_CHECKS", "BlindWells", "Comparison", "WellCheck"]

LEFT_IN = (
    "A blind well is left out of the wavelets, the noise, λ, ν, the background, its covariance and the PS "
    "registration. It still counts in the window and in the velocities that sort the gathers by p; its own "
    "tie places its log in time; horizons and values set by hand stay as they are."
)

_NEIGHBOURS = 16
_HELD = (WINDOW, VELOCITY, PP_PROFILES, OVERBURDEN, PS_PROFILES)
_POOR_MATCH = 0.5
_POOR_COVERAGE = 0.75
_NEEDS = {"ip": {Role.VP, Role.DENSITY}, "is": {Role.VS}}


@dataclass(frozen=True, eq=False)
class Comparison:
    """One property at one well. `estimated` says that the log is itself mostly an estimate.

    `deviation` is the inversion's standard deviation of the logarithm, if it gives one, and `coverage` the
    share of the log that lies within two of them.
    """

    key: str
    name: str
    log: Reference
    inverted: Match
    background: Match
    estimated: bool
    deviation: Floats | None
    coverage: float | None

    @property
    def bounds(self) -> tuple[Floats, Floats] | None:
        """Two standard deviations below and above the inverted trace."""
        if self.deviation is None:
            return None
        return self.inverted.values * np.exp(-2 * self.deviation), self.inverted.values * np.exp(
            2 * self.deviation
        )


@dataclass(frozen=True, eq=False)
class WellCheck:
    """Ip, Is if the data are prestack, then each RI, on `axis`. The logs are matched to `highest` Hz."""

    name: str
    axis: Axis
    logged: tuple[float, float]
    highest: float
    comparisons: tuple[Comparison, ...]


@dataclass(frozen=True, eq=False)
class BlindWells:
    """By well name: each check with that well left out, or the reason for none. A preview is empty."""

    checks: Mapping[str, WellCheck]
    reasons: Mapping[str, str]

    def of(self, well: str, key: str) -> Comparison | None:
        found = self.checks[well].comparisons if well in self.checks else ()
        return next((each for each in found if each.key == key), None)


def _trace(section: Section, number: int) -> Floats | None:
    row = section.geometry.index_of(number)
    return None if row is None else np.where(section.live[row], section.values[row], np.nan)


def _check_well(
    traces: WellTraces, background: Background, impedance: RayImpedance, elastic: Elastic, highest: float
) -> WellCheck | None:
    model, logs, smooth = elastic.model, traces.logs, background.model
    number, axis = int(smooth.geometry.numbers[traces.position]), model.axis
    inside, row = logs.axis.between(axis.start, axis.end), model.geometry.index_of(number)
    logged = logs.logged[inside]
    if row is None or logged.sum() < LEAST_SAMPLES:
        return None
    prior = replace(
        logs,
        **{name: getattr(smooth, name)[traces.position] for name in ("p_velocity", "s_velocity", "density")},
    )

    def compare(
        key: str, name: str, log: Floats, start: Floats, trace: Any, spread: Section | None
    ) -> Comparison:
        reference = Reference.of(np.where(logs.logged, log, np.nan), axis.step, highest, inside)
        deviation = spread and _trace(spread, number)
        coverage = None if deviation is None else reference.coverage(trace, deviation)
        matches = (reference.match(values, axis.step) for values in (trace, start[inside]))
        estimated = bool(_NEEDS.get(key, _NEEDS["ip"]) & traces.well.estimated)
        return Comparison(key, name, reference, next(matches), next(matches), estimated, deviation, coverage)

    p_log, p_start = (rock.p_velocity * rock.density for rock in (logs, prior))
    found = [compare("ip", "Ip", p_log, p_start, model.p_impedance[row], elastic.deviation.p_impedance)]
    if elastic.prestack:
        s_log, s_start = (rock.s_velocity * rock.density for rock in (logs, prior))
        found.append(
            compare("is", "Is", s_log, s_start, model.s_impedance[row], elastic.deviation.s_impedance)
        )
    rays = (logged_ray_impedance(impedance, rock) for rock in (logs, prior))
    for ray_parameter, section, log, start in zip(
        impedance.ray_parameters, impedance.sections, *rays, strict=True
    ):
        key = f"ri_{ray_parameter_suffix(ray_parameter)}"
        found.append(compare(key, f"RI, {section.name}", log, start, _trace(section, number), None))
    first, last = axis.values[logged][[0, -1]]
    return WellCheck(traces.well.name, axis, (float(first), float(last)), highest, tuple(found))


def _highest(statistics: Statistics) -> float:
    """From the estimated noise, so that the yardstick holds still while a parameter moves."""
    pairs = zip(statistics.wavelets, statistics.profiles, strict=True)
    return float(np.mean([highest_resolved(wavelet, known.prewhitening) for wavelet, known in pairs]))


def _check_wells(
    background: Background,
    wells: tuple[WellTraces, ...],
    statistics: Statistics,
    impedance: RayImpedance,
    elastic: Elastic,
) -> tuple[WellCheck, ...]:
    checks = (_check_well(well, background, impedance, elastic, _highest(statistics)) for well in wells)
    return tuple(check for check in checks if check is not None)


def _without(evaluation: Evaluation, traces: WellTraces, wells: tuple[Well, ...]) -> Evaluation:
    """The project as if this well had not been drilled, on the traces around it."""
    name, count = traces.well.name, len(evaluation.get(PP_PROFILES).geometry)
    nearby = range(max(traces.position - _NEIGHBOURS, 0), min(traces.position + _NEIGHBOURS + 1, count))
    others = tuple(well for well in wells if well.name != name)
    given = {stage: evaluation.outcome(stage) for stage in _HELD}
    given[WELL_FILES] = Outcome((evaluation.outcome(WELL_FILES).key, name), others)
    return Evaluation(replace(evaluation.request, scope=Scope(tuple(nearby))), evaluation.cache, given)


def _blind(
    wells: tuple[WellTraces, ...],
    files: tuple[Well, ...],
    statistics: Statistics,
    evaluation: Evaluation,
    quick: bool,
) -> BlindWells:
    checks, reasons = {}, {}
    for traces in () if quick and len(wells) > 1 else wells:
        name, blind = traces.well.name, _without(evaluation, traces, files)
        try:
            if len(wells) < 2:
                raise Unavailable(
                    "This is the only well on the line. Without it there is no background and no scale for the "
                    "wavelet, so its match shows consistency, not the power to predict."
                )
            results = (blind.get(BACKGROUND), blind.get(RAY_IMPEDANCE), blind.get(ELASTIC))
            check = _check_well(traces, *results, _highest(statistics))
            if check is None:
                raise Unavailable("Too little of this well's logs lies in the window.")
            checks[name] = check
        except Unavailable as reason:
            reasons[name] = str(reason)
    return BlindWells(checks, reasons)


def _match_figures(match: Match) -> dict[str, float]:
    return {
        "correlation": match.correlation,
        "error_percent": match.error / PERCENT,
        "correlation_8_45_hz": match.band_correlation,
    }


def _figures(check: WellCheck) -> dict[str, Any]:
    figures: dict[str, Any] = {
        "window_ms": [time / MILLISECOND for time in check.logged],
        "log_matched_to_hz": check.highest,
    }
    for each in check.comparisons:
        figures[each.key] = {
            **_match_figures(each.inverted),
            "background": _match_figures(each.background),
            "log_is_estimated": each.estimated,
            **({} if each.coverage is None else {"within_two_deviations": each.coverage}),
        }
    return figures


def _doubts(check: WellCheck, place: str) -> list[str]:
    doubts = []
    for each in check.comparisons:
        inverted, background = each.inverted, each.background
        if each.key not in _NEEDS or each.estimated:
            continue
        if inverted.band_correlation < _POOR_MATCH:
            doubts.append(
                f"{place}: inverted {each.name} matches the log poorly, with a correlation of "
                f"{inverted.band_correlation:.2f} at {SEISMIC_BAND[0]:g}–{SEISMIC_BAND[1]:g} Hz."
            )
        elif inverted.error >= background.error:
            doubts.append(
                f"{place}: inverted {each.name} is no nearer the log than the background alone "
                f"({inverted.error:.1%} against {background.error:.1%})."
            )
    missed = [
        f"{each.coverage:.0%} of the {each.name} log"
        for each in check.comparisons
        if each.coverage is not None and each.coverage < _POOR_COVERAGE and not each.estimated
    ]
    if missed:
        doubts.append(
            f"{place}: two standard deviations hold only {' and '.join(missed)}, where 95% is expected. "
            "The true error is larger than the standard deviation says."
        )
    return doubts


def _publish(checks: tuple[WellCheck, ...]) -> Publication:
    warnings = [text for check in checks for text in _doubts(check, f"Well {check.name}")]
    shear = [each for check in checks for each in check.comparisons if each.key == "is"]
    if shear and all(each.estimated for each in shear):
        warnings.append(
            "No well in the window has a measured Vs. The level of Is and Vp/Vs comes from an estimate, and no "
            "log can check them: do not read fluid or lithology from their absolute values."
        )
    return Publication(
        {"wells": {check.name: {"match": _figures(check)} for check in checks}}, tuple(warnings)
    )


def _publish_blind(blind: BlindWells) -> Publication:
    wells = {name: {"blind": {"not_tested": reason}} for name, reason in blind.reasons.items()}
    wells |= {name: {"blind": {**_figures(check), "method": LEFT_IN}} for name, check in blind.checks.items()}
    doubts = (
        text for name, check in blind.checks.items() for text in _doubts(check, f"Well {name}, left out")
    )
    return Publication({"wells": wells}, tuple(doubts))


WELL_CHECKS = Stage(
    "well_checks",
    "Comparing with the logs",
    _check_wells,
    (BACKGROUND, WELL_TRACES, PP_STATISTICS, RAY_IMPEDANCE, ELASTIC),
    _publish,
)
BLIND_WELLS = Stage(
    "blind_wells",
    "Leaving each well out",
    _blind,
    (WELL_TRACES, WELL_FILES, PP_STATISTICS, EVALUATION, QUICK),
    _publish_blind,
)
