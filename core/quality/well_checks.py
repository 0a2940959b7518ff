"""Inverted impedances against the logs of a well."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..data import Axis, Background, Floats, Role, Section, UpscaledLogs
from ..impedance.ray import RayImpedance, ray_parameter_suffix
from ..inversion.profile_reflectivity import Statistics
from ..inversion.result import Elastic
from ..notices import placed, serious
from ..ties.synthetics import WellSynthetics
from .match import LEAST_SAMPLES, SEISMIC_BAND, Match, Reference, highest_resolved

BAND_NAME = f"{SEISMIC_BAND[0]:g}–{SEISMIC_BAND[1]:g} Hz"

_POOR_MATCH = 0.5
_POOR_COVERAGE = 0.75


@dataclass(frozen=True, eq=False)
class Comparison:
    """One property at one well; `profile` is the ray parameter of an RI, and else empty.

    It is compared where its velocity log is measured, or everywhere if that is `estimated` throughout.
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

    `logged` is the first and last time compared.
    """

    name: str
    axis: Axis
    logged: tuple[float, float]
    highest: float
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
    logged, smooth = rays.logged(logs), rays.logged(prior)
    for index, (ray_parameter, section) in enumerate(zip(rays.ray_parameters, rays.sections, strict=True)):
        if ray_parameter == 0 and not elastic.prestack:
            continue  # This is Ip again.
        key = f"ri_{ray_parameter_suffix(ray_parameter)}"
        found.append(_Property(key, "RI", logged[index], smooth[index], section, None, section.name))
    return found


def check_well(
    traces: WellSynthetics,
    background: Background,
    statistics: Statistics,
    rays: RayImpedance,
    elastic: Elastic,
) -> WellCheck | None:
    """None if too little of the logs lies in the window, or the results leave out the well's traces."""
    logs, well, axis = traces.logs, traces.well, elastic.model.axis
    line, inside = background.model.geometry, logs.axis.between(axis.start, axis.end)
    times, crossed = axis.values[logs.logged[inside]], line.numbers[well.positions_on(axis, len(line))]
    present = (np.isin(crossed, part.geometry.numbers).all() for part in (elastic.model, rays.sections[0]))
    if len(times) < LEAST_SAMPLES or not all(present):
        return None
    # The estimated noise, not the chosen η, so that the yardstick holds still while a slider moves.
    pairs = zip(statistics.wavelets, statistics.profiles, strict=True)
    highest = float(np.mean([highest_resolved(wavelet, known.prewhitening) for wavelet, known in pairs]))

    def compare(each: _Property) -> Comparison:
        measured = well.measured_on(logs.axis, Role.VS if each.key == "is" else Role.VP)
        estimated = bool(measured[inside].sum() < LEAST_SAMPLES)
        log = Reference.of(
            np.where(logs.logged if estimated else measured, each.log, np.nan), axis.step, highest, inside
        )
        trace = well.trace_of(each.inverted, line)
        deviation = None if each.deviation is None else well.trace_of(each.deviation, line)
        return Comparison(
            each.key,
            each.name,
            each.profile,
            log,
            log.match(trace, axis.step),
            log.match(each.background[inside], axis.step),
            estimated,
            deviation,
            None if deviation is None else log.coverage(trace, deviation),
        )

    smooth = background.model
    rock = (well.read(each, smooth.axis) for each in (smooth.p_velocity, smooth.s_velocity, smooth.density))
    prior = UpscaledLogs(logs.axis, next(rock), next(rock), next(rock), logs.logged)
    comparisons = tuple(map(compare, _properties(logs, prior, rays, elastic)))
    logged = (float(times[0]), float(times[-1]))
    return WellCheck(well.name, axis, logged, highest, comparisons)


def check_warnings(check: WellCheck, place: str) -> list[str]:
    """Of Ip and Is, where the log is measured. Each starts with `place`."""
    warnings, missed = [], []
    for each in check.comparisons:
        inverted, background = each.inverted, each.background
        if each.coverage is None or each.estimated:
            continue
        if inverted.band_correlation < _POOR_MATCH:
            warnings.append(
                serious(
                    f"inverted {each.name} matches the log poorly, with a correlation of "
                    f"{inverted.band_correlation:.2f} at {BAND_NAME}."
                )
            )
        elif inverted.error >= background.error:
            warnings.append(
                serious(
                    f"inverted {each.name} is no nearer the log than the background alone "
                    f"({inverted.error:.1%} against {background.error:.1%})."
                )
            )
        if each.coverage < _POOR_COVERAGE:
            missed.append(f"{each.coverage:.0%} of the {each.name} log")
    if missed:
        warnings.append(
            f"two standard deviations hold only {' and '.join(missed)}, where 95% is expected. "
            "The true error is larger than the standard deviation says."
        )
    return [placed(place, text) for text in warnings]
