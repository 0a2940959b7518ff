"""Stochastic facies models: realisations, probabilities, the bodies and the search for them."""

from collections.abc import Iterator

import numpy as np

from ...data.display import BLUE, GREY
from ...data.units import PERCENT
from ...reporting.charts import Mark, Series, chart, counted
from ...reporting.markup import Html, figure, heading, note
from ...reporting.tables import records_table
from ...reservoir.objects.search import Search
from ..chapter import Chapter, Material
from .stages import BODY_RUN, body_figures


def _convergence(search: Search) -> Html:
    means = search.matches.mean(axis=1) / PERCENT
    iterations = np.arange(len(means))
    guess = np.full(len(means), search.commonest_match / PERCENT)
    series = [
        Series("Mean of realisations", iterations, means, BLUE),
        Series("Guess of the commonest facies", iterations, guess, GREY, Mark.DASHED),
    ]
    return figure(
        [chart("Search", counted("Iteration", len(means)), "Match at withheld wells (%)", series)],
        f"Iteration {search.best} is kept. The search chose it on {', '.join(search.withheld)}, "
        "so other wells will match less.",
    )


def _bodies(material: Material) -> Iterator[Html]:
    result = material.evaluation.get(BODY_RUN)
    yield figure(
        (material.section(each, each.name, 2) for each in result.realisations[:2]),
        f"From {result.saved.zone}, honouring the wells"
        + (" and following the seismic's facies probabilities." if result.follows_seismic else "."),
    )
    yield figure(
        (
            material.section(each, f"Probability of {each.name}", 2, (0.0, 1.0))
            for each in result.probabilities
        ),
        f"The share of {result.saved.count} realisations, with seed {result.saved.seed}, with each facies.",
    )
    yield heading(f"Bodies in {result.names[result.model.background]}")
    yield records_table(list(body_figures(result, result.model)))
    yield note(result.saved.unsearched) if result.search is None else _convergence(result.search)


CHAPTERS = (Chapter("Stochastic facies", 17, _bodies, ("stochastic_facies",)),)
