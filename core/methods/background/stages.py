"""The seismic's dip, the structure that it and the horizons give, and the low-frequency model."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...background.agreement import Beds
from ...background.band import choose_cutoff
from ...background.dip import Dip, estimate_dip
from ...background.guidance import guided_by
from ...background.model import ContinuedWells, build_background, continue_wells
from ...background.structure import Structure, seismic_structure
from ...data import Background, Domain, Fault, Geometry, Quantity, Scale, Section, TimedWell
from ...data.units import IMPEDANCE, MILLISECOND, TIME
from ...faults.sticks import sticks_on
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ..faults.settings import FaultSettings
from ..faults.stages import FAULTS
from ..horizons.stages import HORIZONS
from ..profiles.stages import PP_PROFILES
from ..survey.settings import LineSettings
from ..survey.volume import VOLUME, Fitted
from ..ties.stages import PP_TIES
from .agreement import HorizonCheck, publish_check
from .settings import BackgroundSettings
from .volume import SURVEY_STRUCTURE

_USUAL_COMPACTION = 0.5
_DIP = Quantity("Dip", "ms a trace", MILLISECOND, Scale.DIVERGING)
_CONTINUITY = Quantity("Continuity")


@dataclass(frozen=True, eq=False)
class Framework:
    """All that the low-frequency model needs besides wells."""

    structure: Structure
    dip: Dip
    geometry: Geometry
    cutoff: float
    compaction: float

    def background(self, wells: Sequence[TimedWell], continued: ContinuedWells | None = None) -> Background:
        """The model from these wells alone, as a blind test at another well needs it."""
        return build_background(
            wells, self.structure, self.dip, self.geometry, self.cutoff, self.compaction, continued
        )


@dataclass(frozen=True, eq=False)
class SeismicDip:
    """What the stack and the faults say of the structure, without horizons."""

    stack: Section
    dip: Dip
    structure: Structure
    beds: Beds


def _dip_field(inputs: Inputs) -> Dip:
    return estimate_dip(inputs.get(PP_PROFILES).stack, inputs.get(FAULTS))


def _seismic_dip(inputs: Inputs) -> SeismicDip:
    stack, picked, dip = inputs.get(PP_PROFILES).stack, inputs.get(FAULTS), inputs.get(DIP_FIELD)
    deleted = sticks_on(stack.geometry, inputs.fields(FaultSettings).deleted)
    structure = seismic_structure(stack, dip, picked, deleted)
    return SeismicDip(stack, dip, structure, Beds.of(stack, structure))


def _found_faults(inputs: Inputs) -> tuple[Fault, ...]:
    return tuple(fault for fault in inputs.get(DIP).structure.faults if fault.found)


def _check_horizons(inputs: Inputs) -> HorizonCheck:
    seismic, horizons = inputs.get(DIP), inputs.maybe(HORIZONS) or ()
    judged = tuple(seismic.beds.judge(each) for each in horizons if each.domain is Domain.PP_TIME)
    return HorizonCheck(judged, seismic.stack.geometry)


def _structure(inputs: Inputs) -> Structure:
    if inputs.maybe(VOLUME) is not None:
        profiles, at_wells = inputs.get(PP_PROFILES), inputs.fields(LineSettings).at_wells
        return inputs.get(SURVEY_STRUCTURE).on_line(profiles.geometry, profiles.axis, at_wells)
    seismic = inputs.get(DIP)
    agreements = (
        inputs.get(HORIZON_CHECK).agreements if inputs.fields(BackgroundSettings).use_horizons else ()
    )
    return guided_by(seismic.structure, agreements, seismic.dip.continuity, seismic.beds.period)


def _framework(inputs: Inputs) -> Framework:
    dip, structure, settings = inputs.get(DIP_FIELD), inputs.get(STRUCTURE), inputs.fields(BackgroundSettings)
    cutoff = settings.cutoff or inputs.get(SEISMIC_CUTOFF)
    compaction = _USUAL_COMPACTION if (share := settings.compaction) is None else share
    return Framework(structure, dip, inputs.get(PP_PROFILES).geometry, cutoff, compaction)


def _continue_wells(inputs: Inputs) -> ContinuedWells:
    framework = inputs.get(FRAMEWORK)
    return continue_wells(inputs.get(PP_TIES).wells, framework.structure, framework.cutoff)


def _background(inputs: Inputs) -> Background:
    framework, calibration = inputs.get(FRAMEWORK), inputs.get(PP_TIES)
    return framework.background(calibration.wells, inputs.maybe(_CONTINUED_WELLS))


def _publish(background: Background) -> Publication:
    return Publication({"parameters": {"background_cutoff_hz": background.cutoff}})


def _p_impedance(background: Background) -> tuple[Section, ...]:
    return (background.model.section(background.model.p_impedance, "Background Ip", IMPEDANCE),)


def _s_impedance(background: Background) -> tuple[Section, ...]:
    return (background.model.section(background.model.s_impedance, "Background Is", IMPEDANCE),)


def _dip(seismic: SeismicDip) -> tuple[Section, ...]:
    return (seismic.stack.derived(seismic.dip.slope * seismic.stack.axis.step, "Dip", _DIP),)


def _continuity(seismic: SeismicDip) -> tuple[Section, ...]:
    return (seismic.stack.derived(seismic.dip.continuity, "Continuity", _CONTINUITY),)


def _age(framework: Framework) -> tuple[Section, ...]:
    structure = framework.structure
    return (Section(structure.age, structure.axis, framework.geometry, "Relative geological time", TIME),)


DIP_FIELD = Stage("dip_field", "Measuring dip", _dip_field)
"""All that a line of a volume run needs of `DIP`, since its structure is the survey's."""
DIP = Stage("dip", "Following the beds", _seismic_dip)
FOUND_FAULTS = Stage("found_faults", "Finding faults", _found_faults)
"""Those that the seismic shows, and that were neither picked nor deleted."""
HORIZON_CHECK = Stage("horizon_check", "Checking the horizons", _check_horizons, publish_check)
SEISMIC_CUTOFF = Fitted(
    "seismic_cutoff", "Choosing the cut-off", lambda inputs: choose_cutoff(inputs.get(PP_PROFILES).stack)
)
"""Hz, where the seismic's band starts."""
STRUCTURE = Stage("structure", "Following the structure", _structure)
FRAMEWORK = Stage("framework", "Choosing the cut-off", _framework)
_CONTINUED_WELLS = Fitted("continued_wells", "Building the background model", _continue_wells)
BACKGROUND = Stage("background", "Building the background model", _background, _publish)

LAYERS = (
    Layer("dip", "Dip", "Structure", DIP, _dip),
    Layer("continuity", "Continuity", "Structure", DIP, _continuity),
    Layer("geological_time", "Relative geological time", "Structure", FRAMEWORK, _age),
    Layer("background_ip", "Background Ip", "Background", BACKGROUND, _p_impedance),
    Layer("background_is", "Background Is", "Background", BACKGROUND, _s_impedance),
)
