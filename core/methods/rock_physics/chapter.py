"""Each scenario's rock, its amplitude curves and its tuning."""

from collections.abc import Iterator

import numpy as np

from ...data import Mode
from ...data.display import BLUE, ORANGE
from ...data.units import GRAM_PER_CUBIC_CENTIMETRE
from ...graph.request import Request
from ...reporting.charts import Mark, Series, chart
from ...reporting.markup import Html, figure, heading, note, table
from ..chapter import Chapter, Material
from .response import CURVE_ANGLES, RESPONSE, WEDGE, Response, ScenarioWedge
from .settings import ScenarioSettings
from .stages import SCENARIOS, Modelled


def _rocks(modelled: Modelled) -> Html:
    names = f"{modelled.scenario.facies}, in the wells", f"{modelled.scenario.name}, modelled"
    rows = (
        [name, f"{vp:.0f}", f"{vs:.0f}", f"{density / GRAM_PER_CUBIC_CENTIMETRE:.2f}", f"{porosity:.1%}"]
        for name, (vp, vs, density), porosity in zip(names, modelled.rocks, modelled.porosities, strict=True)
    )
    return table(("Mean rock", "Vp (m/s)", "Vs (m/s)", "Density (g/cm³)", "Porosity"), rows)


def _seismic(response: Response, tuning: ScenarioWedge) -> Html:
    curves = [
        Series(f"{mode.value}, {case}", np.degrees(CURVE_ANGLES), values, colour, mark)
        for mode, colour in ((Mode.PP, BLUE), (Mode.PS, ORANGE))
        for case, mark, values in zip(
            ("in the well", "modelled"), (Mark.DASHED, Mark.LINE), response.curves[mode], strict=True
        )
    ]
    amplitude = Series("", tuning.wedge.thickness, tuning.wedge.amplitude, BLUE)
    plots = (
        chart("Top of the bed", "Angle (°)", "Reflection coefficient", curves),
        chart(f"Wedge, {tuning.wavelet}", "Thickness (m)", "Largest amplitude", [amplitude]),
    )
    return figure(plots, f"Synthetic, for the bed at {response.bed.name}. {tuning.verdict}")


def _scenarios(material: Material) -> Iterator[Html]:
    evaluation = material.evaluation
    for modelled in evaluation.get(SCENARIOS).modelled:
        yield heading(modelled.scenario.name)
        yield _rocks(modelled)
        yield from map(note, modelled.warnings)
        shown = evaluation.variant(
            Request(evaluation.request.project.changed(ScenarioSettings, shown=modelled.scenario.name))
        )
        response, tuning = shown.maybe(RESPONSE), shown.maybe(WEDGE)
        if response and tuning:
            yield _seismic(response, tuning)


CHAPTERS = (Chapter("Rock-physics scenarios", 14, _scenarios, ("scenarios",)),)
