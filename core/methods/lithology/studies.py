"""The choice of p, ν for each facies, the impedance logs side by side, and the facies along a horizon."""

from dataclasses import dataclass

import numpy as np

from ...data import Floats, Geometry, Role
from ...data.units import PERCENT
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...lithology.attributes import attribute, quantity_of
from ...lithology.prediction import Strip, strip_along
from ...lithology.separation import separation_against_p
from ...physics.impedance import LARGEST_SINE, NuFit, fit_nu
from ...physics.reflection import Medium
from ..impedance.ray import RAY_IMPEDANCE
from .attributes import INCIDENCE
from .crossplot import SOURCES
from .crossplot_settings import CrossplotSettings
from .facies import FACIES
from .facies_logs import LOGGED_SAMPLES, require_facies
from .settings import SeparationSettings

__all__ = [
    "FACIES_STRIPS",
    "LOG_IMPEDANCES",
    "NU_REGRESSIONS",
    "P_SCAN",
    "FaciesStrips",
    "NuRegression",
    "PScan",
    "Strip",
]

_SCAN_STEPS = 40
_ERROR_WITHOUT_SEISMIC = 2 * PERCENT


@dataclass(frozen=True, eq=False)
class PScan:
    """The separation of the facies `pair` in the logs at each p: for RI and EI with `errors`, and RI without.

    `best` is the p at which RI separates most, `chosen` the one in use, and `profiles` those of the seismic.
    """

    pair: tuple[str, str]
    ray_parameters: Floats
    errors: Floats
    ray: Floats
    elastic: Floats
    exact: Floats
    best: float
    chosen: float
    profiles: tuple[float, ...]
    estimated: str


def _scan(inputs: Inputs) -> PScan:
    sources, incidence = inputs.get(SOURCES), inputs.get(INCIDENCE)
    inverted, settings = inputs.maybe(RAY_IMPEDANCE), inputs.settings(SeparationSettings)
    samples = sources.samples
    require_facies(samples.names)
    pair = settings.pair_in(samples.facies, samples.names)
    first, second = (Medium(*np.array(samples.rock)[:, samples.facies == facies]) for facies in pair)
    fastest = max(float(np.percentile(rock.p_velocity, 90)) for rock in (first, second))
    scanned = np.linspace(0, LARGEST_SINE / fastest, _SCAN_STEPS + 1)[:-1]
    errors = np.full(len(scanned), _ERROR_WITHOUT_SEISMIC if settings.error is None else settings.error)
    if inverted is not None and settings.error is None:
        errors = np.interp(scanned, inverted.ray_parameters, inverted.noise)
    ray, elastic, exact = (
        separation_against_p(name, (first, second), incidence, scanned, allowed)
        for name, allowed in (("RI", errors), ("EI", errors), ("RI", 0 * errors))
    )
    exact[0] = np.nan
    names = (samples.names[pair[0]], samples.names[pair[1]])
    best, profiles = float(scanned[np.nanargmax(ray)]), inverted.ray_parameters if inverted else ()
    estimated = samples.estimate_note(among=np.isin(samples.facies, pair))
    return PScan(
        names, scanned, errors, ray, elastic, exact, best, incidence.ray_parameter, profiles, estimated
    )


@dataclass(frozen=True, eq=False)
class NuRegression:
    """A facies' log samples, or with no name all. `line` is the fit, as (2, point) of Vs and density."""

    name: str
    s_velocity: Floats
    density: Floats
    fit: NuFit
    line: Floats
    estimated: str


def _regressions(inputs: Inputs) -> tuple[NuRegression, ...]:
    samples = inputs.get(LOGGED_SAMPLES)
    groups = {"": np.ones(len(samples.time), bool)}
    groups |= {name: samples.facies == facies for facies, name in enumerate(samples.names)}
    found = []
    for name, own in groups.items():
        _, s_velocity, density = np.array(samples.rock)[:, own]
        try:
            fit = fit_nu(s_velocity, density)
        except Unavailable:
            continue
        span = np.linspace(s_velocity.min(), s_velocity.max(), 20)
        line = np.array([span, np.exp(fit.intercept) * span**fit.nu])
        found.append(NuRegression(name, s_velocity, density, fit, line, samples.estimate_note(among=own)))
    if not found:
        raise Unavailable("ν is estimated from logs of Vs and density: import a well.")
    return tuple(found)


@dataclass(frozen=True, eq=False)
class FaciesStrips:
    """Over `length` seconds above and below a horizon, at the positions `part` of `line`."""

    horizon: str
    length: float
    categories: tuple[str, ...]
    line: Geometry
    part: Geometry
    above: Strip
    below: Strip


def _strips(inputs: Inputs) -> FaciesStrips:
    facies, sources = inputs.get(FACIES), inputs.get(SOURCES)
    settings = inputs.settings(CrossplotSettings)
    prediction, length = facies.prediction, settings.length
    part = prediction.shown.geometry
    horizon = sources.horizon(settings.top, part)
    above, below = strip_along(prediction, horizon, length, 0), strip_along(prediction, horizon, 0, length)
    return FaciesStrips(
        horizon.name, length, prediction.shown.categories, sources.line or part, part, above, below
    )


def _log_impedances(inputs: Inputs) -> dict[str, dict[str, Floats]]:
    """For each well by name, AI, RI and EI under their captions, at its samples."""
    samples, incidence = inputs.get(LOGGED_SAMPLES), inputs.get(INCIDENCE)
    return {
        well.name: {
            quantity_of(name, incidence).name
            + " (from an estimated Vs)" * (name != "AI" and Role.VS in well.estimated): attribute(
                name, Medium.of(well), incidence
            )
            for name in ("AI", "RI", "EI")
        }
        for well in samples.wells
    }


LOG_IMPEDANCES = Stage("log_impedances", "Impedance logs", _log_impedances)
P_SCAN = Stage("p_scan", "Scanning p", _scan)
NU_REGRESSIONS = Stage("nu_regressions", "Fitting ν for each facies", _regressions)
FACIES_STRIPS = Stage("facies_strips", "Facies along the horizon", _strips)
