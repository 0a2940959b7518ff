"""The parameters of the zone, of each facies' bodies, and of the search."""

import math
from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QHBoxLayout, QWidget

from ...controllers.workbench import Workbench
from ...core.data.units import MILLISECOND, PERCENT
from ...core.methods.bodies.settings import (
    MOST_ITERATIONS,
    MOST_REALISATIONS,
    MOST_SUBDIVISIONS,
    BodySettings,
    FaciesBodies,
    Shape,
)
from ...core.methods.bodies.zone import BODY_ZONE, HORIZON_NAMES, BodyZone
from ...core.project.project import Project
from ..panels.chooser import Chooser
from ..panels.labels import plain_label
from ..parameters.controls import NumberControl
from ..parameters.specs import Choice, Count, Estimate, Named, Number, Parameter, Part, Switch

_DEGREE = math.radians(1)
_HORIZONS = Estimate(HORIZON_NAMES, tuple)
_SHIFT = "Moves this limit of the zone down. One horizon with two shifts gives a slab."
_GUESSED = "The estimate is a guess from the line's length: set it from an analogue."
_OF_A_FACIES = (
    (
        "proportion",
        "Proportion (%)",
        "By default the seismic's mean probability, or else the wells' share.",
        0,
        100,
        False,
        PERCENT,
    ),
    ("length", "Length (m)", f"Longer bodies join more wells. {_GUESSED}", 25, 20_000, True, 1.0),
    ("width", "Width (m)", f"Across the azimuth. {_GUESSED}", 25, 20_000, True, 1.0),
    ("thickness", "Thickness (ms)", "By default that of the wells' beds.", 0.5, 100, True, MILLISECOND),
    (
        "azimuth",
        "Azimuth (°)",
        "Of the length, clockwise from north. By default the line's.",
        0,
        180,
        False,
        _DEGREE,
    ),
)
STYLE = (
    Choice(
        BodySettings,
        "shape",
        "Shape",
        "A lens has a flat top and thins to its edge.",
        {"Box": Shape.BOX, "Lens": Shape.LENS},
    ),
    Number(
        BodySettings,
        "spread",
        "Spread of sizes (%)",
        "Their standard deviation, as a share of the mean.",
        0,
        100,
        unit=PERCENT,
    ),
    Number(
        BodySettings,
        "azimuth_spread",
        "Spread of azimuths (°)",
        "Their standard deviation.",
        0,
        90,
        unit=_DEGREE,
    ),
)
SIMULATION = (
    Switch(
        BodySettings,
        "follow_seismic",
        "Follow the seismic's facies",
        "Place bodies where the classification finds their facies probable. Off, only the wells steer them.",
    ),
    Count(
        BodySettings,
        "realisations",
        "Realisations",
        "More give smoother probabilities, and take longer.",
        1,
        MOST_REALISATIONS,
    ),
    Count(
        BodySettings,
        "iterations",
        "Search iterations",
        "The search withholds a third of the wells, and needs four. At 0 the bodies stay as given.",
        0,
        MOST_ITERATIONS,
    ),
    Count(BodySettings, "seed", "Seed", "The same seed gives the same realisations.", 0, 2**31 - 1),
)


def zone_parameters() -> list[Parameter]:
    rows: list[Parameter] = []
    for field, label, default in (("top", "Top", "first"), ("base", "Base", "last")):
        tooltip = f"Bodies follow the layering between top and base. By default the {default} horizon."
        rows += [
            Named(BodySettings, field, label, tooltip, _HORIZONS),
            Number(
                BodySettings, f"{field}_shift", f"{label} shift (ms)", _SHIFT, -200, 200, unit=MILLISECOND
            ),
        ]
    finer = "More cells keep thinner beds, and take longer."
    names, around = Estimate(BODY_ZONE, lambda site: site.names), "The facies that the bodies lie in."
    return [
        *rows,
        Count(BodySettings, "subdivisions", "Cells a sample", finer, 1, MOST_SUBDIVISIONS),
        Named(BodySettings, "background", "Background", around, names, "commonest"),
    ]


class FaciesChoice(QWidget):
    """Chooses the facies whose bodies `controls` show."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.box = Chooser("The facies whose bodies are set below").narrow()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(plain_label("Bodies of"))
        row.addWidget(self.box, 1)
        part = Part(self._read, self._write)
        self.controls = [
            NumberControl(
                workbench,
                Number(
                    BodySettings,
                    field,
                    label,
                    tooltip,
                    low,
                    high,
                    logarithmic,
                    self._estimate(field),
                    unit,
                    part=part,
                ),
            )
            for field, label, tooltip, low, high, logarithmic, unit in _OF_A_FACIES
        ]
        self._show_facies()
        self.box.chosen.connect(self._show_facies)
        workbench.live.updated.connect(self._offer)

    def _read(self, project: Project) -> FaciesBodies:
        return project.get(BodySettings).of(self.box.currentText())

    def _write(self, project: Project, bodies: FaciesBodies) -> Project:
        return project.with_settings(project.get(BodySettings).with_bodies(bodies))

    def _estimate(self, field: str) -> Estimate[BodyZone] | None:
        return None if field == "proportion" else Estimate(BODY_ZONE, partial(self._guess, field))

    def _guess(self, field: str, site: BodyZone) -> float | None:
        guess = dict(zip(site.names, site.guesses, strict=True)).get(self.box.currentText())
        return getattr(guess, field, None)

    @Slot()
    def _offer(self) -> None:
        results = self._workbench.live.results
        if results.settled(BODY_ZONE):
            site, background = results.value(BODY_ZONE), self._workbench.project.get(BodySettings).background
            names = [name for name in site.names if name != (background or site.commonest)] if site else []
            if names != self.box.names():
                self.box.offer(names)
                self._show_facies()

    @Slot()
    def _show_facies(self) -> None:
        site = self._workbench.live.results.value(BODY_ZONE)
        for control in self.controls:
            control.estimated = control.estimate.pick(site) if site and control.estimate else None
            control.setEnabled(self.box.count() > 0)
            control.show_value()
