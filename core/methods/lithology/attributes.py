"""Attributes by name, each for the logs and, where the inversion gives it, as a section."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ...data import Floats, ProfileSet, Quantity, Section, TimedWell, UpscaledLogs
from ...data.units import TIME
from ...graph.request import Request
from ...graph.stage import Choose, Layer, Maybe, Read, Stage
from ...lithology.attributes import (
    ATTRIBUTES,
    ROCK_ATTRIBUTES,
    Incidence,
    at_normal_incidence,
    attribute,
    quantity_of,
    rock_attribute,
)
from ...lithology.labels import CURVE_PREFIX
from ...lithology.samples import LogSamples
from ...physics.impedance import mean_rock
from ...physics.reflection import Medium
from ..impedance.converted import CONVERTED_IMPEDANCE, ConvertedImpedance
from ..impedance.elastic import ELASTIC_IMPEDANCE, ElasticImpedance
from ..impedance.ray import RAY_IMPEDANCE, RayImpedance
from ..impedance.settings import ConvertedImpedanceSettings
from ..inversion.elastic import ELASTIC, PRESTACK_ELASTIC, Elastic
from ..inversion.nu import NU
from ..profiles.stages import PP_PROFILES
from ..wells.stages import WELLS
from .crossplot_settings import CrossplotSettings
from .settings import LARGEST_ANGLE, IncidenceSettings

__all__ = [
    "ATTRIBUTES",
    "CROSSPLOT_X",
    "CROSSPLOT_Y",
    "DEPTH",
    "INCIDENCE",
    "PP_TIME",
    "ROCK_ATTRIBUTES",
    "Incidence",
    "Variable",
    "common_sections",
    "quantity_of",
    "variable_stage",
]

PP_TIME, DEPTH = "PP time", "Measured depth"
_USUAL_ANGLE = math.radians(30)

_ROCK_WITHOUT_WELLS = Medium(3000.0, 1500.0, 2300.0)


def _incidence(
    wells: tuple[TimedWell, ...],
    profiles: ProfileSet | None,
    nu: float,
    settings: IncidenceSettings,
    converted: ConvertedImpedanceSettings,
) -> Incidence:
    logs = [np.array([well.p_velocity, well.s_velocity, well.density]) for well in wells]
    reference = mean_rock(Medium(*np.hstack(logs))) if logs else _ROCK_WITHOUT_WELLS
    offered = profiles.ray_parameters if profiles else ()
    ray_parameter, velocity = settings.ray_parameter, float(reference.p_velocity)
    if len(offered) > 1:
        ray_parameter = offered[-1 if ray_parameter is None else _nearest(offered, ray_parameter)]
    elif ray_parameter is None:
        ray_parameter = math.sin(_USUAL_ANGLE) / velocity
    angle = math.asin(min(ray_parameter * velocity, math.sin(LARGEST_ANGLE)))
    return Incidence(
        ray_parameter, nu, angle if settings.angle is None else settings.angle, reference, converted.form
    )


def _nearest(offered: tuple[float, ...], wanted: float) -> int:
    return int(np.argmin(np.abs(np.subtract(offered, wanted))))


@dataclass(frozen=True, eq=False)
class Variable:
    """An attribute, a log curve, `PP_TIME` or `DEPTH`. `section` is None where only logs give it."""

    name: str
    quantity: Quantity
    incidence: Incidence
    section: Section | None = None

    def of_logs(self, samples: LogSamples) -> Floats:
        if self.name in ATTRIBUTES:
            return attribute(self.name, samples.rock, self.incidence)
        if self.name in (PP_TIME, DEPTH):
            return samples.time if self.name == PP_TIME else samples.measured_depth
        return samples.curve(self.name)

    def section_like(self, other: Section) -> Section | None:
        """On the positions of `other`, which are the same or fewer."""
        if self.name == PP_TIME:
            times = np.broadcast_to(other.axis.values.astype(np.float32), other.values.shape)
            return other.derived(times, self.name, self.quantity)
        if self.section is None or len(self.section.geometry) == len(other.geometry):
            return self.section
        return self.section.take(self.section.geometry.indices_of(other.geometry))


def common_sections(variables: Sequence[Variable]) -> list[Section | None]:
    """On the positions that all of them have: a preview may hold fewer than a full result."""
    known = [variable.section for variable in variables if variable.section is not None]
    fewest = min(known, key=lambda section: len(section.geometry), default=None)
    return [None if fewest is None else variable.section_like(fewest) for variable in variables]


def _elastic_section(name: str, result: Elastic) -> Section:
    values = np.nan_to_num(rock_attribute(name, Medium.of(result.model)), posinf=0, neginf=0)
    return result.model.section(values, name, quantity_of(name))


def _acoustic_section(result: RayImpedance) -> Section | None:
    near, *others = result.sections
    if result.ray_parameters[0] == 0 or not others:
        return near if result.ray_parameters[0] == 0 else None
    pair, two = result.ray_parameters[:2], (near.values, others[0].values)
    logarithms = [np.log(np.maximum(values, 1)) for values in two] if result.absolute else two
    values = at_normal_incidence(logarithms[0], logarithms[1], (float(pair[0]), float(pair[1])))
    weight = (near.live & others[0].live).astype(np.float32)
    return replace(near, values=np.exp(values) if result.absolute else values, weight=weight)


def _inverted(name: str, source: Any, incidence: Incidence) -> tuple[Section | None, Incidence]:
    """The section, and the incidence at which the logs match it."""
    if isinstance(source, RayImpedance):
        if name == "AI":
            return _acoustic_section(source), incidence
        index = _nearest(source.ray_parameters, incidence.ray_parameter)
        if source.ray_parameters[index] > 0 or len(source.sections) > 1:
            return source.sections[index], replace(incidence, ray_parameter=source.ray_parameters[index])
    if isinstance(source, ElasticImpedance):
        index = _nearest(source.angles, incidence.angle)
        return source.sections[index], replace(
            incidence, angle=source.angles[index], reference=source.reference
        )
    if isinstance(source, ConvertedImpedance):
        index, reference = (
            _nearest(source.ray_parameters, incidence.ray_parameter),
            source.reference or incidence.reference,
        )
        return source.sections[index], replace(
            incidence, ray_parameter=source.ray_parameters[index], reference=reference
        )
    if isinstance(source, Elastic) and (source.prestack or name == "Ip"):
        return _elastic_section(name, source), incidence
    return (source if isinstance(source, Section) else None), incidence


def _variable(name: str, source: Any, incidence: Incidence, wells: tuple[TimedWell, ...]) -> Variable:
    section, incidence = _inverted(name, source, incidence)
    if name in ATTRIBUTES:
        quantity = quantity_of(name, incidence)
    elif name in (PP_TIME, DEPTH):
        quantity = replace(TIME, name=name) if name == PP_TIME else Quantity(name, "m")
    else:
        mnemonic = name.removeprefix(CURVE_PREFIX)
        curve = next(filter(None, (well.source.logs.named(mnemonic) for well in wells)), None)
        quantity = Quantity(mnemonic, curve.unit if curve else "")
    if section is not None and name in ATTRIBUTES:
        quantity = (
            quantity
            if section.quantity.display_unit == quantity.display_unit
            else replace(section.quantity, name=f"Relative {quantity.name}")
        )
    return Variable(name, quantity, incidence, section)


@cache
def _optional(stage: Stage[Any]) -> Stage[Any]:
    return Stage(f"any_{stage.name}", stage.title, lambda result: result, (Maybe(stage),))


_NO_SECTION = Stage("no_section", "Choosing attributes", lambda: None)
_ANY_RAY_IMPEDANCE, _ANY_ELASTIC = _optional(RAY_IMPEDANCE), _optional(ELASTIC)
_SOURCES = {
    **dict.fromkeys(ROCK_ATTRIBUTES, _ANY_ELASTIC),
    "AI": _ANY_RAY_IMPEDANCE,
    "RI": _ANY_RAY_IMPEDANCE,
    "EI": _optional(ELASTIC_IMPEDANCE),
    "CRI": _optional(CONVERTED_IMPEDANCE),
}
INCIDENCE = Stage(
    "incidence",
    "Choosing p",
    _incidence,
    (WELLS, Maybe(PP_PROFILES), NU, IncidenceSettings, ConvertedImpedanceSettings),
)


def variable_stage(
    key: str,
    name: Callable[[Request], str],
    inverted: Callable[[Request], bool] = lambda request: True,
    origins: Mapping[str, Stage[Any]] | None = None,
) -> Stage[Variable]:
    """Runs only the inversion that the named attribute comes from, and none unless `inverted`.

    `origins` gives names another stage to come from: a like inversion, or one whose result is a section.
    """
    sources = {**_SOURCES, **{extra: _optional(stage) for extra, stage in (origins or {}).items()}}
    source = Choose(
        lambda request: sources.get(name(request), _NO_SECTION) if inverted(request) else _NO_SECTION,
        (*dict.fromkeys(sources.values()), _NO_SECTION),
    )
    return Stage(key, "Working out attributes", _variable, (Read(name), source, INCIDENCE, WELLS))


CROSSPLOT_X = variable_stage("crossplot_x", lambda request: request.project.get(CrossplotSettings).x)
CROSSPLOT_Y = variable_stage("crossplot_y", lambda request: request.project.get(CrossplotSettings).y or "RI")


def _section_stage(key: str, name: str) -> Stage[Section]:
    return Stage(key, name, lambda result: _elastic_section(name, result), (PRESTACK_ELASTIC,))


def _at_well(section: Section, logs: UpscaledLogs) -> tuple[Floats, ...]:
    return (rock_attribute(section.name, Medium.of(logs)),)


_POISSON_RATIO = _section_stage("poisson_ratio", "Poisson's ratio")
_LAMBDA_RHO = _section_stage("lambda_rho", "λρ")
_MU_RHO = _section_stage("mu_rho", "μρ")
_LAMBDA_MU = _section_stage("lambda_mu", "λ/μ")

LAYERS = tuple(
    Layer(stage.name, stage.title, "Elastic", stage, lambda section: (section,), _at_well)
    for stage in (_POISSON_RATIO, _LAMBDA_RHO, _MU_RHO, _LAMBDA_MU)
)
