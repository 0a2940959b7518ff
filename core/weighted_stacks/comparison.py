"""PP-only, PS-only and joint results beside the logs of each well (Zhang 4.4)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Axis, Background, Floats, Quantity, TimedWell
from ..errors import Unavailable
from ..physics.upscaling import upscale
from ..signals.correlation import correlation
from ..signals.filters import low_pass
from .inversion import Method, Options, WeightedStacks, invert_stacks
from .matching import NEAR_A_WELL, TiedStacks


@dataclass(frozen=True, eq=False)
class TraceAndLog:
    """One result at a well, NaN where there is none. A contrast's log is in the method's own band.

    `correlation` leaves out what lies below the background's cut-off, which came from the wells.
    """

    name: str
    quantity: Quantity
    axis: Axis
    inverted: Floats
    logged: Floats
    correlation: float


Comparison = Mapping[str, Mapping[Method, tuple[TraceAndLog, ...]]]
"""By well and method, in the order of `WeightedStacks.sections`."""


def at_well(result: WeightedStacks, well: TimedWell) -> tuple[TraceAndLog, ...]:
    background, axis = result.stacker.background, result.contrasts[0].axis
    logs = upscale(well, background.model.axis)
    inside, found = logs.axis.between(axis.start, axis.end), []
    curves = (*result.logged_contrasts(logs), *result.logged_impedances(logs))
    for section, curve in zip(result.sections, curves, strict=True):
        pair = np.stack([well.read(section.values, axis), curve[inside]])
        shown = np.stack([well.read(section.live, axis), logs.logged[inside]])
        detail = (pair - low_pass(pair, axis.step, background.cutoff))[:, shown.all(axis=0)]
        inverted, logged = np.where(shown, pair, np.nan)
        score = correlation(detail[0], detail[1]) if detail.size else np.nan
        found.append(TraceAndLog(section.name, section.quantity, axis, inverted, logged, score))
    return tuple(found)


def about_wells(
    modes: Sequence[TiedStacks], background: Background, wells: Sequence[TimedWell]
) -> tuple[list[TiedStacks], Background, list[TimedWell]]:
    """The same on the traces about the wells only, which is all that the wells' part of the method needs."""
    placed = [(well, well.position) for well in wells if well.position is not None]
    axis, count = background.model.axis, len(background.model.geometry)
    kept = np.unique([index for well, _ in placed for index in well.positions_near(axis, count, NEAR_A_WELL)])
    moved = [replace(well, position=int(np.searchsorted(kept, at))) for well, at in placed]
    return [replace(mode, stacks=mode.stacks.take(kept)) for mode in modes], background.take(kept), moved


def compare_methods(
    modes: Sequence[TiedStacks],
    background: Background,
    wells: Sequence[TimedWell],
    window: tuple[float, float],
    options: Options,
) -> Comparison:
    """Every method that the data allow, on the traces about the wells only."""
    modes, background, wells = about_wells(modes, background, wells)
    by_mode = {mode.stacks.mode: mode for mode in modes}
    results, reason = [], None
    for method in (method for method in Method if set(method.modes) <= by_mode.keys()):
        try:
            chosen = [by_mode[mode] for mode in method.modes]
            results.append(invert_stacks(chosen, background, wells, window, options))
        except Unavailable as error:
            reason = reason or str(error)
    if not results:
        raise Unavailable(reason)
    return {well.name: {result.method: at_well(result, well) for result in results} for well in wells}
