"""The results against the logs at each well."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...data import Axis, Background, Floats, Role, Section, UpscaledLogs
from ...data.units import MILLISECOND, PERCENT
from ...graph.stage import Publication, Stage
from ...inversion.profile_reflectivity import Statistics
from ...quality.match import LEAST_SAMPLES, SEISMIC_BAND, Match, Reference, highest_resolved
from ..background.stages import BACKGROUND
from ..impedance.ray import RAY_IMPEDANCE, RayImpedance, logged_ray_impedance, ray_parameter_suffix
from ..inversion.elastic import ELASTIC, Elastic
from ..reflectivity.stages import PP_STATISTICS
from ..ties.well_traces import WELL_TRACES, WellTraces

BAND_NAME = f"{SEISMIC_BAND[0]:g}–{SEISMIC_BAND[1]:g} Hz"

_POOR_MATCH = 0.5
_POOR_COVERAGE = 0.75


@dataclass(frozen=True, eq=False)
class Comparison:
    """One property at one well; `profile` is the ray parameter of an RI, and else empty.

    `estimated` says that the velocity log behind it is mostly an estimate.
    `deviation` is the inversion's standard deviation of the logarithm, if it gives one, and `coverage` the
    share of the log that lies within two of them.
    """

    key: str
    name: str
    profile: str
    log: Reference
    inverted: Match
    background: Match
    estimated: bool
    deviation: Floats | None
    coverage: float | None

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.name, self.profile))) + " (log estimated)" * self.estimated

    @property
    def bounds(self) -> tuple[Floats, Floats] | None:
        """Two standard deviations below and above the inverted trace."""
        if self.deviation is None:
            return None
        factor = np.exp(2 * self.deviation)
        return self.inverted.values / factor, self.inverted.values * factor


@dataclass(frozen=True, eq=False)
class WellCheck:
    """Ip, Is if the data are prestack, then each RI, on `axis`. The logs are matched to `highest` Hz.

    `logged` is the first and last time compared, and `tops` the name and time of each top.
    """

    name: str
    axis: Axis
    logged: tuple[float, float]
    highest: float
    tops: tuple[tuple[str, float], ...]
    comparisons: tuple[Comparison, ...]


class _Property(NamedTuple):
    key: str
    name: str
    log: Floats
    background: Floats
    inverted: Section
    deviation: Section | None = None
    profile: str = ""


def _properties(
    logs: UpscaledLogs, prior: UpscaledLogs, rays: RayImpedance, elastic: Elastic
) -> list[_Property]:
    model, errors = elastic.model, elastic.deviation
    p_logs = (rock.p_velocity * rock.density for rock in (logs, prior))
    s_logs = (rock.s_velocity * rock.density for rock in (logs, prior))
    p_impedance, s_impedance = (
        replace(errors.p_impedance, values=v) for v in (model.p_impedance, model.s_impedance)
    )
    found = [
        _Property("ip", "Ip", next(p_logs), next(p_logs), p_impedance, errors.p_impedance),
        _Property("is", "Is", next(s_logs), next(s_logs), s_impedance, errors.s_impedance),
    ][: 1 + elastic.prestack]
    logged, smooth = logged_ray_impedance(rays, logs), logged_ray_impedance(rays, prior)
    for index, (ray_parameter, section) in enumerate(zip(rays.ray_parameters, rays.sections, strict=True)):
        if ray_parameter == 0 and not elastic.prestack:
            continue  # This is Ip again.
        key = f"ri_{ray_parameter_suffix(ray_parameter)}"
        found.append(_Property(key, "RI", logged[index], smooth[index], section, None, section.name))
    return found


def _trace(section: Section, number: int) -> Floats:
    part = section.take(np.flatnonzero(section.geometry.numbers == number)[:1])
    return np.where(part.live[0], part.values[0], np.nan)


def check_well(
    traces: WellTraces, background: Background, statistics: Statistics, rays: RayImpedance, elastic: Elastic
) -> WellCheck | None:
    """None if too little of the logs lies in the window, or the results leave out the well's trace."""
    logs, well, axis = traces.logs, traces.well, elastic.model.axis
    smooth = background.model.take(np.array([traces.position]))
    number, inside = int(smooth.geometry.numbers[0]), logs.axis.between(axis.start, axis.end)
    times = axis.values[logs.logged[inside]]
    if len(times) < LEAST_SAMPLES or any(
        part.geometry.index_of(number) is None for part in (elastic.model, rays.sections[0])
    ):
        return None
    # The estimated noise, not the chosen η, so that the yardstick holds still while a slider moves.
    pairs = zip(statistics.wavelets, statistics.profiles, strict=True)
    highest = float(np.mean([highest_resolved(wavelet, known.prewhitening) for wavelet, known in pairs]))

    def compare(each: _Property) -> Comparison:
        log = Reference.of(np.where(logs.logged, each.log, np.nan), axis.step, highest, inside)
        trace = _trace(each.inverted, number)
        deviation = None if each.deviation is None else _trace(each.deviation, number)
        return Comparison(
            each.key,
            each.name,
            each.profile,
            log,
            log.match(trace, axis.step),
            log.match(each.background[inside], axis.step),
            (Role.VS if each.key == "is" else Role.VP) in well.estimated,
            deviation,
            None if deviation is None else log.coverage(trace, deviation),
        )

    prior = replace(
        logs, p_velocity=smooth.p_velocity[0], s_velocity=smooth.s_velocity[0], density=smooth.density[0]
    )
    comparisons = tuple(map(compare, _properties(logs, prior, rays, elastic)))
    logged = (float(times[0]), float(times[-1]))
    return WellCheck(well.name, axis, logged, highest, tuple(well.tops_in(axis.domain)), comparisons)


def _check_wells(
    background: Background,
    wells: tuple[WellTraces, ...],
    statistics: Statistics,
    rays: RayImpedance,
    elastic: Elastic,
) -> tuple[WellCheck, ...]:
    return tuple(filter(None, (check_well(well, background, statistics, rays, elastic) for well in wells)))


def _match_figures(match: Match) -> dict[str, float]:
    return {
        "correlation": match.correlation,
        "error_percent": match.error / PERCENT,
        "correlation_8_45_hz": match.band_correlation,
    }


def check_figures(check: WellCheck) -> dict[str, Any]:
    """For report.json."""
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


def check_warnings(check: WellCheck, place: str) -> list[str]:
    """Of Ip and Is, where the log is measured. Each starts with `place`."""
    warnings, missed = [], []
    for each in check.comparisons:
        inverted, background = each.inverted, each.background
        if each.coverage is None or each.estimated:
            continue
        if inverted.band_correlation < _POOR_MATCH:
            warnings.append(
                f"inverted {each.name} matches the log poorly, with a correlation of "
                f"{inverted.band_correlation:.2f} at {BAND_NAME}."
            )
        elif inverted.error >= background.error:
            warnings.append(
                f"inverted {each.name} is no nearer the log than the background alone "
                f"({inverted.error:.1%} against {background.error:.1%})."
            )
        if each.coverage < _POOR_COVERAGE:
            missed.append(f"{each.coverage:.0%} of the {each.name} log")
    if missed:
        warnings.append(
            f"two standard deviations hold only {' and '.join(missed)}, where 95% is expected. "
            "The true error is larger than the standard deviation says."
        )
    return [f"{place}: {text}" for text in warnings]


def _publish(checks: tuple[WellCheck, ...]) -> Publication:
    warnings = [text for check in checks for text in check_warnings(check, f"Well {check.name}")]
    shear = [each for check in checks for each in check.comparisons if each.key == "is"]
    if shear and all(each.estimated for each in shear):
        warnings.append(
            "No well in the window has a measured Vs. The level of Is and Vp/Vs comes from an estimate, "
            "and no log can check them: do not read fluid or lithology from their absolute values."
        )
    return Publication(
        {"wells": {check.name: {"match": check_figures(check)} for check in checks}}, tuple(warnings)
    )


WELL_CHECKS = Stage(
    "well_checks",
    "Comparing with the logs",
    _check_wells,
    (BACKGROUND, WELL_TRACES, PP_STATISTICS, RAY_IMPEDANCE, ELASTIC),
    _publish,
)
