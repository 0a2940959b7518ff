"""Heat-bath simulated annealing over the bodies' sizes and azimuths, scored on withheld wells."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data import Floats
from ...errors import Unavailable
from ...progress import checkpoint
from .bodies import Bodies
from .grid import UNKNOWN, FaciesWell, Grid, bed_count, match, proportions
from .simulation import TOLERANCE, Model, Simulator

_LEAST_WELLS = 4
_WITHHELD_SHARE = 1 / 3
_OTHER_COLUMNS = 150
_SIZE_FACTORS = 8.0 ** np.linspace(-1, 1, 11)
_THICKNESS_FACTORS = 6.0 ** np.linspace(-1, 1, 9)
_TURNS = np.arange(9) * math.pi / 9
_FIRST_TEMPERATURE = 0.004
_COOLING = 0.7
"""Nowak's is 0.99, but the search must cool within about nine iterations."""
_BED_PENALTY = 0.05
_TRIAL_REALISATIONS = 2
_SCORED_REALISATIONS = 16
"""Scores are means over these, where Nowak takes the best single realisation, which is mostly luck."""
_WITHHOLDING, _CHOOSING, _TRYING, _SCORING = range(1, 5)
"""Streams of random numbers."""


@dataclass(frozen=True, eq=False)
class Search:
    """`models` and `matches` have an entry for the start and for each iteration; `best` indexes them.

    `matches` is (iteration, realisation), at the `withheld` wells. `commonest_match` is what a guess of
    the other wells' commonest facies scores there.
    """

    models: tuple[Model, ...]
    matches: Floats
    best: int
    withheld: tuple[str, ...]
    commonest_match: float

    @property
    def model(self) -> Model:
        return self.models[self.best]


def withhold(wells: Sequence[FaciesWell], seed: int = 0) -> tuple[list[FaciesWell], list[FaciesWell]]:
    """Two thirds of the wells to condition on, and a third, drawn at random, to score on."""
    if len(wells) < _LEAST_WELLS:
        raise Unavailable(
            f"Too few wells to withhold any: the search needs {_LEAST_WELLS} with facies in the zone, "
            f"and there {'is' if len(wells) == 1 else 'are'} {len(wells)}."
        )
    order = np.random.default_rng([seed, _WITHHOLDING]).permutation(len(wells))
    count = round(len(wells) * _WITHHELD_SHARE)
    return [wells[index] for index in sorted(order[count:])], [
        wells[index] for index in sorted(order[:count])
    ]


class _Objective:
    """Simulates only at the wells and at enough other columns to measure the proportions."""

    def __init__(
        self,
        grid: Grid,
        model: Model,
        wells: Sequence[FaciesWell],
        withheld: Sequence[FaciesWell],
        probabilities: Floats | None,
        random: np.random.Generator,
    ) -> None:
        scored = [grid.column_of(well) for well in withheld]
        others = random.permutation(grid.x.size)[:_OTHER_COLUMNS]
        columns = np.unique([*scored, *map(grid.column_of, wells), *others])
        where = np.unravel_index(columns, grid.x.shape)
        known, self._scored = grid.known(wells)[where], np.searchsorted(columns, scored)
        self._logs = np.array([grid.blocked(well) for well in withheld])
        if not (self._logs >= 0).any():
            raise Unavailable("The withheld wells have no facies in the zone.")
        seismic = None if probabilities is None else probabilities[:, *where]
        self._simulator = Simulator(grid.x[where], grid.y[where], grid.cell_thickness, known, model, seismic)
        self.commonest_match = match(np.full(self._logs.shape, proportions(known, 1).argmax()), self._logs)

    def scores(self, model: Model, seed: Sequence[int], count: int) -> tuple[Floats, float]:
        """Each realisation's match, and the energy: their mean less two penalties.

        The match alone rewards bodies so large that they exceed their proportion, and cannot tell a thick
        body from a stack of thin ones. So the excess counts against it, as does a wrong number of beds.
        """
        made = [self._simulator.realise(model, (*seed, number), shrink=False) for number in range(count)]
        cells, wanted = np.array([each.cells for each in made]), model.proportions
        excess = (proportions(cells, len(wanted)) - wanted - TOLERANCE)[list(model.codes[1:])]
        cores = np.where(self._logs >= 0, cells[:, self._scored], UNKNOWN)
        beds = [
            (bed_count(cores, code) / count + 1) / (bed_count(self._logs, code) + 1)
            for code in model.codes[1:]
        ]
        matches = np.array([match(core, self._logs) for core in cores])
        penalty = np.maximum(excess, 0).sum() + _BED_PENALTY * np.abs(np.log(beds)).sum()
        return matches, float(matches.mean() - penalty)

    def energies(self, models: Sequence[Model], seed: Sequence[int]) -> Floats:
        """All with the same random numbers, so that they differ less by chance."""
        return np.array([self.scores(model, seed, _TRIAL_REALISATIONS)[1] for model in models])


def _moves(start: Bodies, section: bool) -> Iterator[dict[str, Floats]]:
    """The values that each step chooses among. A section shows only how far bodies reach along it.

    Length and width first change together, since neither helps alone while the other is far too small.
    """
    yield {"length": start.length * _SIZE_FACTORS, "width": start.width * _SIZE_FACTORS}
    if not section:
        yield {"azimuth": (start.azimuth + _TURNS) % math.pi}
        yield {"length": start.length * _SIZE_FACTORS}
        yield {"width": start.width * _SIZE_FACTORS}
    yield {"thickness": start.thickness * _THICKNESS_FACTORS}


def _variants(model: Model, index: int, move: dict[str, Floats]) -> list[Model]:
    """The model as it is, and with each of the move's values."""
    rows = zip(*(values.tolist() for values in move.values()), strict=True)
    varied = (replace(model.bodies[index], **dict(zip(move, row, strict=True))) for row in rows)
    models = (
        replace(model, bodies=(*model.bodies[:index], each, *model.bodies[index + 1 :])) for each in varied
    )
    return list(dict.fromkeys((model, *models)))


def anneal(
    grid: Grid,
    start: Model,
    wells: Sequence[FaciesWell],
    withheld: Sequence[FaciesWell],
    probabilities: Floats | None = None,
    iterations: int = 9,
    seed: int = 0,
) -> Search:
    """Nowak (2004, eq. 6.2): each parameter in turn takes a value with odds exp(match / temperature).

    Realisations honour `wells` and are scored on `withheld`. Lengths and widths stay within a factor of 8
    of the start's, and thicknesses within 6. The proportions are not searched.
    """
    random = np.random.default_rng([seed, _CHOOSING])
    objective = _Objective(grid, start, wells, withheld, probabilities, random)
    section = sum(count > 1 for count in grid.x.shape) < 2
    moves = [(index, move) for index, each in enumerate(start.bodies) for move in _moves(each, section)]
    models = [start]
    for iteration in range(iterations):
        model, temperature = models[-1], _FIRST_TEMPERATURE * _COOLING**iteration
        for number, (index, move) in enumerate(moves):
            checkpoint((iteration + number / len(moves)) / iterations)
            variants = _variants(model, index, move)
            energies = objective.energies(variants, (seed, _TRYING, iteration, number))
            odds = np.exp((energies - energies.max()) / temperature)
            model = variants[random.choice(len(variants), p=odds / odds.sum())]
        models.append(model)
    scores = [objective.scores(model, (seed, _SCORING), _SCORED_REALISATIONS) for model in models]
    return Search(
        tuple(models),
        np.array([matches for matches, _ in scores]),
        int(np.argmax([energy for _, energy in scores])),
        tuple(well.name for well in withheld),
        objective.commonest_match,
    )
