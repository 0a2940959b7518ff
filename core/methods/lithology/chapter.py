"""The facies section, how often the classifier is right, the logs' crossplots, and the predicted log."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...data.display import BLUE, GREY, facies_colour
from ...lithology.validation import Validation
from ...reporting.charts import Mark, Series, chart
from ...reporting.markup import Html, figure, heading, note, paragraph, shaded_table, table
from ...reporting.sections import columns_for
from ..chapter import Chapter, Material
from .facies import FACIES, Facies
from .findings import quoted, untested_note
from .predicted_log import LOG_FIT, PREDICTED_LOG
from .separation import LOG_COMPARISON, Appraisal
from .training import TRAINED, Trained


def _confusion(title: str, validation: Validation) -> Iterator[Html]:
    confusion = validation.confusion
    yield heading(f"{title}: {validation.accuracy:.1%} right")
    rows = [
        [name, *counts, "–" if math.isnan(f1) else f"{f1:.2f}"]
        for name, counts, f1 in zip(
            confusion.names, confusion.counts.tolist(), confusion.f1.tolist(), strict=True
        )
    ]
    yield shaded_table(
        ("In the wells ↓   Predicted →", *confusion.names, "F1"), rows, confusion.shares.tolist()
    )
    yield note(
        f"Holding out {validation.held_out}. Guessing the commonest facies gets {validation.guess:.1%}. "
        f"The shading is each cell's share of its row. {untested_note(validation)}"
    )


def _classifier(trained: Trained) -> Iterator[Html]:
    validation, projection = trained.validation, trained.projection
    if not validation.confusion.counts.any():
        return
    yield from _confusion(trained.subject, validation)
    if validation.wells:
        rows = (
            [
                trained.wells[each.well],
                each.samples,
                f"{each.accuracy:.1%}",
                f"{each.guess:.1%}",
                trained.names[each.commonest],
            ]
            for each in validation.wells
        )
        yield table(("Well left out", "Samples", "Right", "Guess", "of the others' commonest"), rows)
    stated, right, _ = validation.reliability
    series = [
        Series("calibrated", np.array([0, 1]), np.array([0, 1]), GREY, Mark.DASHED),
        Series("held out", stated, right, BLUE),
        Series("", stated, right, BLUE, Mark.POINTS, 7),
    ]
    yield figure(
        [chart("Reliability", "Probability of the likeliest facies", "Share that is right", series)],
        f"The mean probability is {validation.confidence:.2f}, "
        f"where {validation.confusion.accuracy:.2f} of the samples are right.",
    )
    if projection is not None:
        first, second = (trained.names[each] for each in projection.pair)
        yield paragraph(
            f"Separation of {first} from {second}: {projection.separation:.2f}, on {trained.subject}. "
            f"{trained.estimated}"
        )


def _sections(material: Material, result: Facies) -> Html:
    prediction, trained = result.prediction, result.trained
    plots = [material.section(prediction.shown, "Most probable facies")]
    plots += [
        material.section(
            section, f"Probability of {section.name}", max(columns_for(len(result.names)), 2), (0.0, 1.0)
        )
        for section in prediction.probabilities
    ]
    sentences = (
        trained and f"Classified on {' and '.join(trained.attributes)} ({trained.method.value}).",
        trained and trained.modelled and f"No well has {quoted(trained.modelled)}: it is modelled.",
        result.drawn and f"Polygons mark {quoted(result.drawn)}.",
        f"{prediction.doubtful_share:.1%} of the samples are doubtful.",
    )
    return figure(plots, " ".join(str(each) for each in sentences if each))


def _clouds(names: Sequence[str], groups: np.ndarray | None, x: np.ndarray, y: np.ndarray) -> list[Series]:
    return [
        Series(name, x[groups == group], y[groups == group], facies_colour(name), Mark.POINTS, 3)
        for group, name in enumerate(names)
        if np.any(groups == group)
    ]


def _crossplot(appraisal: Appraisal) -> Html:
    points, x, y = appraisal.points, appraisal.crossplot.x.quantity, appraisal.crossplot.y.quantity
    series = _clouds(points.names, points.groups, points.x / x.display_unit, points.y / y.display_unit)
    first, second = (points.names[group] for group in appraisal.projection.pair)
    title = f"{first} from {second} in the logs: {appraisal.projection.separation:.2f}"
    return chart(title, x.caption, y.caption, series, height=380)


def _facies(material: Material) -> Iterator[Html]:
    evaluation = material.evaluation
    result, trained, logs = (
        evaluation.maybe(FACIES),
        evaluation.maybe(TRAINED),
        evaluation.maybe(LOG_COMPARISON),
    )
    if result is not None:
        yield _sections(material, result)
    if trained is not None:
        yield from _classifier(trained)
    if logs:
        estimated = logs[0].estimated
        yield figure(
            map(_crossplot, logs),
            "Ray impedance and elastic impedance against AI, at the logs' sampling. Their separations "
            f"compare RI with EI, and are free of the inversion's error. {estimated}",
        )
        for each in logs:
            source = "Logs with an estimated Vs" if estimated else "Logs"
            yield from _confusion(
                f"{source}, {each.crossplot.y.name} against {each.crossplot.x.name}", each.validation
            )


def _predicted_log(material: Material) -> Iterator[Html]:
    if "predicted_log" not in material.figures:
        return
    fit, section = material.evaluation.get(LOG_FIT), material.evaluation.maybe(PREDICTED_LOG)
    quantity, plots = fit.quantity, [material.section(section, fit.quantity.name)] if section else []
    if fit.score is not None:
        clouds = _clouds(
            fit.names, fit.facies, fit.logged / quantity.display_unit, fit.predicted / quantity.display_unit
        )
        plots.append(chart("Held out", "In the wells", quantity.caption, clouds, height=380))
    yield figure(plots, " ".join((fit.verdict, *fit.notes)))


CHAPTERS = (
    Chapter("Facies", 15, _facies, ("facies",)),
    Chapter("Predicted log", 16, _predicted_log, ("predicted_log",)),
)
