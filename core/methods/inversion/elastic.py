"""The best estimate of the elastic properties: what ip.sgy and is.sgy hold."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...data import ElasticModel, Floats, Mode, Quantity, Scale, Section, UpscaledLogs
from ...data.units import DENSITY, IMPEDANCE, PERCENT, RELATIVE_ERROR, VELOCITY
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...inversion.elastic import trace_errors
from ...inversion.result import Deviation, Elastic, Method
from ...notices import Topic, serious
from ..background.stages import BACKGROUND
from ..registration.converted import PS_STATIONARY
from ..ties.stages import PP_STATIONARY
from .choice import is_two_step
from .joint import JOINT, JOINT_FIRST, JOINT_FIT
from .two_step import TWO_STEP, TwoStep

_CORRELATION = Quantity("Correlation", scale=Scale.DIVERGING)
_DATA_SHARE = Quantity("Share from the data", "%", PERCENT)


@dataclass(frozen=True, eq=False)
class ModelledProfiles:
    """What the result predicts, on each profile's own axis; weight 0 where nothing was inverted.

    A mode that the joint inversion leaves out has no profiles.
    """

    pp: tuple[Section, ...]
    ps: tuple[Section, ...]


def _deviation(model: ElasticModel, errors: Floats) -> Deviation:
    return Deviation(
        model.section(errors[0], "Ip", RELATIVE_ERROR),
        model.section(errors[1], "Is", RELATIVE_ERROR),
        model.section(errors[2], "Correlation of the Ip and Is errors", _CORRELATION),
    )


def _of_two_step(result: TwoStep) -> Elastic:
    model, problem = result.model, result.problem
    errors = np.broadcast_to(trace_errors(problem)[:, None], (3, *model.density.shape))
    return Elastic(model, len(problem.ray_parameters) > 1, problem.prior_weight, _deviation(model, errors))


def _of_joint(inputs: Inputs) -> Elastic:
    result = inputs.get(JOINT)
    model, spread, problem = result.model, result.spread, result.solution.problem
    return Elastic(
        model,
        prestack=Mode.PS in result.modes or len(problem.observed[0].ray_parameters) > 1,
        prior_weight=result.weights.prior,
        deviation=_deviation(model, spread),
        method=Method.JOINT,
        modes=result.modes,
        data_share=(model.section(spread[3], "Ip", _DATA_SHARE), model.section(spread[4], "Is", _DATA_SHARE)),
        convergence=tuple(result.solution.history.mean(axis=1).tolist()),
        compaction=problem.compaction,
    )


def _elastic(inputs: Inputs) -> Elastic:
    return _of_two_step(inputs.get(TWO_STEP)) if is_two_step(inputs) else inputs.get(_JOINT_ELASTIC)


def _compaction(inputs: Inputs) -> float:
    return (inputs.get(BACKGROUND) if is_two_step(inputs) else inputs.get(JOINT_FIT)).compaction


def _modelled(inputs: Inputs) -> ModelledProfiles:
    problem = inputs.get(JOINT_FIRST).problem
    if is_two_step(inputs):
        departure = problem.departure_of(inputs.get(TWO_STEP).model)
    else:
        departure = inputs.get(JOINT).solution.departure
    found: dict[Mode, tuple[Section, ...]] = {Mode.PP: (), Mode.PS: ()}
    for observed, (values, used) in zip(problem.observed, problem.profiles(departure), strict=True):
        recorded = inputs.in_scope(inputs.get(PP_STATIONARY if observed.mode is Mode.PP else PS_STATIONARY))
        found[observed.mode] = tuple(
            replace(profile.section, values=modelled, weight=weight)
            for profile, modelled, weight in zip(recorded.profiles, values, used, strict=True)
        )
    return ModelledProfiles(found[Mode.PP], found[Mode.PS])


def _require_prestack(inputs: Inputs) -> Elastic:
    result = inputs.get(ELASTIC)
    if not result.prestack:
        raise Unavailable(
            "One stack measures P impedance only. Shear properties and density need gathers, "
            "or two or more angle stacks."
        )
    return result


def _typical_error(result: Elastic, index: int) -> dict[str, float]:
    error = (result.deviation.p_impedance, result.deviation.s_impedance)[index]
    figures = {"mean_deviation_percent": float(error.values.mean()) / PERCENT}
    if result.data_share:
        figures["mean_data_share"] = float(result.data_share[index].values.mean())
    return figures


def _publish(result: Elastic) -> Publication:
    parameters: dict[str, object] = {
        "elastic_prior": result.prior_weight,
        "method": result.method.value,
        "modes": [mode.value for mode in result.modes],
    }
    if result.compaction is not None:
        parameters["compaction_share"] = result.compaction
    inversion = {"ip": _typical_error(result, 0), "convergence": result.convergence}
    files = {
        "ip": result.model.section(result.model.p_impedance, "Ip", IMPEDANCE),
        "ip_std": result.deviation.p_impedance,
    }
    warnings = []
    if Mode.PP not in result.modes:
        warnings.append(serious("PS alone does not measure Ip: it follows the wells' trend."))
    if result.method is Method.TWO_STEP:
        warnings.append(
            "The two-step standard deviations hold seismic noise only, and are too narrow for intervals."
        )
    return Publication(
        {"parameters": parameters, "inversion": inversion}, tuple(warnings), files, topic=Topic.INVERSION
    )


def _publish_shear(result: Elastic) -> Publication:
    files = {
        "is": result.model.section(result.model.s_impedance, "Is", IMPEDANCE),
        "is_std": result.deviation.s_impedance,
    }
    return Publication({"inversion": {"is": _typical_error(result, 1)}}, files=files)


_JOINT_ELASTIC = Stage("joint_elastic", "Elastic properties", _of_joint)
ELASTIC = Stage("elastic", "Elastic properties", _elastic, _publish, outputs=("ip", "ip_std"))
PRESTACK_ELASTIC = Stage(
    "prestack_elastic", "Elastic properties", _require_prestack, _publish_shear, ("is", "is_std")
)
COMPACTION = Stage("compaction", "Choosing the compaction share", _compaction)
MODELLED_PROFILES = Stage("modelled_profiles", "Modelling the profiles", _modelled)


def _layer(
    key: str,
    title: str,
    quantity: Quantity,
    pick: Callable[[ElasticModel | UpscaledLogs], Floats],
    stage: Stage[Elastic] = PRESTACK_ELASTIC,
) -> Layer[Elastic]:
    def sections(result: Elastic) -> tuple[Section, ...]:
        return (result.model.section(pick(result.model), title, quantity),)

    return Layer(key, title, "Ip, Is and Vp/Vs", stage, sections, lambda _, logs: (pick(logs),))


def _deviations(result: Elastic) -> tuple[Section, ...]:
    return (result.deviation.p_impedance, result.deviation.s_impedance)[: 1 + result.prestack]


def _data_shares(result: Elastic) -> tuple[Section, ...]:
    return result.data_share[: 1 + result.prestack]


LAYERS = (
    _layer("ip", "P impedance", IMPEDANCE, lambda rock: rock.p_velocity * rock.density, ELASTIC),
    _layer("is", "S impedance", IMPEDANCE, lambda rock: rock.s_velocity * rock.density),
    _layer("vp_vs", "Vp/Vs", Quantity("Vp/Vs"), lambda rock: rock.p_velocity / rock.s_velocity),
    _layer("vp", "P velocity", VELOCITY, lambda rock: rock.p_velocity),
    _layer("vs", "S velocity", VELOCITY, lambda rock: rock.s_velocity),
    _layer("density", "Density", DENSITY, lambda rock: rock.density),
    Layer("deviation", "Standard deviation", "QC", ELASTIC, _deviations),
    Layer("data_share", "Share from the data", "QC", _JOINT_ELASTIC, _data_shares),
)
