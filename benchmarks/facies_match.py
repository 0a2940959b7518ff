"""How much the annealing search raises the facies match at wells that it never saw. Synthetic fields.

The truth is painted here, not by the simulator. Of each field's wells, 80 condition the realisations, 40
score the search and 40 are blind. As in Nowak's example, the start is up to five times too small across and
four times too thin, with every azimuth north. No seismic is used.

    python benchmarks/facies_match.py [--fields N] [--side METRES]
"""

import argparse
import json
import math

import numpy as np

from raylith.core.data.units import MILLISECOND
from raylith.core.reservoir.objects.bodies import Bodies
from raylith.core.reservoir.objects.grid import FaciesWell, Grid, match, proportions
from raylith.core.reservoir.objects.search import anneal, withhold
from raylith.core.reservoir.objects.simulation import Model, simulate

TRUTH = (
    Bodies(1, 0.2, 500.0, 250.0, 8 * MILLISECOND, math.radians(30)),
    Bodies(2, 0.3, 600.0, 300.0, 12 * MILLISECOND, math.radians(70)),
)
START = (120.0, 120.0, 3 * MILLISECOND)
ZONE, LAYERS, COLUMNS = 60 * MILLISECOND, 30, 50
WELLS, BLIND, REALISATIONS, ITERATIONS = 160, 40, 10, 3


def true_field(grid: Grid, side: float, random: np.random.Generator) -> np.ndarray:
    cells, levels = np.zeros(grid.shape, int), (np.arange(LAYERS) + 0.5) * ZONE / LAYERS
    for each in TRUTH:
        while np.mean(cells == each.facies) < each.proportion:
            sizes = np.array([each.length, each.width, each.thickness]) * random.normal(1, each.spread, 3)
            azimuth = random.normal(each.azimuth, each.azimuth_spread)
            x, y = random.uniform(-each.length, side + each.length, 2)
            turned = ((grid.y - y) + 1j * (grid.x - x)) * np.exp(-1j * azimuth)
            outline = (abs(turned.real) < sizes[0] / 2) & (abs(turned.imag) < sizes[1] / 2)
            layers = abs(levels - random.uniform(-each.thickness, ZONE + each.thickness)) < sizes[2] / 2
            cells[outline[..., None] & layers & (cells == 0)] = each.facies
    return cells


def one_field(seed: int, side: float) -> dict[str, float]:
    random, axis = np.random.default_rng(seed), np.linspace(0, side, COLUMNS)
    grid = Grid.volume(axis, axis, 0.0, ZONE, LAYERS)
    truth, levels = true_field(grid, side, random), (np.arange(LAYERS) + 0.5) * ZONE / LAYERS
    rows, columns = np.divmod(random.permutation(COLUMNS**2)[:WELLS], COLUMNS)
    wells = [
        FaciesWell(f"W{number}", axis[column], axis[row], levels, truth[row, column])
        for number, (row, column) in enumerate(zip(rows, columns, strict=True))
    ]
    blind, (used, withheld) = grid.known(wells[:BLIND]), withhold(wells[BLIND:], seed)
    shares = proportions(grid.known(used), 3)
    start = Model(0, tuple(Bodies(each.facies, shares[each.facies], *START) for each in TRUTH))
    search = anneal(grid, start, used, withheld, iterations=ITERATIONS, seed=seed)
    figures = {"commonest": match(np.full(grid.shape, shares.argmax()), blind)}
    for name, model in (("start", start), ("found", search.model), ("true_parameters", Model(0, TRUTH))):
        cells = np.array([each.cells for each in simulate(grid, model, used, None, REALISATIONS, seed)])
        figures[name] = match(cells, blind)
        # What the same cells would score if they were shuffled.
        figures[f"{name}_by_chance"] = float(proportions(cells[:, blind >= 0], 3) @ proportions(blind, 3))
        figures[f"{name}_vote"] = match(np.argmax([(cells == code).sum(0) for code in range(3)], 0), blind)
    pairs = list(zip(search.model.bodies, TRUTH, strict=True))
    figures["area"] = float(np.mean([math.log(a.length * a.width / (b.length * b.width)) for a, b in pairs]))
    figures["thickness"] = float(np.mean([math.log(a.thickness / b.thickness) for a, b in pairs]))
    return figures


def measure(fields: int = 3, side: float = 2400.0) -> dict:
    found = [one_field(seed, side) for seed in range(fields)]
    mean = {key: float(np.mean([each[key] for each in found])) for key in found[0]}
    gain, by_chance = mean["found"] - mean["start"], mean["found_by_chance"] - mean["start_by_chance"]
    return {
        "facies_match_gain": gain,
        "facies_match_gain_least": min(each["found"] - each["start"] for each in found),
        "facies_match_gain_from_proportions": by_chance,
        "facies_match_gain_from_geometry": gain - by_chance,
        "facies_match_start": mean["start"],
        "facies_match_found": mean["found"],
        "facies_match_true_parameters": mean["true_parameters"],
        "facies_match_commonest": mean["commonest"],
        "facies_match_most_frequent_of_realisations": mean["found_vote"],
        "facies_body_area_over_true": math.exp(mean["area"]),
        "facies_body_thickness_over_true": math.exp(mean["thickness"]),
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="The facies match at blind wells of synthetic fields.")
    parser.add_argument("--fields", type=int, default=3)
    parser.add_argument("--side", type=float, default=2400.0, help="a larger field has sparser wells")
    print(json.dumps(measure(**vars(parser.parse_args())), indent=1))
