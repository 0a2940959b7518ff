"""Angle stacks and elastic impedance through the same inversion as ray impedance, for comparison."""

from ...graph.inputs import Inputs
from ...graph.stage import Layer, Stage
from ...impedance.elastic import ElasticImpedance, invert_elastic_impedance
from ...inversion.profile_reflectivity import estimate_statistics, least_squares
from ...wavelets.variation import without_variation
from ..background.stages import BACKGROUND
from ..corrections.lateral import corrected
from ..profiles.stages import PP_FLATTENING, PP_PROFILES, PP_RAYS, angle_profiles, profile_sections
from ..reflectivity.settings import ReflectivitySettings
from ..reflectivity.stages import sharpen
from ..survey.volume import Fitted
from ..ties.stages import PP_TIE_STAGES, PP_TIES


def _elastic_impedance(inputs: Inputs) -> ElasticImpedance:
    profiles, statistics = inputs.get(_ANGLE_PROFILES), inputs.get(_STATISTICS)
    background, settings = inputs.get(BACKGROUND), inputs.settings(ReflectivitySettings)
    reflectivity = sharpen(profiles, least_squares(profiles, statistics, settings.prewhitening), settings)
    return invert_elastic_impedance(reflectivity, profiles.angles, background)


_ANGLE_PROFILES = Stage(
    "angle_profiles",
    "Building angle stacks",
    lambda inputs: without_variation(
        corrected(
            inputs,
            angle_profiles(inputs.get(PP_FLATTENING.gathers), inputs.get(PP_RAYS), inputs.get(PP_PROFILES)),
        ),
        inputs.maybe(PP_TIE_STAGES.variation),
    ),
)
_STATISTICS = Fitted(
    "angle_statistics",
    "Estimating noise and λ",
    lambda inputs: estimate_statistics(profiles=inputs.get(_ANGLE_PROFILES), calibration=inputs.get(PP_TIES)),
)
ELASTIC_IMPEDANCE = Stage("elastic_impedance", "Elastic impedance", _elastic_impedance)

LAYERS = (
    Layer("angle_stacks", "PP angle stack", "Seismic", _ANGLE_PROFILES, profile_sections),
    Layer(
        "ei",
        "Elastic impedance",
        "RI, CRI and EI",
        ELASTIC_IMPEDANCE,
        lambda result: result.sections,
        ElasticImpedance.logged,
        first_shown=-1,
    ),
)
