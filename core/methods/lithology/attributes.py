"""Attributes by name, each for the logs and, where the inversion gives it, as a section."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Floats, Quantity, Section
from ...data.units import TIME
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Stage
from ...impedance.converted import ConvertedImpedance
from ...impedance.elastic import ElasticImpedance
from ...impedance.ray import RayImpedance
from ...inversion.result import Elastic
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
from ..impedance.converted import CONVERTED_IMPEDANCE
from ..impedance.elastic import ELASTIC_IMPEDANCE
from ..impedance.ray import RAY_IMPEDANCE
from ..impedance.settings import ConvertedImpedanceSettings
from ..inversion.elastic import ELASTIC, PRESTACK_ELASTIC
from ..inversion.nu import NU
from ..profiles.stages import PP_PROFILES, WINDOW_VELOCITY
from ..survey.volume import Fitted
from ..wells.stages import WELLS
from .settings import LARGEST_ANGLE, IncidenceSettings

__all__ = [
    "ATTRIBUTES",
    "DEPTH",
    "INCIDENCE",
    "PP_TIME",
    "ROCK_ATTRIBUTES",
    "Incidence",
    "Variable",
    "common_sections",
    "quantity_of",
    "variable_named",
]

PP_TIME, DEPTH = "PP time", "Measured depth"
_USUAL_ANGLE = math.radians(30)

_ROCK_WITHOUT_WELLS = Medium(3000.0, 1500.0, 2300.0)


def _incidence(inputs: Inputs) -> Incidence:
    wells, profiles = inputs.get(WELLS), inputs.maybe(PP_PROFILES)
    nu, settings = inputs.get(NU), inputs.settings(IncidenceSettings)
    converted = inputs.settings(ConvertedImpedanceSettings)
    logs = [np.array([well.p_velocity, well.s_velocity, well.density]) for well in wells]
    reference = mean_rock(Medium(*np.hstack(logs))) if logs else _ROCK_WITHOUT_WELLS
    offered = profiles.ray_parameters if profiles else ()
    ray_parameter, velocity = settings.ray_parameter, float(reference.p_velocity)
    if len(offered) > 1:
        ray_parameter = offered[-1 if ray_parameter is None else _nearest(offered, ray_parameter)]
    elif ray_parameter is None:
        ray_parameter = math.sin(_USUAL_ANGLE) / velocity
    angle = math.asin(min(ray_parameter * velocity, math.sin(LARGEST_ANGLE)))
    angle = angle if settings.angle is None else settings.angle
    return Incidence(
        ray_parameter, nu, angle, reference, converted.form, inputs.maybe(WINDOW_VELOCITY) or velocity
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
    return None, incidence


def variable_named(inputs: Inputs, name: str, origins: Mapping[str, Stage[Any]] | None = None) -> Variable:
    """Runs only the inversion that the attribute comes from. `origins` takes the place of the usual ones."""
    origin = (_ORIGINS if origins is None else origins).get(name)
    source = None if origin is None else inputs.maybe(origin)
    section, incidence = _inverted(name, source, inputs.get(INCIDENCE))
    if name in ATTRIBUTES:
        quantity = quantity_of(name, incidence)
    elif name in (PP_TIME, DEPTH):
        quantity = replace(TIME, name=name) if name == PP_TIME else Quantity(name, "m")
    else:
        mnemonic = name.removeprefix(CURVE_PREFIX)
        curve = next(filter(None, (well.source.logs.named(mnemonic) for well in inputs.get(WELLS))), None)
        quantity = Quantity(mnemonic, curve.unit if curve else "")
    if section is not None and name in ATTRIBUTES:
        quantity = (
            quantity
            if section.quantity.display_unit == quantity.display_unit
            else replace(section.quantity, name=f"Relative {quantity.name}")
        )
    return Variable(name, quantity, incidence, section)


def _layer(key: str, name: str) -> Layer[Elastic]:
    return Layer(
        key,
        name,
        "Ip, Is and Vp/Vs",
        PRESTACK_ELASTIC,
        lambda result: (_elastic_section(name, result),),
        lambda _, logs: (rock_attribute(name, Medium.of(logs)),),
    )


_ORIGINS: dict[str, Stage[Any]] = {
    **dict.fromkeys(ROCK_ATTRIBUTES, ELASTIC),
    "AI": RAY_IMPEDANCE,
    "RI": RAY_IMPEDANCE,
    "EI": ELASTIC_IMPEDANCE,
    "CRI": CONVERTED_IMPEDANCE,
}
INCIDENCE = Fitted(
    "incidence",
    "Choosing p",
    _incidence,
)

LAYERS = (
    _layer("poisson_ratio", "Poisson's ratio"),
    _layer("lambda_rho", "λρ"),
    _layer("mu_rho", "μρ"),
    _layer("lambda_mu", "λ/μ"),
)
