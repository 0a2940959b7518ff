"""The draft conditioning on the gather at the selected position, and the Radon stack of the line."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...conditioning.flow import (
    Finish,
    Preparation,
    finished_gather,
    flat_gather,
    has_fold,
    pooled_neighbours,
    prepared_gather,
)
from ...conditioning.radon import RadonPanel
from ...conditioning.separation import Transform, radon_stack, radon_transform
from ...conditioning.velocity_scan import VelocityScan, scan_velocities
from ...data import Axis, Floats, Gather, Mode, Section, SeismicKind, SeismicLine
from ...errors import Unavailable
from ...progress import map_blocks
from ..graph import CURSOR, Layer, Read, Stage, setting
from .conditioning import check_suits, why_not_gathers
from .conditioning_settings import ConditioningSettings, Picks, draft_of
from .moveout import SEISMIC, LineMoveout, moveout_input

_STACKED_RESIDUAL = 0.1
"""Seconds of moveout over which the Radon stack of a corrected gather is summed."""


@dataclass(frozen=True, eq=False)
class Prepared:
    """`recorded` has had its moveout corrected, and `gather` all steps before the Radon transform."""

    position: int
    number: int
    recorded: Gather
    gather: Gather
    neighbours: tuple[Gather, ...]


@dataclass(frozen=True, eq=False)
class TransformPicture:
    """`values` is (moveout, intercept), scaled so that an event is about as strong as in the gather."""

    values: Floats
    moveouts: Floats
    axis: Axis


@dataclass(frozen=True, eq=False)
class Preview:
    """`removed` and `kept` add up to `recorded`. `picture` is None where the fold is too low for one."""

    position: int
    number: int
    recorded: Gather
    removed: Gather
    kept: Gather
    picture: TransformPicture | None
    mute: Picks
    removed_energy: float


@dataclass(frozen=True, eq=False)
class Scanned:
    number: int
    recorded: Gather
    scan: VelocityScan
    radon_stack: Floats


@dataclass(frozen=True, eq=False)
class MoveoutPreview:
    scanned: Scanned
    corrected: Gather
    stack: Floats
    velocities: Picks
    source: str


def _prepared(
    line: SeismicLine, moveout: LineMoveout | None, cursor: int, steps: Preparation, by_angle: bool
) -> Prepared:
    if reason := why_not_gathers(line):
        raise Unavailable(reason)
    check_suits(line, steps, by_angle)
    position, table = min(cursor, len(line.geometry) - 1), moveout and moveout.moveout
    recorded = flat_gather(line, position, table, steps.stretch_limit)
    gather, neighbours = (
        prepared_gather(line, position, table, steps),
        pooled_neighbours(line, position, table, steps),
    )
    return Prepared(position, int(line.geometry.numbers[position]), recorded, gather, neighbours)


def _transform(prepared: Prepared, transform: Transform) -> RadonPanel | None:
    return (
        radon_transform(prepared.gather, transform, prepared.neighbours)
        if has_fold(prepared.gather)
        else None
    )


def _picture(panel: RadonPanel) -> TransformPicture:
    """An event is shared among neighbouring moveouts, so they are added up."""
    level = panel.terms[0]
    padded = np.pad(level, ((1, 1), (0, 0)))
    return TransformPicture(
        level + padded[2:] + padded[:-2], panel.operator.moveouts, panel.operator.intercepts
    )


def _preview(prepared: Prepared, panel: RadonPanel | None, steps: Finish) -> Preview:
    recorded, kept = prepared.recorded, finished_gather(prepared.gather, panel, steps)
    removed = Gather(
        recorded.values - kept.values, recorded.live, recorded.coordinates, recorded.coordinate, recorded.axis
    )
    taken, whole = (float(np.sum(np.square(each.values, dtype=float))) for each in (removed, recorded))
    picture = panel and _picture(panel)
    return Preview(
        prepared.position, prepared.number, recorded, removed, kept, picture, steps.mute, taken / (whole or 1)
    )


def _scanned(line: SeismicLine, moveout: bool, cursor: int) -> Scanned:
    if line.kind is not SeismicKind.OFFSET_GATHERS:
        raise Unavailable(why_not_gathers(line) or "Angle gathers have no moveout to correct.")
    if not moveout:
        raise Unavailable(
            "These gathers are taken as flat. If their reflections still curve, tick “Gathers still have "
            "moveout” to pick velocities and correct it."
        )
    position = min(cursor, len(line.geometry) - 1)
    gather = line.gather(position)
    return Scanned(int(line.geometry.numbers[position]), gather, scan_velocities(gather), radon_stack(gather))


def _moveout_preview(scanned: Scanned, prepared: Prepared, moveout: LineMoveout) -> MoveoutPreview:
    flat = prepared.gather
    stack = flat.values.sum(axis=0) / np.maximum(flat.live.sum(axis=0), 1)
    return MoveoutPreview(scanned, flat, stack, moveout.velocities, moveout.source)


def _stages(mode: Mode) -> tuple[Stage[Preview], Stage[MoveoutPreview]]:
    def part(name: str) -> Read:
        return Read(lambda request: getattr(draft_of(request.project).flow(mode), name))

    name, title, line = f"{mode.value.lower()}_draft", "Conditioning the gather", SEISMIC[mode]
    moveout = moveout_input(f"{name}_moveout", mode, draft_of)
    by_angle = Read(lambda request: draft_of(request.project).of(mode).mutes_are_angles)
    prepared = Stage(
        f"{name}_prepared", title, _prepared, (line, moveout, CURSOR, part("preparation"), by_angle)
    )
    panel = Stage(f"{name}_radon", "Radon transform", _transform, (prepared, part("transform")))
    curved = Read(lambda request: draft_of(request.project).moveout)
    scanned = Stage(f"{name}_scan", "Scanning velocities", _scanned, (line, curved, CURSOR))
    return (
        Stage(f"{name}_preview", title, _preview, (prepared, panel, part("finish"))),
        Stage(f"{name}_corrected", title, _moveout_preview, (scanned, prepared, moveout)),
    )


def _radon_section(line: SeismicLine, moveout: bool) -> Section:
    if line.kind is not SeismicKind.OFFSET_GATHERS:
        raise Unavailable(
            f"The Radon stack needs offset gathers, and the {line.mode.value} seismic has none."
        )

    def stack(positions: slice) -> list[Floats]:
        gathers = map(line.gather, range(positions.start, positions.stop))
        return [radon_stack(gather, None if moveout else _STACKED_RESIDUAL) for gather in gathers]

    values = np.vstack(map_blocks(stack, len(line.geometry), 4))
    return Section(values, line.axis, line.geometry, f"{line.mode.value} Radon stack")


PP_PREVIEW, PP_MOVEOUT_PREVIEW = _stages(Mode.PP)
PS_PREVIEW, PS_MOVEOUT_PREVIEW = _stages(Mode.PS)
PP_RADON_STACK, PS_RADON_STACK = (
    Stage(
        f"{mode.value.lower()}_radon_stack",
        "Radon stack",
        _radon_section,
        (SEISMIC[mode], setting(ConditioningSettings, "moveout")),
    )
    for mode in Mode
)

LAYERS: tuple[Layer[Any], ...] = (
    Layer("pp_radon_stack", "PP Radon stack", "Seismic", PP_RADON_STACK, lambda stack: (stack,)),
    Layer("ps_radon_stack", "PS Radon stack", "Seismic", PS_RADON_STACK, lambda stack: (stack,)),
)
