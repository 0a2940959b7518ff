"""Standard deviation, resolution and condition number of the elastic result, whichever method made it."""

from dataclasses import dataclass

import numpy as np

from ...data import Quantity, Section
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...inversion.result import Elastic
from ...notices import Topic, serious
from ...quality.condition_number import condition_in_decibels
from .choice import is_two_step
from .elastic import ELASTIC
from .two_step import TWO_STEP_APPRAISAL, TwoStepAppraisal

_MOSTLY_PRIOR = 0.5
_CONDITION = Quantity("Condition number", "dB")


@dataclass(frozen=True, eq=False)
class Certainty:
    """Of one property. `resolution` runs from 0, all prior, to 1, all data; `typical` is its median."""

    name: str
    deviation: Section
    resolution: Section
    typical: float


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """`condition` is None for a stack, which has one unknown. `meaning` explains the method's resolution."""

    properties: tuple[Certainty, ...]
    condition: Section | None
    meaning: str

    @property
    def explanation(self) -> str:
        text = (
            "The standard deviation allows for noise and for the prior's spread, not for a wrong wavelet or "
            f"tie: check it at the wells. Resolution is {self.meaning}: near 0, the result only repeats "
            "the prior."
        )
        condition = " A high condition number says that some mix of the properties is poorly known."
        return text if self.condition is None else text + condition


def _certainty(deviation: Section, resolution: Section) -> Certainty:
    return Certainty(deviation.name, deviation, resolution, float(np.median(resolution.values)))


def _of_joint(result: Elastic) -> Uncertainty:
    errors, meaning = result.deviation, "the share of the prior's variance that the data removed"
    found = tuple(map(_certainty, (errors.p_impedance, errors.s_impedance), result.data_share))
    if not result.prestack:
        return Uncertainty(found[:1], None, meaning)
    values = condition_in_decibels(
        errors.p_impedance.values, errors.s_impedance.values, errors.correlation.values
    )
    return Uncertainty(found, result.model.section(values, "Ip and Is", _CONDITION), meaning)


def _of_two_step(result: Elastic, appraisal: TwoStepAppraisal) -> Uncertainty:
    deviations = {section.name: section for section in appraisal.deviation}
    found = tuple(_certainty(deviations[section.name], section) for section in appraisal.resolution)
    meaning = "the standard deviation with the prior over that without it"
    if not result.prestack:
        raise Unavailable("The two-step appraisal needs two or more ray parameters. Choose the joint method.")
    return Uncertainty(found, appraisal.condition, meaning)


def _publish(result: Uncertainty) -> Publication:
    warnings = tuple(
        serious(
            f"{each.name} comes mostly from the prior, not from the seismic: its resolution is "
            f"{each.typical:.2f} on a scale from 0 (all prior) to 1 (all data)."
        )
        for each in result.properties
        if each.typical < _MOSTLY_PRIOR
    )
    figures = {each.name.lower(): {"median_resolution": each.typical} for each in result.properties}
    condition = (
        {} if result.condition is None else {"median_condition_db": np.median(result.condition.values)}
    )
    return Publication({"inversion": figures | condition}, warnings, topic=Topic.INVERSION)


def _uncertainty(inputs: Inputs) -> Uncertainty:
    result = inputs.get(ELASTIC)
    return _of_two_step(result, inputs.get(TWO_STEP_APPRAISAL)) if is_two_step(inputs) else _of_joint(result)


UNCERTAINTY = Stage("uncertainty", "Appraising the inversion", _uncertainty, _publish)

LAYERS = (
    Layer(
        "condition_number",
        "Condition number",
        "QC",
        UNCERTAINTY,
        lambda result: () if result.condition is None else (result.condition,),
    ),
)
