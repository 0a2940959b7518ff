"""Ray impedance: of the joint estimate, or from each profile's reflectivity as Lu published it."""

from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...impedance.ray import RayImpedance, invert_ray_impedance, ray_impedance_of, ray_parameter_suffix
from ...notices import Topic, serious
from ..background.stages import BACKGROUND
from ..inversion.choice import is_two_step
from ..inversion.joint import JOINT
from ..inversion.nu import NU
from ..profiles.stages import PP_PROFILES
from ..reflectivity.stages import REFLECTIVITY


def _profile_by_profile(inputs: Inputs) -> RayImpedance:
    ray_parameters, reflectivity = inputs.get(PP_PROFILES).ray_parameters, inputs.get(REFLECTIVITY)
    background = inputs.in_scope(inputs.maybe(BACKGROUND))
    return invert_ray_impedance(reflectivity, ray_parameters, background, inputs.get(NU))


def _ray_impedance(inputs: Inputs) -> RayImpedance:
    """Where the data allow no joint estimate, as with no well, each profile is inverted on its own."""
    if is_two_step(inputs) or (joint := inputs.maybe(JOINT)) is None:
        return inputs.get(PROFILE_RAY_IMPEDANCE)
    return ray_impedance_of(joint, inputs.in_scope(inputs.get(PP_PROFILES)), inputs.get(NU))


def _publish(result: RayImpedance) -> Publication:
    stem = "ri" if result.absolute else "relative_ri"
    files = {
        f"{stem}_{ray_parameter_suffix(ray_parameter)}": section
        for ray_parameter, section in zip(result.ray_parameters, result.sections, strict=True)
    }
    warnings = [
        f"{section.name} is near the critical angle in {share:.0%} of the window; RI is poor there."
        for section, share in zip(result.sections, result.near_critical, strict=True)
        if share >= 0.01
    ]
    if not result.absolute:
        warnings.append(
            serious("With no well on the line, impedance is relative: its level and trend are unknown.")
        )
    missing = {} if result.absolute else {"ri": "Absolute impedance needs a well on the line."}
    return Publication(
        {"parameters": {"nu": result.nu}}, tuple(warnings), files, missing, topic=Topic.PROFILES
    )


PROFILE_RAY_IMPEDANCE = Stage("profile_ray_impedance", "Ray impedance", _profile_by_profile)
"""Each profile inverted on its own, whichever method is chosen."""
RAY_IMPEDANCE = Stage("ray_impedance", "Ray impedance", _ray_impedance, _publish, outputs=("ri",))

LAYERS = (
    Layer(
        "ri",
        "Ray impedance",
        "RI, CRI and EI",
        RAY_IMPEDANCE,
        lambda result: result.sections,
        RayImpedance.logged,
        first_shown=-1,
    ),
)
