"""The scenarios' clouds and the template's lines, on whatever attributes the crossplot has."""

from dataclasses import dataclass

import numpy as np

from ...data import Floats
from ...data.display import MODELLED
from ...data.units import RELATIVE_IMPEDANCE
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...lithology.attributes import ATTRIBUTES, attribute
from ...lithology.points import Points, log_points
from ...physics.reflection import Medium
from ...rock_physics.template import template_lines
from ..lithology.crossplot import CROSSPLOT, Crossplot
from ..lithology.facies_logs import LOGGED_SAMPLES
from .settings import Scenario
from .stages import CHOSEN_SCENARIO, SCENARIOS, likeliest_source, mean_of


def _on_axes(crossplot: Crossplot, rock: Medium) -> Floats:
    """(2, sample)."""
    for axis in (crossplot.x, crossplot.y):
        if axis.name not in ATTRIBUTES or axis.quantity.display_label == RELATIVE_IMPEDANCE.display_label:
            raise Unavailable(
                f"Rock physics does not give {axis.quantity.name}: choose an elastic attribute."
            )
    return np.array([attribute(axis.name, rock, axis.incidence) for axis in (crossplot.x, crossplot.y)])


def _points(inputs: Inputs) -> Points | None:
    """Against depth, time or a log curve, a modelled sample keeps the value of the logged one."""
    if not (modelled := inputs.get(SCENARIOS).modelled):
        return None
    crossplot = inputs.get(CROSSPLOT)
    samples, columns = crossplot.sources.samples, []
    for group, each in enumerate(modelled):
        values = [
            attribute(axis.name, each.rock_at(samples), axis.incidence)
            if axis.name in ATTRIBUTES
            else axis.of_logs(samples)
            for axis in (crossplot.x, crossplot.y)
        ]
        columns.append(
            np.array([*values, np.full(len(samples.time), group)])[:, samples.facies == each.source]
        )
    x, y, groups = np.hstack(columns)
    return log_points(
        x, y, None, groups.astype(int), tuple(each.scenario.name + MODELLED for each in modelled)
    )


@dataclass(frozen=True, eq=False)
class Template:
    """`lines` are (2, point) on the crossplot's axes, by label. They pass through the rock `subject`."""

    subject: str
    lines: dict[str, Floats]


def _template(inputs: Inputs) -> Template:
    crossplot, chosen = inputs.get(CROSSPLOT), inputs.maybe(CHOSEN_SCENARIO)
    if chosen is not None:
        scenario, rock, depth, porosity = chosen.scenario, chosen.rocks[0], chosen.depth, chosen.porosities[0]
    else:
        samples, blank = inputs.get(LOGGED_SAMPLES), Scenario()
        if not len(samples.time):
            raise Unavailable("A template passes through the wells' rock: import a well.")
        facies = likeliest_source(blank, samples)
        members = samples.facies == (-1 if facies is None else samples.names.index(facies))
        scenario, rock = blank.filled_in(facies or ""), mean_of(samples.rock, members)
        depth = float(samples.depth[members].mean())
        porosity = float(scenario.porosity_of(rock, depth))
    lines = template_lines(scenario, rock, depth, porosity)
    return Template(
        f"{scenario.facies or 'the mean rock'} at {depth:.0f} m",
        {line.label: _on_axes(crossplot, line.rock) for line in lines},
    )


SCENARIO_POINTS = Stage("scenario_points", "Crossplot", _points)
TEMPLATE = Stage("template", "Drawing the template", _template)
