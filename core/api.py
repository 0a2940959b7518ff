"""The public Python API, together with `raylith.core.data` and `raylith.core.errors`.

These names keep their meaning in later versions. All other modules are internal. See docs/python.md.
"""

from .data.survey import SeismicSource
from .faults.sticks import NamedFault, Stick
from .graph.cache import Cache
from .graph.evaluation import Evaluation
from .horizons.attributes import Statistic, interval_statistic, value_along, window_statistic
from .horizons.snapping import Event
from .horizons.tracking import TrackingLimits, track
from .inversion.joint_estimate import invert_jointly
from .inversion.result import Method as ElasticMethod
from .io.exports import write_csv, write_horizon, write_wavelet
from .io.inspection import inspect as inspect_file
from .io.logs import read_logs, write_las
from .io.notes import Notes
from .io.segy import open_line, write_line, write_section
from .io.tables import read_checkshots, read_wavelet
from .lithology.classifier import Method as FaciesMethod
from .methods.background.settings import BackgroundSettings
from .methods.background.stages import BACKGROUND, FOUND_FAULTS
from .methods.bodies.settings import BodySettings
from .methods.bodies.stages import BODY_RUN
from .methods.conditioning.gathers import PP_GATHERS, PS_GATHERS
from .methods.conditioning.settings import ConditioningSettings
from .methods.corrections.settings import CorrectionSettings
from .methods.faults.settings import FaultSettings
from .methods.faults.stages import FAULTS, export_faults, import_faults
from .methods.horizons.exports import export_horizon
from .methods.horizons.settings import HorizonSettings
from .methods.horizons.stages import HORIZONS
from .methods.impedance.converted import CONVERTED_IMPEDANCE
from .methods.impedance.ray import RAY_IMPEDANCE
from .methods.inversion.elastic import ELASTIC
from .methods.inversion.settings import ElasticSettings, ImpedanceSettings, Modes
from .methods.lithology.crossplot_settings import Polygon, SelectionSettings
from .methods.lithology.facies import FACIES
from .methods.lithology.predicted_log import LOG_FIT, PREDICTED_LOG
from .methods.lithology.settings import FaciesLogSettings, FaciesSettings, PredictedLogSettings
from .methods.lithology.training import TRAINED as CLASSIFIER
from .methods.maps.overlays import export_map
from .methods.maps.stages import OverZone, map_stage
from .methods.pinning.stages import pin
from .methods.profiles.settings import ProfileSettings
from .methods.profiles.stages import PP_PROFILES, PP_STACK, PS_STACK
from .methods.reflectivity.settings import ReflectivitySettings
from .methods.reflectivity.stages import REFLECTIVITY
from .methods.registration.converted import PS_PROFILES, PS_TIES
from .methods.registration.settings import MatchSettings, RegistrationSettings
from .methods.registration.warp import REGISTRATION
from .methods.rock_physics.response import WEDGE
from .methods.rock_physics.settings import PoreFluid, Scenario, ScenarioSettings
from .methods.rock_physics.stages import SCENARIOS
from .methods.survey.settings import ArbitraryLine, ArbitraryLineSettings, LineSettings
from .methods.target.settings import PaySettings, TargetSettings
from .methods.target.stages import TARGET_RUN
from .methods.ties.exports import export_logs, export_tie, export_time_depth
from .methods.ties.settings import PsTieSettings, PsWaveletSettings, TieSettings, WaveletSettings
from .methods.ties.stages import PP_TIES
from .methods.ties.well_traces import PLACED_WELLS
from .methods.tuning.curves import score_curve
from .methods.tuning.scores import Figure, score
from .methods.weighted_stacks.settings import WeightedStackSettings
from .methods.weighted_stacks.stages import WEIGHTED_STACKS
from .methods.wells.settings import LogSettings
from .methods.zones.settings import ZoneSettings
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
from .project.project import Project
from .project_files.demo import write_demo, write_synthetic
from .project_files.opening import open_project
from .project_files.project_file import read_project, save_project
from .project_files.survey_file import read_survey
from .registration.matches import MatchingPoint
from .reservoir.objects.bodies import Bodies
from .reservoir.objects.grid import FaciesWell
from .reservoir.objects.grid import Grid as BodyGrid
from .reservoir.objects.search import anneal, withhold
from .reservoir.objects.simulation import Model as BodyModel
from .reservoir.objects.simulation import frequencies as facies_frequencies
from .reservoir.objects.simulation import simulate as simulate_bodies
from .rock_physics.fluids import Fluid
from .rock_physics.fluids import brine as brine_properties
from .rock_physics.fluids import gas as gas_properties
from .rock_physics.fluids import mixed as mix_fluids
from .rock_physics.fluids import oil as oil_properties
from .rock_physics.gassmann import substitute
from .rock_physics.minerals import mixed_minerals as mix_minerals
from .runs.html_report import write_report
from .runs.report import Report
from .runs.run import run
from .runs.streaming.workers import Cluster
from .synthetic import Flaws, Recipe
from .synthetic import generate as generate_line
from .ties.edits import Pin
from .volume.grid import Direction
from .wavelets.choice import WaveletChoice, WaveletMethod
from .weighted_stacks.inversion import Method as StackMethod

__all__ = [
    "BACKGROUND",
    "BODY_RUN",
    "CLASSIFIER",
    "CONVERTED_IMPEDANCE",
    "ELASTIC",
    "FACIES",
    "FAULTS",
    "FOUND_FAULTS",
    "HORIZONS",
    "LOG_FIT",
    "PLACED_WELLS",
    "PP_GATHERS",
    "PP_PROFILES",
    "PP_STACK",
    "PP_TIES",
    "PREDICTED_LOG",
    "PS_GATHERS",
    "PS_PROFILES",
    "PS_STACK",
    "PS_TIES",
    "RAY_IMPEDANCE",
    "REFLECTIVITY",
    "REGISTRATION",
    "SCENARIOS",
    "TARGET_RUN",
    "WEDGE",
    "WEIGHTED_STACKS",
    "ArbitraryLine",
    "ArbitraryLineSettings",
    "BackgroundSettings",
    "Bodies",
    "BodyGrid",
    "BodyModel",
    "BodySettings",
    "Cache",
    "Cluster",
    "ConditioningSettings",
    "ConvertedForm",
    "CorrectionSettings",
    "Direction",
    "ElasticMethod",
    "ElasticSettings",
    "Evaluation",
    "Event",
    "FaciesLogSettings",
    "FaciesMethod",
    "FaciesSettings",
    "FaciesWell",
    "FaultSettings",
    "Figure",
    "Flaws",
    "Fluid",
    "HorizonSettings",
    "ImpedanceSettings",
    "LineSettings",
    "LogSettings",
    "MatchSettings",
    "MatchingPoint",
    "Medium",
    "Modes",
    "NamedFault",
    "Notes",
    "OverZone",
    "PaySettings",
    "Pin",
    "Polygon",
    "PoreFluid",
    "PredictedLogSettings",
    "ProfileSettings",
    "Project",
    "PsTieSettings",
    "PsWaveletSettings",
    "Recipe",
    "ReflectivitySettings",
    "RegistrationSettings",
    "Report",
    "Scenario",
    "ScenarioSettings",
    "SeismicSource",
    "SelectionSettings",
    "StackMethod",
    "Statistic",
    "Stick",
    "TargetSettings",
    "TieSettings",
    "TrackingLimits",
    "WaveletChoice",
    "WaveletMethod",
    "WaveletSettings",
    "WeightedStackSettings",
    "ZoneSettings",
    "acoustic_impedance",
    "aki_richards",
    "anneal",
    "brine_properties",
    "converted_ray_impedance",
    "elastic_impedance",
    "export_faults",
    "export_horizon",
    "export_logs",
    "export_map",
    "export_tie",
    "export_time_depth",
    "facies_frequencies",
    "fit_nu",
    "gardner_density",
    "gas_properties",
    "generate_line",
    "impedance_reflectivity",
    "import_faults",
    "inspect_file",
    "interval_statistic",
    "invert_jointly",
    "map_stage",
    "mix_fluids",
    "mix_minerals",
    "mudrock_s_velocity",
    "oil_properties",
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
    "score",
    "score_curve",
    "shear_elastic_impedance",
    "simulate_bodies",
    "substitute",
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
