"""The target at the selected position: its gathers, its layers among the trends, and its misfit surface."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...data import Coordinate, Floats, Gather
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...reservoir.layers import PROPERTIES, Layers
from ...reservoir.target import Target
from ...reservoir.trends import Trends
from ...reservoir.waveform import Stop, misfit_map
from .stages import TARGET, TARGET_SETUP

__all__ = ["CHANGES", "PROPERTIES", "TARGET_AT_CURSOR", "MisfitMap", "TargetAtCursor", "misfit_stage"]

CHANGES = np.linspace(-0.2, 0.2, 41)
_REASONS = {
    Stop.FITTED: "stopped at the wanted fit",
    Stop.SETTLED: "stopped when the model settled",
    Stop.ITERATIONS: "stopped at the last iteration",
}


@dataclass(frozen=True, eq=False)
class TargetAtCursor:
    """`layers` are the inverted ones, or `start` where there is no result that is up to date.

    `gathers` are observed, modelled and residual; `residual` is the last one's share of the power.
    """

    target: Target
    position: int
    place: str
    start: Layers
    layers: Layers
    inverted: bool
    stop: str
    gathers: tuple[Gather, Gather, Gather]
    residual: float
    sand_fraction: Floats
    gas_fraction: Floats

    @property
    def trends(self) -> Trends:
        return self.target.trends


@dataclass(frozen=True, eq=False)
class MisfitMap:
    """`residual` is (first change, second change), over `CHANGES`."""

    at: TargetAtCursor
    residual: Floats


def _at_cursor(inputs: Inputs) -> TargetAtCursor:
    target, result = inputs.get(TARGET_SETUP), inputs.maybe(TARGET)
    cursor = inputs.cursor
    position = min(cursor, len(target.geometry) - 1)
    place = f"{target.geometry.label} {target.geometry.numbers[position]}"
    if not target.usable[position]:
        raise Unavailable(f"The target has no picks or too little data at {place}. Select another position.")
    window, start = target.window_at(position), target.prior_at(position).layers
    layers, stop = start, ""
    if result is not None and result.current:
        found = result.fit.layers.at(position)
        layers, stop = (
            Layers(found.values, found.top - window.start),
            _REASONS[Stop(int(result.fit.stop[position]))],
        )
    data, weights, modelled = target.data[position], target.weights[position], target.modeller.traces(layers)
    observed, synthetic, residual = (
        Gather(values, weights > 0, target.modeller.ray_parameters, Coordinate.RAY_PARAMETER, window)
        for values in (data, modelled, data - modelled)
    )
    impedances = (layers.p_impedance, layers.s_impedance)
    return TargetAtCursor(
        target,
        position,
        place,
        start,
        layers,
        bool(stop),
        stop,
        (observed, synthetic, residual),
        float(np.sum((weights * residual.values) ** 2) / np.sum((weights * data) ** 2)),
        target.trends.sand_fraction(*impedances),
        target.trends.gas_fraction(*impedances),
    )


TARGET_AT_CURSOR = Stage("target_at_cursor", "Modelling the target", _at_cursor)


@lru_cache(maxsize=64)
def misfit_stage(first: tuple[int, int], second: tuple[int, int]) -> Stage[MisfitMap]:
    """Each parameter is a layer, from 0 and at most the deepest, and an index of `PROPERTIES`."""

    def compute(inputs: Inputs) -> MisfitMap:
        at = inputs.get(TARGET_AT_CURSOR)
        target, deepest = at.target, at.layers.count - 1
        pair = ((min(first[0], deepest), first[1]), (min(second[0], deepest), second[1]))
        data, weights = target.data[at.position], target.weights[at.position]
        return MisfitMap(at, misfit_map(target.modeller, data, weights, at.layers, pair, CHANGES))

    return Stage("target_misfit", "Mapping the misfit", compute)
