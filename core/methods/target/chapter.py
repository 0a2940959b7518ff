"""The target's layers, and net pay along the line."""

from collections.abc import Iterator

import numpy as np

from ...data.display import BLUE, ORANGE, facies_colour
from ...reporting.charts import Mark, Series, chart
from ...reporting.markup import Html, figure
from ..chapter import Chapter, Material
from .stages import TARGET_RUN, TargetResult


def _pay_chart(result: TargetResult) -> Html:
    geometry, pay, wells = result.target.geometry, result.pay, result.wells
    numbers, tuned = geometry.numbers.astype(float), pay.near_tuning
    at_wells, logged = numbers[[well.position for well in wells]], np.array([well.logged for well in wells])
    series = (
        Series("Inverted", numbers, pay.thickness, facies_colour("gas")),
        Series("Near tuning", numbers[tuned], pay.thickness[tuned], ORANGE, Mark.POINTS, 5),
        Series("Logged in wells", at_wells, logged, BLUE, Mark.POINTS, 9),
    )
    return chart("Net pay", geometry.label, "Net pay (m)", [each for each in series if len(each.x)], 1, 240)


def _target(material: Material) -> Iterator[Html]:
    result = material.evaluation.get(TARGET_RUN)
    placement, pay = result.target.placement, result.pay
    yield figure(
        [_pay_chart(result)],
        f"Gas sand in the target at {placement.horizon}, multiplied by {pay.factor:.2f} at "
        f"{placement.well.name}. The tuning thickness is {pay.tuning_thickness:.0f} m.",
    )
    shown = (*result.sections[:2], *result.sections[-2:])
    yield figure(
        [material.section(section, section.name, 2, section.quantity.limits) for section in shown],
        f"{result.fit.layers.count} layers at each position, by waveform inversion of the gathers.",
    )


CHAPTERS = (Chapter("Net pay", 17, _target, ("target",)),)
