"""The seismic's dip, the structure that it and the horizons give, and the low-frequency model."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...background.band import choose_cutoff
from ...background.dip import Dip, estimate_dip
from ...background.model import build_background
from ...background.structure import Structure, guided_by, seismic_structure
from ...data import Background, Geometry, Horizon, ProfileSet, Quantity, Scale, Section, TimedWell
from ...data.units import IMPEDANCE, MILLISECOND, TIME
from ...graph.stage import Layer, Maybe, Publication, Stage, setting
from ..horizons.stages import HORIZONS
from ..profiles.stages import PP_PROFILES
from ..ties.stages import PP_TIES, Calibration
from .settings import BackgroundSettings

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

    def background(self, wells: Sequence[TimedWell]) -> Background:
        """The model from these wells alone, as a blind test at another well needs it."""
        return build_background(wells, self.structure, self.dip, self.geometry, self.cutoff, self.compaction)


@dataclass(frozen=True, eq=False)
class SeismicDip:
    """What the stack alone says of the structure. `cutoff` (Hz) is the estimate from its band."""

    stack: Section
    dip: Dip
    structure: Structure
    cutoff: float


def _seismic_dip(profiles: ProfileSet) -> SeismicDip:
    stack = profiles.stack
    dip = estimate_dip(stack)
    return SeismicDip(stack, dip, seismic_structure(stack, dip), choose_cutoff(stack))


def _structure(seismic: SeismicDip, horizons: tuple[Horizon, ...] | None, use_horizons: bool) -> Structure:
    return guided_by(seismic.structure, horizons) if horizons and use_horizons else seismic.structure


def _framework(seismic: SeismicDip, structure: Structure, settings: BackgroundSettings) -> Framework:
    cutoff = settings.cutoff or seismic.cutoff
    compaction = _USUAL_COMPACTION if settings.compaction is None else settings.compaction
    return Framework(structure, seismic.dip, seismic.stack.geometry, cutoff, compaction)


def _background(framework: Framework, calibration: Calibration) -> Background:
    return framework.background(calibration.wells)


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


DIP = Stage("dip", "Measuring dip", _seismic_dip, (PP_PROFILES,))
STRUCTURE = Stage(
    "structure",
    "Following the structure",
    _structure,
    (DIP, Maybe(HORIZONS), setting(BackgroundSettings, "use_horizons")),
)
FRAMEWORK = Stage("framework", "Choosing the cut-off", _framework, (DIP, STRUCTURE, BackgroundSettings))
BACKGROUND = Stage("background", "Building the background model", _background, (FRAMEWORK, PP_TIES), _publish)

LAYERS = (
    Layer("dip", "Dip", "Structure", DIP, _dip),
    Layer("continuity", "Continuity", "Structure", DIP, _continuity),
    Layer("geological_time", "Relative geological time", "Structure", FRAMEWORK, _age),
    Layer("background_ip", "Background Ip", "Background", BACKGROUND, _p_impedance),
    Layer("background_is", "Background Is", "Background", BACKGROUND, _s_impedance),
)
