"""The public Python API, together with `raylith.core.data` and `raylith.core.errors`.

These names keep their meaning in later versions. All other modules are internal. See docs/python.md.
"""

from .data.survey import SeismicSource
from .horizons.attributes import Statistic, interval_statistic, value_along, window_statistic
from .horizons.snapping import Event
from .horizons.tracking import TrackingLimits, track
from .io.exports import write_csv, write_horizon, write_wavelet
from .io.inspection import inspect as inspect_file
from .io.logs import read_logs, write_las
from .io.notes import Notes
from .io.segy import open_line, write_line, write_section
from .io.tables import read_checkshots, read_wavelet
from .physics.converted_impedance import ConvertedForm, converted_ray_impedance, shear_elastic_impedance
from .physics.impedance import (
    acoustic_impedance,
    elastic_impedance,
    fit_nu,
    impedance_reflectivity,
    ray_impedance,
)
from .physics.reflection import Medium, aki_richards, quadratic_pp, zoeppritz
from .physics.rock_relations import gardner_density, mudrock_s_velocity
from .physics.upscaling import upscale, well_reflectivity
from .reservoir.objects.bodies import Bodies
from .reservoir.objects.grid import FaciesWell
from .reservoir.objects.grid import Grid as BodyGrid
from .reservoir.objects.search import anneal, withhold
from .reservoir.objects.simulation import Model as BodyModel
from .reservoir.objects.simulation import frequencies as facies_frequencies
from .reservoir.objects.simulation import simulate as simulate_bodies
from .synthetic import Recipe
from .synthetic import generate as generate_line
from .volume.grid import Direction
from .workflow.cache import Cache
from .workflow.demo import write_demo, write_synthetic
from .workflow.evaluation import Evaluation
from .workflow.horizon_exports import export_horizon
from .workflow.html_report import write_report
from .workflow.opening import open_project
from .workflow.project import Project
from .workflow.project_file import read_project, save_project
from .workflow.report import Report
from .workflow.run import Cluster, run
from .workflow.stages.background import BACKGROUND, BackgroundSettings
from .workflow.stages.bodies import BODY_RUN
from .workflow.stages.body_settings import BodySettings
from .workflow.stages.conditioning import PP_GATHERS, PS_GATHERS
from .workflow.stages.conditioning_settings import ConditioningSettings
from .workflow.stages.converted import PS_PROFILES, PS_TIES, MatchingPoint, MatchSettings
from .workflow.stages.converted_impedance import CONVERTED_IMPEDANCE
from .workflow.stages.elastic import ELASTIC
from .workflow.stages.elastic_settings import ElasticSettings, Modes
from .workflow.stages.elastic_settings import Method as ElasticMethod
from .workflow.stages.facies import FACIES, FaciesSettings
from .workflow.stages.facies import Method as FaciesMethod
from .workflow.stages.horizons import HORIZONS, HorizonSettings
from .workflow.stages.impedance import RAY_IMPEDANCE, ImpedanceSettings
from .workflow.stages.pinned import pin
from .workflow.stages.profiles import PP_PROFILES, PP_STACK, PS_STACK, ProfileSettings
from .workflow.stages.reflectivity import REFLECTIVITY, ReflectivitySettings
from .workflow.stages.registration import REGISTRATION, RegistrationSettings
from .workflow.stages.sources import LineSettings
from .workflow.stages.target import TARGET_RUN
from .workflow.stages.target_settings import PaySettings, TargetSettings
from .workflow.stages.tie_settings import (
    Pin,
    PsTieSettings,
    PsWaveletSettings,
    TieSettings,
    WaveletChoice,
    WaveletMethod,
    WaveletSettings,
)
from .workflow.stages.ties import PP_TIES
from .workflow.stages.weighted_stacks import WEIGHTED_STACKS, WeightedStackSettings
from .workflow.stages.weighted_stacks import Method as StackMethod
from .workflow.stages.well_traces import PLACED_WELLS
from .workflow.stages.wells import LogSettings
from .workflow.survey_file import read_survey
from .workflow.tie_files import export_logs, export_tie, export_time_depth

__all__ = [
    "BACKGROUND",
    "BODY_RUN",
    "CONVERTED_IMPEDANCE",
    "ELASTIC",
    "FACIES",
    "HORIZONS",
    "PLACED_WELLS",
    "PP_GATHERS",
    "PP_PROFILES",
    "PP_STACK",
    "PP_TIES",
    "PS_GATHERS",
    "PS_PROFILES",
    "PS_STACK",
    "PS_TIES",
    "RAY_IMPEDANCE",
    "REFLECTIVITY",
    "REGISTRATION",
    "TARGET_RUN",
    "WEIGHTED_STACKS",
    "BackgroundSettings",
    "Bodies",
    "BodyGrid",
    "BodyModel",
    "BodySettings",
    "Cache",
    "Cluster",
    "ConditioningSettings",
    "ConvertedForm",
    "Direction",
    "ElasticMethod",
    "ElasticSettings",
    "Evaluation",
    "Event",
    "FaciesMethod",
    "FaciesSettings",
    "FaciesWell",
    "HorizonSettings",
    "ImpedanceSettings",
    "LineSettings",
    "LogSettings",
    "MatchSettings",
    "MatchingPoint",
    "Medium",
    "Modes",
    "Notes",
    "PaySettings",
    "Pin",
    "ProfileSettings",
    "Project",
    "PsTieSettings",
    "PsWaveletSettings",
    "Recipe",
    "ReflectivitySettings",
    "RegistrationSettings",
    "Report",
    "SeismicSource",
    "StackMethod",
    "Statistic",
    "TargetSettings",
    "TieSettings",
    "TrackingLimits",
    "WaveletChoice",
    "WaveletMethod",
    "WaveletSettings",
    "WeightedStackSettings",
    "acoustic_impedance",
    "aki_richards",
    "anneal",
    "converted_ray_impedance",
    "elastic_impedance",
    "export_horizon",
    "export_logs",
    "export_tie",
    "export_time_depth",
    "facies_frequencies",
    "fit_nu",
    "gardner_density",
    "generate_line",
    "impedance_reflectivity",
    "inspect_file",
    "interval_statistic",
    "mudrock_s_velocity",
    "open_line",
    "open_project",
    "pin",
    "quadratic_pp",
    "ray_impedance",
    "read_checkshots",
    "read_logs",
    "read_project",
    "read_survey",
    "read_wavelet",
    "run",
    "save_project",
    "shear_elastic_impedance",
    "simulate_bodies",
    "track",
    "upscale",
    "value_along",
    "well_reflectivity",
    "window_statistic",
    "withhold",
    "write_csv",
    "write_demo",
    "write_horizon",
    "write_las",
    "write_line",
    "write_report",
    "write_section",
    "write_synthetic",
    "write_wavelet",
    "zoeppritz",
]
