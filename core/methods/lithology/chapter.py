"""The facies section, the crossplots of the logs, and how often the classifier is right."""

import math
from collections.abc import Iterator

from ...data.display import facies_colour
from ...lithology.validation import Confusion
from ...reporting.charts import Mark, Series, chart
from ...reporting.markup import Html, figure, heading, note, shaded_table
from ...reporting.sections import columns_for
from ..chapter import Chapter, Material
from .facies import FACIES, Facies
from .separation import LOG_COMPARISON, Appraisal


def _confusion(title: str, confusion: Confusion) -> Iterator[Html]:
    yield heading(f"{title}: {confusion.accuracy:.1%} right")
    rows = [
        [name, *counts, "–" if math.isnan(f1) else f"{f1:.2f}"]
        for name, counts, f1 in zip(
            confusion.names, confusion.counts.tolist(), confusion.f1.tolist(), strict=True
        )
    ]
    yield shaded_table(
        ("In the wells ↓   Predicted →", *confusion.names, "F1"), rows, confusion.shares.tolist()
    )


def _sections(material: Material, result: Facies) -> Iterator[Html]:
    prediction = result.prediction
    plots = [material.section(prediction.shown, "Most probable facies")]
    plots += [
        material.section(
            section, f"Probability of {section.name}", max(columns_for(len(result.names)), 2), (0.0, 1.0)
        )
        for section in prediction.probabilities
    ]
    yield figure(
        plots,
        f"Classified on {' and '.join(result.attributes)} ({result.method.value}). "
        f"{prediction.doubtful_share:.1%} of the samples are doubtful.",
    )
    yield from _confusion("Inverted traces at the wells", result.confusion)


def _crossplot(appraisal: Appraisal) -> Html:
    points, x, y = appraisal.points, appraisal.crossplot.x.quantity, appraisal.crossplot.y.quantity
    series = [
        Series(
            name,
            points.x[points.groups == group] / x.display_unit,
            points.y[points.groups == group] / y.display_unit,
            facies_colour(name),
            Mark.POINTS,
            3,
        )
        for group, name in enumerate(points.names)
    ]
    projection = appraisal.projection
    first, second = (points.names[group] for group in projection.pair)
    title = f"Separation of {first} from {second}: {projection.separation:.2f}"
    return chart(title, x.caption, y.caption, series, height=380)


def _facies(material: Material) -> Iterator[Html]:
    result, logs = material.evaluation.maybe(FACIES), material.evaluation.maybe(LOG_COMPARISON)
    if result is not None:
        yield from _sections(material, result)
    if logs:
        yield figure(
            map(_crossplot, logs), "The logs as logged: ray impedance and elastic impedance against AI."
        )
        for each in logs:
            yield from _confusion(
                f"Logs, {each.crossplot.y.name} against {each.crossplot.x.name}", each.confusion
            )
    if result or logs:
        yield note("Samples are held out in blocks of depth. The shading is each cell's share of its row.")


CHAPTERS = (Chapter("Facies", 15, _facies, ("facies",)),)
