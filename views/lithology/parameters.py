"""The parameter groups of the Classify workspace."""

import math

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QWidget

from ...controllers.workbench import Workbench
from ...core.data.units import MILLISECOND, PERCENT, SECOND_PER_KILOMETRE
from ...core.methods.lithology.attributes import INCIDENCE
from ...core.methods.lithology.crossplot import SOURCES
from ...core.methods.lithology.crossplot_settings import CrossplotSettings, LogScale, Zone
from ...core.methods.lithology.facies import PRIORS, Method
from ...core.methods.lithology.facies_logs import FaciesSource
from ...core.methods.lithology.separation import ProjectionAxis
from ...core.methods.lithology.settings import (
    FaciesLogSettings,
    FaciesSettings,
    IncidenceSettings,
    SeparationSettings,
)
from ..panels.log_panel import LogPanel
from ..parameters.controls import NameControl
from ..parameters.dock import Group, ParameterDock
from ..parameters.specs import Choice, Estimate, Named, Number, NumberList, Parameter, Switch
from .controls import PriorsControl
from .facies_editors import CURVES, FACIES_NAMES, CodeNamesControl, CutoffsControl, PaintControl

_HORIZONS = Estimate(SOURCES, lambda sources: tuple(horizon.name for horizon in sources.horizons))
_METHOD = Choice(
    FaciesSettings,
    "method",
    "Method",
    "A Gaussian for each facies suits few samples. A kernel follows any shape, and needs many. A linear "
    "discriminant gives all facies one covariance, and straight boundaries.",
    {
        "Bayes, Gaussian": Method.GAUSSIAN,
        "Bayes, kernel": Method.KERNEL,
        "Linear discriminant": Method.LINEAR,
    },
)
_ATTRIBUTES = Choice(
    FaciesSettings,
    "on_crossplot_axes",
    "Classify on",
    "Ip and Is are the best estimate. The crossplot's axes, such as RI and AI, also follow ν and p.",
    {"Ip and Is": False, "Crossplot's axes": True},
)
_PRIORS = Parameter(
    FaciesSettings,
    "priors",
    "a prior",
    "How common the facies is thought to be along the line. Those left empty share the rest as they do in "
    "the wells. Wells are drilled into pay, so they tend to overstate it.",
)
_TRAINING = (
    Switch(
        FaciesSettings,
        "depth_trends",
        "Allow for depth trends",
        "Let each facies compact with time as it does in the wells. Switch off for a short window.",
    ),
    Number(
        FaciesSettings,
        "error_scale",
        "Inversion error (×)",
        "At 1 the inversion is taken to miss as at the wells, or by its own standard deviation if that is "
        "more. A larger value gives humbler probabilities and leans on the priors.",
        0,
        4,
    ),
    Number(
        FaciesSettings,
        "least_probability",
        "Doubtful below (%)",
        "A sample is shown as doubtful where no facies is this probable, or where it is like none of them.",
        0,
        100,
        unit=PERCENT,
    ),
)
_INCIDENCE = (
    Number(
        IncidenceSettings,
        "ray_parameter",
        "p of RI (s/km)",
        "A larger p sees more of the shear contrast. With gathers the nearest profile is taken.",
        0,
        0.35,
        estimate=Estimate(INCIDENCE, lambda incidence: incidence.ray_parameter),
        unit=SECOND_PER_KILOMETRE,
    ),
    Number(
        IncidenceSettings,
        "angle",
        "Angle of EI (°)",
        "By default the angle of p in the wells' mean rock. With gathers the nearest angle stack is taken.",
        0,
        60,
        estimate=Estimate(INCIDENCE, lambda incidence: incidence.angle),
        unit=math.radians(1),
    ),
)
_SCALE = Choice(
    CrossplotSettings,
    "log_scale",
    "Wells",
    "Logs as logged show the rock; at seismic scale, what the seismic could resolve; the inverted traces, "
    "what it did.",
    {"auto": None, **{scale.value.capitalize(): scale for scale in LogScale}},
)
_ZONE = Choice(
    CrossplotSettings,
    "zone",
    "Section",
    "Which of the inversion's samples are plotted.",
    {
        "None": Zone.NONE,
        "In a window": Zone.WINDOW,
        "Between horizons": Zone.BETWEEN,
        "Around a horizon": Zone.AROUND,
    },
)
_WINDOW = NumberList(
    CrossplotSettings,
    "window",
    "Window (ms)",
    "First and last PP time. Left empty, all.",
    MILLISECOND,
    count=2,
)
_TOP = Named(
    CrossplotSettings,
    "top",
    "Horizon",
    "The top of the zone, and the horizon of the averages and of the facies strip. By default "
    "the first, or for those two the one nearest the top of the reservoir.",
    _HORIZONS,
    "auto",
)
_BASE = Named(
    CrossplotSettings,
    "base",
    "Down to",
    "The base of the zone; by default the last horizon.",
    _HORIZONS,
    "auto",
)
_LENGTH = Number(
    CrossplotSettings,
    "length",
    "Average over (ms)",
    "Above and below the horizon, for the crossplot and the facies strip. About the reservoir's thickness.",
    4,
    100,
    unit=MILLISECOND,
)
_FIRST = Named(SeparationSettings, "first", "Tell", "By default the likeliest reservoir.", FACIES_NAMES)
_SECOND = Named(
    SeparationSettings, "second", "from", "By default the facies above the reservoir.", FACIES_NAMES
)
_SEPARATION = (
    Choice(
        SeparationSettings,
        "axis",
        "Project along",
        "The line that best divides the two facies, or the main axis of all points.",
        {"Discriminant": ProjectionAxis.DISCRIMINANT, "Main axis": ProjectionAxis.MAIN},
    ),
    Number(
        SeparationSettings,
        "error",
        "Error for best p (%)",
        "The error of inverted impedance. A larger one calls for a larger p. By default the inversion's own, "
        "or 2% without seismic.",
        0,
        10,
        unit=PERCENT,
    ),
)
_SOURCE = Choice(
    FaciesLogSettings,
    "source",
    "From",
    "The intervals imported with the wells, a log curve of codes, or cut-offs on the logs.",
    {"The wells' files": FaciesSource.FILE, "A curve": FaciesSource.CURVE, "Cut-offs": FaciesSource.CUTOFFS},
)
_CURVE = Named(
    FaciesLogSettings, "curve", "Curve", "A curve of whole numbers, one a facies.", CURVES, "choose…"
)


class _RowsInUse(QObject):
    """Shows each row only while a choice has the value that needs it."""

    def __init__(
        self, workbench: Workbench, parent: QWidget, choice: Choice, rows: dict[QWidget, object]
    ) -> None:
        super().__init__(parent)
        self._workbench, self._choice, self._rows = workbench, choice, rows
        workbench.document.changed.connect(self._update)
        self._update()

    @Slot()
    def _update(self) -> None:
        for row, value in self._rows.items():
            row.setVisible(self._choice.value_in(self._workbench.project) is value)


def add_groups(dock: ParameterDock, workbench: Workbench, logs: LogPanel) -> tuple[Group, Group]:
    """Returns the group of the wells' facies, and that of p and the angle."""
    here, priors = ("Classify",), PriorsControl(workbench, _PRIORS, Estimate(PRIORS, lambda found: found))
    dock.add_group("Classification", (_METHOD, _ATTRIBUTES, priors), here, 20)
    dock.add_group("Trends, error and doubt", _TRAINING, here, 40, folded=True)
    top, base, first, second, curve = (
        NameControl(workbench, spec) for spec in (_TOP, _BASE, _FIRST, _SECOND, _CURVE)
    )
    points = dock.add_group(
        "Crossplot points", (_SCALE, _ZONE, _WINDOW, top, base, _LENGTH), here, 42, folded=True
    )
    _RowsInUse(workbench, points, _ZONE, {points.rows[2]: Zone.WINDOW, base: Zone.BETWEEN})
    dock.add_group("Separation", (first, second, *_SEPARATION), here, 46, folded=True)
    codes, cutoffs, paint = (
        CodeNamesControl(workbench),
        CutoffsControl(workbench),
        PaintControl(workbench, logs),
    )
    wells = dock.add_group(
        "Facies in the wells", (_SOURCE, curve, codes, cutoffs, paint), here, 12, folded=True
    )
    _RowsInUse(
        workbench,
        wells,
        _SOURCE,
        {curve: FaciesSource.CURVE, codes: FaciesSource.CURVE, cutoffs: FaciesSource.CUTOFFS},
    )
    return wells, dock.add_group("p and angle", _INCIDENCE, here, 18, folded=True)
