"""The parameter groups of the Classify workspace."""

from functools import partial

from ...core.methods.lithology.attributes import INCIDENCE
from ...core.methods.lithology.crossplot import SOURCES
from ...core.methods.lithology.crossplot_settings import CrossplotSettings
from ...core.methods.lithology.settings import (
    INCIDENCE_GROUP,
    LABELS_GROUP,
    FaciesLogSettings,
    FaciesSettings,
    IncidenceSettings,
    SeparationSettings,
)
from ...core.methods.lithology.training_set import PRIORS
from ..panels.log_panel import LogPanel
from ..parameters.dock import Group, ParameterDock
from ..parameters.remark import Remark
from ..parameters.specs import Estimate
from .controls import AttributesControl, PriorsControl
from .facies_editors import CURVES, FACIES_NAMES, CodeNamesControl, CutoffsControl, PaintControl


def add_groups(dock: ParameterDock, logs: LogPanel) -> tuple[Group, Group]:
    """Returns the group of the wells' facies, and that of p and the angle."""
    horizons = Estimate(SOURCES, lambda sources: tuple(horizon.name for horizon in sources.horizons))
    dock.link(CrossplotSettings, top=horizons, base=horizons)
    dock.link(SeparationSettings, first=FACIES_NAMES, second=FACIES_NAMES)
    dock.link(
        FaciesSettings,
        on_crossplot_axes=AttributesControl,
        priors=partial(PriorsControl, priors=Estimate(PRIORS, lambda found: found)),
    )
    dock.link(
        FaciesLogSettings,
        curve=CURVES,
        code_names=CodeNamesControl,
        cutoffs=CutoffsControl,
        painted=partial(PaintControl, logs=logs),
    )
    dock.link(
        IncidenceSettings,
        ray_parameter=Estimate(INCIDENCE, lambda incidence: incidence.ray_parameter),
        angle=Estimate(INCIDENCE, lambda incidence: incidence.angle),
    )
    in_use = Remark(logs.workbench.live, Estimate(INCIDENCE, lambda incidence: f"In use: {incidence.label}"))
    dock.put_under(IncidenceSettings, ray_parameter=in_use)
    return dock.add_group(LABELS_GROUP), dock.add_group(INCIDENCE_GROUP)
