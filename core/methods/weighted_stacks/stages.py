"""Weighted-stack inversion, a second method to compare with: it runs only when shown or asked for."""

import math
from collections.abc import Mapping
from typing import Any

from ...data import Background, Domain, Gather, Horizon, Mode, Section, VelocityModel
from ...data.units import MILLISECOND
from ...graph.stage import CURSOR, Layer, Publication, Stage
from ...horizons.flattening import Flattening
from ...weighted_stacks.alignment import flattening_on
from ...weighted_stacks.comparison import Comparison, TraceAndLog, at_well, compare_methods
from ...weighted_stacks.depth import DepthMap
from ...weighted_stacks.inversion import Method, WeightedStacks, invert_stacks
from ..background.stages import BACKGROUND
from ..horizons.stages import HORIZONS
from ..profiles.stages import WINDOW
from ..ties.stages import PP_TIES, Calibration
from ..velocities.stages import VELOCITY
from .offset_stacks import CHOSEN_STACKS, EVERY_STACK, OPTIONS, either, stack_setting
from .settings import WeightedStackSettings

__all__ = [
    "DEPTH_HORIZONS",
    "LAYERS",
    "STACKING_WEIGHTS",
    "STACKS_AT_WELLS",
    "STACKS_FLATTENING",
    "STACKS_IN_DEPTH",
    "WEIGHTED_STACKS",
    "Method",
    "TraceAndLog",
    "WeightedStacks",
]

_FILES = ("di_i", "dj_j", "dlambda_rho", "dlambda_mu", "fluid_factor", "ip", "is", "vp_vs")
_SUSPECT_GAIN = 2.0


def _weights_at(result: WeightedStacks, cursor: int) -> Mapping[Mode, tuple[Gather, ...]]:
    stacker, first, found = result.stacker, 0, {}
    position = min(cursor, len(stacker.background.model.geometry) - 1)
    weights, resolved = stacker.weights(slice(position, position + 1))
    for stacks in (each.stacks for each in stacker.matched):
        own, live = (
            weights[:, first : first + len(stacks.ranges), 0],
            (stacks.fold[:, position] > 0) & resolved,
        )
        found[stacks.mode] = tuple(
            Gather(each, live, stacks.centres, stacks.coordinate, stacks.axis) for each in own
        )
        first += len(stacks.ranges)
    return found


def _depth_map(background: Background, overburden: VelocityModel, ties: Calibration) -> DepthMap:
    return DepthMap.through(background.model, overburden, ties.wells)


def _in_depth(result: WeightedStacks, depths: DepthMap) -> tuple[Section, ...]:
    return tuple(map(depths.section, result.sections))


def _depth_horizons(horizons: tuple[Horizon, ...], depths: DepthMap) -> tuple[Horizon, ...]:
    return tuple(depths.horizon(horizon) for horizon in horizons if horizon.domain is Domain.PP_TIME)


def _flattening(
    horizons: tuple[Horizon, ...], depths: DepthMap, name: str | None
) -> Mapping[Domain, Flattening]:
    if name is None:
        return {}
    in_time = flattening_on(horizons, name, Domain.PP_TIME)
    return {Domain.PP_TIME: in_time, Domain.DEPTH: depths.flattening(in_time)}


def _output(
    result: WeightedStacks,
    sections: tuple[Section, ...],
    flattening: Mapping[Domain, Flattening],
    ties: Calibration,
    settings: WeightedStackSettings,
) -> Publication:
    flat, in_depth = flattening.get(sections[0].axis.domain), sections[0].axis.domain is Domain.DEPTH
    ending = "_depth" * in_depth + "_flat" * bool(flat)
    files = {
        f"stack_{name}{ending}": flat.flatten(section) if flat else section
        for name, section in zip(_FILES, sections, strict=True)
    }
    figures: dict[str, Any] = {
        "method": result.method.value,
        "maximum_angle_deg": math.degrees(settings.largest_angle),
        "ps_shift_ms": settings.ps_shift / MILLISECOND,
        "horizon": settings.horizon,
        **vars(result.stacker.options),
        "blimp_scalars": dict(zip(("ip", "is"), result.scalars, strict=True)),
        "gains": {},
        "correlation_at_wells": {
            well.name: dict(
                zip(_FILES, (x.correlation for x in at_well(result, well, well.position)), strict=True)
            )
            for well in ties.wells
            if well.position is not None
        },
    }
    for each in result.stacker.matched:
        figures["gains"] |= {s.name: gain for s, gain in zip(each.stacks.sections(), each.gains, strict=True)}
    warnings = tuple(
        f"Weighted stacks: {name} was scaled by {gain:.2g} to meet the wells' synthetics."
        for name, gain in figures["gains"].items()
        if not 1 / _SUSPECT_GAIN < gain < _SUSPECT_GAIN
    )
    return Publication({"weighted_stack": figures}, warnings, files)


_WELLS = Stage("stacks_wells", "Placing the wells", lambda ties: ties.wells, (PP_TIES,))
_REST = (BACKGROUND, _WELLS, WINDOW, OPTIONS)
WEIGHTED_STACKS: Stage[WeightedStacks] = Stage(
    "stacks_inversion", "Weighting the stacks", invert_stacks, (CHOSEN_STACKS, *_REST)
)
STACKS_AT_WELLS: Stage[Comparison] = Stage(
    "stacks_at_wells", "Comparing the methods", compare_methods, (EVERY_STACK, *_REST)
)
STACKING_WEIGHTS: Stage[Mapping[Mode, tuple[Gather, ...]]] = Stage(
    "stacks_weights", "Weighting the stacks", _weights_at, (WEIGHTED_STACKS, CURSOR)
)
"""Each mode's weights for ΔI/I and for ΔJ/J, at the selected position."""
_DEPTHS = Stage("stacks_depths", "Converting to depth", _depth_map, (BACKGROUND, VELOCITY, PP_TIES))
STACKS_IN_DEPTH: Stage[tuple[Section, ...]] = Stage(
    "stacks_in_depth", "Converting to depth", _in_depth, (WEIGHTED_STACKS, _DEPTHS)
)
DEPTH_HORIZONS: Stage[tuple[Horizon, ...]] = Stage(
    "stacks_depth_horizons", "Converting to depth", _depth_horizons, (HORIZONS, _DEPTHS)
)
STACKS_FLATTENING: Stage[Mapping[Domain, Flattening]] = Stage(
    "stacks_flattening", "Flattening", _flattening, (HORIZONS, _DEPTHS, stack_setting("horizon"))
)
"""In PP time and in depth; empty if no horizon is chosen."""
_IN_TIME = Stage("stacks_in_time", "Weighting the stacks", lambda result: result.sections, (WEIGHTED_STACKS,))
_WRITTEN = either("write_depth", STACKS_IN_DEPTH, _IN_TIME)
_OUTPUT = Stage(
    "stacks_output",
    "Checking the stacks",
    _output,
    (WEIGHTED_STACKS, _WRITTEN, STACKS_FLATTENING, PP_TIES, WeightedStackSettings),
)
_RUN = Stage(
    "stacks_run",
    "Weighted stacks",
    lambda output: output,
    (either("write", _OUTPUT, Stage("stacks_left_out", "Weighted stacks", Publication)),),
    lambda output: output,
    tuple(f"stack_{name}" for name in _FILES),
)


def _matched_stacks(result: WeightedStacks) -> tuple[Section, ...]:
    axis = result.contrasts[0].axis
    stacks = (section for each in result.stacker.matched for section in each.stacks.sections())
    return tuple(section.crop(axis.start, axis.end) for section in stacks)


_GROUP = "Weighted stacks"
LAYERS = (
    Layer(
        "stack_contrasts",
        "Stacked contrast",
        _GROUP,
        WEIGHTED_STACKS,
        lambda result: result.contrasts,
        WeightedStacks.logged_contrasts,
    ),
    Layer(
        "stack_impedances",
        "BLIMP impedance",
        _GROUP,
        WEIGHTED_STACKS,
        lambda result: result.impedances,
        WeightedStacks.logged_impedances,
    ),
    Layer("offset_stacks", "Limited-offset stack", _GROUP, WEIGHTED_STACKS, _matched_stacks),
    Layer("stack_depth", "Weighted stack in depth", _GROUP, STACKS_IN_DEPTH, lambda sections: sections),
)
