"""Elastic properties from the ray impedances, as Lu published it, and how well they are determined."""

from dataclasses import dataclass

import numpy as np

from ...data import ElasticModel, Quantity, Section
from ...data.units import RELATIVE_ERROR
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage, as_it_is
from ...inversion.elastic import Appraisal, ElasticProblem, appraise, invert_elastic
from ..background.stages import BACKGROUND
from ..impedance.ray import PROFILE_RAY_IMPEDANCE
from .choice import is_two_step
from .settings import ElasticSettings


@dataclass(frozen=True, eq=False)
class TwoStep:
    """`model` covers the window."""

    model: ElasticModel
    problem: ElasticProblem


def _two_step(inputs: Inputs) -> TwoStep:
    impedance, background = inputs.get(PROFILE_RAY_IMPEDANCE), inputs.in_scope(inputs.get(BACKGROUND))
    settings = inputs.settings(ElasticSettings)
    first, start = impedance.sections[0], background.model
    inside = start.axis.between(first.axis.start, first.axis.end)
    logs = (start.p_velocity, start.s_velocity, start.density)
    problem = ElasticProblem(
        np.log(np.stack([section.values for section in impedance.sections])),
        np.stack(
            [
                section.live * np.float32(noise**-2)
                for section, noise in zip(impedance.sections, impedance.noise, strict=True)
            ]
        ),
        np.array(impedance.ray_parameters),
        impedance.nu,
        np.log(np.stack([log[:, inside] for log in logs]).astype(np.float32)),
        background.covariance,
        settings.prior_weight,
        settings.two_parameters,
    )
    p_velocity, s_velocity, density = np.exp(invert_elastic(problem).astype(np.float32))
    return TwoStep(ElasticModel(p_velocity, s_velocity, density, first.axis, first.geometry), problem)


@dataclass(frozen=True, eq=False)
class TwoStepAppraisal:
    """Sections named for the property that they describe."""

    deviation: tuple[Section, ...]
    resolution: tuple[Section, ...]
    condition: Section


def _appraise(inputs: Inputs) -> TwoStepAppraisal:
    result = inputs.get(TWO_STEP)
    model = result.model
    found: Appraisal = appraise(result.problem, np.log([model.p_velocity, model.s_velocity, model.density]))
    names = ("Vp", "Vs", "Density", "Ip", "Is")
    unknowns = names[3:] if result.problem.two_parameters else names[:3]
    deviation = [
        model.section(v, name, RELATIVE_ERROR) for name, v in zip(names, found.deviation, strict=True)
    ]
    resolution = [
        model.section(values, name, Quantity("Resolution", "0 prior, 1 data"))
        for name, values in zip(unknowns, found.resolution, strict=True)
    ]
    condition = model.section(20 * np.log10(found.condition), "Condition number", Quantity("Condition", "dB"))
    return TwoStepAppraisal((*deviation[3:], *deviation[:3]), tuple(resolution), condition)


def _report(inputs: Inputs) -> Publication:
    if not is_two_step(inputs):
        return Publication()
    result = inputs.get(TWO_STEP_APPRAISAL)
    figures = {
        "median_resolution": {s.name.lower(): float(np.median(s.values)) for s in result.resolution},
        "median_condition_db": float(np.median(result.condition.values)),
    }
    return Publication({"two_step": figures})


TWO_STEP = Stage("two_step", "Elastic properties", _two_step)
TWO_STEP_APPRAISAL = Stage("two_step_appraisal", "Appraising the inversion", _appraise)
_REPORT = Stage("two_step_report", "Appraising the inversion", _report, as_it_is)

LAYERS = (
    Layer(
        "two_step_deviation", "Two-step standard deviation", "QC", TWO_STEP_APPRAISAL, lambda a: a.deviation
    ),
    Layer("resolution", "Two-step resolution", "QC", TWO_STEP_APPRAISAL, lambda a: a.resolution),
    Layer("condition", "Two-step condition number", "QC", TWO_STEP_APPRAISAL, lambda a: (a.condition,)),
)
