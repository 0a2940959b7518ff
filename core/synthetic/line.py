"""A synthetic PP and PS line with wells and horizons, and the truth behind it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from ..data import (
    Axis,
    Domain,
    ElasticModel,
    Floats,
    Geometry,
    Horizon,
    Integers,
    MemoryLine,
    Mode,
    SeismicKind,
    TimedWell,
    Wavelet,
    Well,
)
from ..physics.upscaling import resample_log
from ..progress import map_blocks
from .distortion import Distortion
from .earth import Columns, Earth
from .gathers import CELLS_IN_A_LAYER, primary_gathers, rotated_ricker, vertical_times, with_noise
from .recipe import Recipe
from .rocks import trend_depth
from .wells import drill

_MARGIN = 0.15
"""Seconds of rock modelled above and below the PP axis."""
_CELL_PER_SECOND = 500.0
"""Cell thickness over sample interval: 2 m at 4 ms."""
_ORIGIN = (400_000.0, 6_000_000.0)
_BLOCK = 25

Modeller = Callable[[Columns, tuple[Distortion, Distortion]], list[Floats]]


@dataclass(frozen=True, eq=False)
class Truth:
    """`facies` (indices of `FACIES`) and `ps_time` (s) are (position, sample) on the model's PP axis.

    `horizons` are the bed boundaries in PP and then PS time, NaN where the fault cuts them out. The
    gathers are the wavelets convolved with reflection coefficients, unscaled. `wells` have their true times.
    Every PS time is that of the event at zero offset in the gathers, and so includes the statics.
    """

    model: ElasticModel
    facies: Integers
    ps_time: Floats
    horizons: tuple[Horizon, ...]
    pp_wavelet: Wavelet
    ps_wavelet: Wavelet
    wells: tuple[TimedWell, ...]


@dataclass(frozen=True, eq=False)
class SyntheticLine:
    """What an interpreter would be given, and `truth`, which is for scoring only."""

    recipe: Recipe
    pp: MemoryLine
    ps: MemoryLine
    wells: tuple[Well, ...]
    horizons: tuple[Horizon, ...]
    truth: Truth


@dataclass(frozen=True, eq=False)
class _Block:
    """Positions are the first axis. `markers` is (position, domain, marker)."""

    pp: Floats
    ps: Floats
    elastic: Floats
    facies: Integers
    ps_time: Floats
    markers: Floats


def generate(recipe: Recipe) -> SyntheticLine:
    """Model a line, each position as the flat layers under it."""
    return line_through(Earth(recipe), recipe, primary_gathers)


def line_through(earth: Earth, recipe: Recipe, modeller: Modeller) -> SyntheticLine:
    """The same through any earth, with any way of modelling its gathers."""
    x = recipe.spacing * np.arange(recipe.positions)
    y = np.full(x.size, recipe.y)
    geometry = Geometry(recipe.first_number + np.arange(x.size), _ORIGIN[0] + x, _ORIGIN[1] + y)
    edges = cell_edges(recipe)
    ps_axis = _ps_axis(earth, recipe, edges)
    blocks = map_blocks(
        lambda part: _model(earth, x[part], y[part], edges, recipe, ps_axis, modeller), x.size, _BLOCK
    )
    whole = _Block(*(np.concatenate([vars(block)[name] for block in blocks]) for name in vars(blocks[0])))
    random = np.random.default_rng([recipe.seed, 1, int(np.float64(recipe.y).view(np.uint64))])
    places = [round(share * (x.size - 1)) for share in recipe.wells]
    wells = tuple(
        drill(earth, f"SYN-{number}", place, x[place], recipe.y, edges, random)
        for number, place in enumerate(places, 1)
    )
    horizons = tuple(
        Horizon(name, mode.domain, whole.markers[:, row, column])
        for row, mode in enumerate(Mode)
        for column, name in enumerate(earth.markers)
    )
    statics = Distortion(recipe, Mode.PS, ps_axis, x, y).statics()
    truth = Truth(
        ElasticModel(whole.elastic[:, 0], whole.elastic[:, 1], whole.elastic[:, 2], recipe.axis, geometry),
        whole.facies,
        whole.ps_time,
        horizons,
        rotated_ricker(recipe.pp_frequency, recipe.pp_phase, recipe.step, "True PP wavelet"),
        rotated_ricker(recipe.ps_frequency, recipe.ps_phase, recipe.step, "True PS wavelet"),
        tuple(replace(well, ps_time=well.along(Domain.PS_TIME) + statics[well.position]) for well in wells),
    )

    def line(mode: Mode, clean: Floats, axis: Axis, frequency: float) -> MemoryLine:
        values = with_noise(
            clean, frequency, axis.step, recipe.signal_to_noise, random, recipe.flaws.smooth_noise
        )
        kind, name = SeismicKind.OFFSET_GATHERS, f"Synthetic {mode.value}"
        return MemoryLine(values, np.array(recipe.offsets), axis, geometry, kind, mode, name)

    picked = tuple(_roughly_picked(horizon, recipe.picking_error, random) for horizon in horizons)
    pp = line(Mode.PP, whole.pp, recipe.axis, recipe.pp_frequency)
    ps = line(Mode.PS, whole.ps, ps_axis, recipe.ps_frequency)
    return SyntheticLine(recipe, pp, ps, tuple(well.source for well in wells), picked, truth)


def cell_edges(recipe: Recipe) -> Floats:
    top, base = round(trend_depth(recipe.start - _MARGIN)), trend_depth(recipe.axis.end + _MARGIN)
    cell = _CELL_PER_SECOND * recipe.step
    return top + cell * np.arange(CELLS_IN_A_LAYER * math.ceil((base - top) / cell / CELLS_IN_A_LAYER) + 1)


def _ps_axis(earth: Earth, recipe: Recipe, edges: Floats) -> Axis:
    """The PS times of the PP axis with a little to spare. It does not depend on the line's y."""
    columns = earth.columns(np.linspace(0, recipe.length, 9), np.zeros(9), edges)
    pp, ps = (vertical_times(columns, mode.domain) for mode in Mode)
    ends = np.array([np.interp([recipe.start, recipe.axis.end], *pair) for pair in zip(pp, ps, strict=True)])
    first, last = 5 * math.floor(ends.min() / recipe.step / 5 - 1), math.ceil(ends.max() / recipe.step) + 5
    return Axis(round(first * recipe.step, 6), recipe.step, last - first + 1, Domain.PS_TIME)


def _model(
    earth: Earth, x: Floats, y: Floats, edges: Floats, recipe: Recipe, ps_axis: Axis, modeller: Modeller
) -> _Block:
    axis, columns, levels = recipe.axis, earth.columns(x, y, edges), np.array([*earth.markers.values()])
    distortions = Distortion(recipe, Mode.PP, axis, x, y), Distortion(recipe, Mode.PS, ps_axis, x, y)
    pp_times, ps_times = (
        vertical_times(columns, own.mode.domain) + own.statics()[:, None] for own in distortions
    )
    logs = np.log(np.stack(columns.rock, axis=1))
    elastic, facies, ps_time, markers = [], [], [], []
    for index, (pp, ps, level) in enumerate(zip(pp_times, ps_times, columns.level, strict=True)):
        elastic.append([resample_log((pp[1:] + pp[:-1]) / 2, log, axis) for log in logs[index]])
        facies.append(columns.facies[index, np.searchsorted(pp[1:-1], axis.values)])
        ps_time.append(np.interp(axis.values, pp, ps))
        skipped = columns.in_fault[index, np.searchsorted(level[1:-1], levels)]
        markers.append([np.where(skipped, np.nan, np.interp(levels, level, times)) for times in (pp, ps)])
    gathers = modeller(columns, distortions)
    return _Block(
        gathers[0],
        gathers[1],
        np.exp(elastic),
        np.array(facies),
        np.array(ps_time),
        np.array(markers),
    )


def _roughly_picked(horizon: Horizon, error: float, random: np.random.Generator) -> Horizon:
    """Errors wander over some traces, as a picker's do, and are half as large again in PS time."""
    width = 4.0
    wander = gaussian_filter1d(random.standard_normal(horizon.times.size), width, mode="wrap")
    size = (
        error * (1.5 if horizon.domain is Domain.PS_TIME else 1) * math.sqrt(2 * math.sqrt(math.pi) * width)
    )
    return replace(horizon, times=horizon.times + size * wander)
