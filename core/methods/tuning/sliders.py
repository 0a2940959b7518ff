"""The sliders that are tuned by their scores, and the data on which each has nothing to do."""

from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...parameters import Field, fields_of
from ..background.stages import BACKGROUND
from ..inversion.choice import is_two_step
from ..inversion.settings import ElasticSettings, ImpedanceSettings
from ..lithology.crossplot_settings import CrossplotSettings
from ..profiles.stages import PP_PROFILES
from ..reflectivity.settings import ReflectivitySettings
from ..registration.settings import RegistrationSettings
from ..wells.stages import WELLS

NU = fields_of(ImpedanceSettings)["nu"]
CAUCHY_SCALE = fields_of(ReflectivitySettings)["cauchy_scale"]
PREWHITENING = fields_of(ReflectivitySettings)["prewhitening"]
PRIOR_WEIGHT = fields_of(ElasticSettings)["prior_weight"]
WARP_SMOOTHNESS = fields_of(RegistrationSettings)["smoothness"]
SLIDERS = (CAUCHY_SCALE, PREWHITENING, NU, PRIOR_WEIGHT, WARP_SMOOTHNESS)


def _idle_sliders(inputs: Inputs) -> dict[Field, str]:
    profiles, idle = inputs.maybe(PP_PROFILES), {}
    if not inputs.read(lambda project: project.survey.has_ps):
        idle[WARP_SMOOTHNESS] = "There is no PS seismic to register."
    if profiles is None:
        idle |= dict.fromkeys((CAUCHY_SCALE, PREWHITENING, PRIOR_WEIGHT), "There is no seismic to invert.")
    else:
        relative, axes = inputs.maybe(BACKGROUND) is None, inputs.fields(CrossplotSettings)
        if relative:
            idle[PRIOR_WEIGHT] = "A background needs a well on the line."
        if (relative or is_two_step(inputs)) and not inputs.fields(ReflectivitySettings).iterations:
            idle[CAUCHY_SCALE] = "It needs a Cauchy iteration or more."
        # The crossplot takes RI and CRI from the logs even where the seismic has no angles.
        if profiles.ray_parameters == (0,) and not {axes.x, axes.y, axes.colour} & {"RI", "CRI"}:
            idle[NU] = "On a stack, RI is Ip whatever ν is."
    if not inputs.get(WELLS):
        idle[NU] = "It acts on logs, and there is no well."
    return idle


IDLE_SLIDERS = Stage("idle_sliders", "Looking at the data", _idle_sliders)
"""Those that can do nothing useful on these data, each with the reason."""
