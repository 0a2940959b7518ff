"""Weighted-stack inversion, a second method to compare with: it runs only when shown or asked for."""

import math
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from ...data import Domain, Gather, Horizon, Mode, Section
from ...data.units import MILLISECOND
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage, as_it_is
from ...horizons.flattening import Flattening
from ...notices import Topic
from ...project.project import Project
from ...weighted_stacks.alignment import flattening_on
from ...weighted_stacks.comparison import Comparison, TraceAndLog, about_wells, at_well, compare_methods
from ...weighted_stacks.depth import DepthMap
from ...weighted_stacks.inversion import (
    Method,
    Options,
    WeightedStacks,
    WellFit,
    invert_stacks,
    invert_stacks_like,
)
from ..background.stages import BACKGROUND
from ..horizons.stages import HORIZONS
from ..profiles.stages import WINDOW
from ..survey.volume import Fitted
from ..ties.stages import PP_TIES
from ..velocities.stages import VELOCITY
from .offset_stacks import EVERY_STACK, chosen_stacks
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


def _weights_at(inputs: Inputs) -> Mapping[Mode, tuple[Gather, ...]]:
    result, cursor = inputs.get(WEIGHTED_STACKS), inputs.cursor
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


def _depth_map(inputs: Inputs) -> DepthMap:
    background, overburden = inputs.get(BACKGROUND), inputs.get(VELOCITY)
    ties = inputs.get(PP_TIES)
    return DepthMap.through(background.model, overburden, ties.wells)


def _in_depth(inputs: Inputs) -> tuple[Section, ...]:
    result, depths = inputs.get(WEIGHTED_STACKS), inputs.get(_DEPTHS)
    return tuple(map(depths.section, result.sections))


def _depth_horizons(inputs: Inputs) -> tuple[Horizon, ...]:
    horizons, depths = inputs.get(HORIZONS), inputs.get(_DEPTHS)
    return tuple(depths.horizon(horizon) for horizon in horizons if horizon.domain is Domain.PP_TIME)


def _flattening(inputs: Inputs) -> Mapping[Domain, Flattening]:
    horizons, depths = inputs.get(HORIZONS), inputs.get(_DEPTHS)
    name = inputs.fields(WeightedStackSettings).horizon
    if name is None:
        return {}
    in_time = flattening_on(horizons, name, Domain.PP_TIME)
    return {Domain.PP_TIME: in_time, Domain.DEPTH: depths.flattening(in_time)}


def _options(project: Project) -> Options:
    settings = project.get(WeightedStackSettings)
    return Options(*(getattr(settings, each.name) for each in fields(Options)))


def _fit(inputs: Inputs) -> WellFit:
    modes, background, wells = chosen_stacks(inputs), inputs.get(BACKGROUND), inputs.get(PP_TIES).wells
    return WellFit.of(
        invert_stacks(*about_wells(modes, background, wells), inputs.get(WINDOW), inputs.read(_options))
    )


def _invert(inputs: Inputs) -> WeightedStacks:
    fit, modes, background = inputs.get(_FIT), chosen_stacks(inputs), inputs.get(BACKGROUND)
    return invert_stacks_like(fit, modes, background, inputs.get(WINDOW), inputs.read(_options))


def _compare(inputs: Inputs) -> Comparison:
    modes, background, wells = inputs.get(EVERY_STACK), inputs.get(BACKGROUND), inputs.get(PP_TIES).wells
    return compare_methods(modes, background, wells, inputs.get(WINDOW), inputs.read(_options))


def _output(inputs: Inputs) -> Publication:
    if not inputs.fields(WeightedStackSettings).write:
        return Publication()
    result, settings = inputs.get(WEIGHTED_STACKS), inputs.settings(WeightedStackSettings)
    sections = inputs.get(STACKS_IN_DEPTH) if settings.write_depth else result.sections
    flattening, ties = inputs.get(STACKS_FLATTENING), inputs.get(PP_TIES)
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
            well.name: dict(zip(_FILES, (x.correlation for x in at_well(result, well)), strict=True))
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
    return Publication({"weighted_stack": figures}, warnings, files, topic=Topic.STACKS)


_FIT = Fitted("stacks_fit", "Matching the stacks to the wells", _fit)
WEIGHTED_STACKS = Stage("stacks_inversion", "Weighting the stacks", _invert)
STACKS_AT_WELLS = Fitted("stacks_at_wells", "Comparing the methods", _compare)
STACKING_WEIGHTS: Stage[Mapping[Mode, tuple[Gather, ...]]] = Stage(
    "stacks_weights", "Weighting the stacks", _weights_at
)
"""Each mode's weights for ΔI/I and for ΔJ/J, at the selected position."""
_DEPTHS = Stage("stacks_depths", "Converting to depth", _depth_map)
STACKS_IN_DEPTH: Stage[tuple[Section, ...]] = Stage("stacks_in_depth", "Converting to depth", _in_depth)
DEPTH_HORIZONS: Stage[tuple[Horizon, ...]] = Stage(
    "stacks_depth_horizons", "Converting to depth", _depth_horizons
)
STACKS_FLATTENING: Stage[Mapping[Domain, Flattening]] = Stage("stacks_flattening", "Flattening", _flattening)
"""In PP time and in depth; empty if no horizon is chosen."""
_OUTPUT = Stage(
    "stacks_output", "Checking the stacks", _output, as_it_is, tuple(f"stack_{name}" for name in _FILES)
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
