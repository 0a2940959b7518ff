"""The best estimate of the elastic properties: what ip.sgy and is.sgy hold."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...data import ElasticModel, Floats, Quantity, Section, UpscaledLogs
from ...data.units import DENSITY, IMPEDANCE, RELATIVE_ERROR, VELOCITY
from ...errors import Unavailable
from ...inversion.elastic import appraise
from ..graph import Layer, Publication, Stage
from .two_step import TWO_STEP, TwoStep


@dataclass(frozen=True, eq=False)
class Deviation:
    """Standard deviations of ln Ip and ln Is, and the correlation of the two errors."""

    p_impedance: Section
    s_impedance: Section
    correlation: Section


@dataclass(frozen=True, eq=False)
class Elastic:
    """`model` covers the window. Without `prestack` data only its P impedance is measured."""

    model: ElasticModel
    prestack: bool
    prior_weight: float
    deviation: Deviation


def _elastic(result: TwoStep) -> Elastic:
    model, problem = result.model, result.problem
    middle = model.take(np.array([len(model.geometry) // 2]))
    typical = replace(problem, precision=problem.precision.mean(axis=1, keepdims=True))
    found = appraise(typical, np.log([middle.p_velocity, middle.s_velocity, middle.density])).deviation
    p_error, s_error = (np.broadcast_to(values, model.density.shape) for values in found[3:])
    deviation = Deviation(
        model.section(p_error, "Ip", RELATIVE_ERROR),
        model.section(s_error, "Is", RELATIVE_ERROR),
        model.section(np.zeros_like(p_error), "Correlation", Quantity("Correlation")),
    )
    return Elastic(model, len(problem.ray_parameters) > 1, problem.prior_weight, deviation)


def _require_prestack(result: Elastic) -> Elastic:
    if not result.prestack:
        raise Unavailable(
            "One stack measures P impedance only. Shear properties and density need gathers, "
            "or two or more angle stacks."
        )
    return result


def _p_impedance(result: Elastic) -> Section:
    return result.model.section(result.model.p_impedance, "Ip", IMPEDANCE)


def _publish(result: Elastic) -> Publication:
    return Publication(
        {"parameters": {"elastic_prior": result.prior_weight}}, files={"ip": _p_impedance(result)}
    )


def _publish_shear(result: Elastic) -> Publication:
    return Publication(files={"is": result.model.section(result.model.s_impedance, "Is", IMPEDANCE)})


ELASTIC = Stage("elastic", "Elastic properties", _elastic, (TWO_STEP,), _publish, outputs=("ip",))
PRESTACK_ELASTIC = Stage(
    "prestack_elastic", "Elastic properties", _require_prestack, (ELASTIC,), _publish_shear, outputs=("is",)
)


def _layer(
    key: str,
    title: str,
    quantity: Quantity,
    pick: Callable[[ElasticModel | UpscaledLogs], Floats],
    stage: Stage[Elastic] = PRESTACK_ELASTIC,
) -> Layer[Elastic]:
    def sections(result: Elastic) -> tuple[Section, ...]:
        return (result.model.section(pick(result.model), title, quantity),)

    return Layer(key, title, "Elastic", stage, sections, lambda _, logs: (pick(logs),))


LAYERS = (
    _layer("ip", "P impedance", IMPEDANCE, lambda rock: rock.p_velocity * rock.density, ELASTIC),
    _layer("is", "S impedance", IMPEDANCE, lambda rock: rock.s_velocity * rock.density),
    _layer("vp_vs", "Vp/Vs", Quantity("Vp/Vs"), lambda rock: rock.p_velocity / rock.s_velocity),
    _layer("vp", "P velocity", VELOCITY, lambda rock: rock.p_velocity),
    _layer("vs", "S velocity", VELOCITY, lambda rock: rock.s_velocity),
    _layer("density", "Density", DENSITY, lambda rock: rock.density),
)
