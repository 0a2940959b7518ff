"""The draft conditioning on the gather at the selected position, and the Radon stack of the line."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...conditioning.flow import (
    Preparation,
    finished_gather,
    flat_gather,
    has_fold,
    pooled_neighbours,
    prepared_gather,
)
from ...conditioning.moveout import restore_moveout
from ...conditioning.picks import Picks
from ...conditioning.radon import RadonPanel, with_neighbouring_moveouts
from ...conditioning.separation import Solver, Transform, radon_stack, radon_transform
from ...conditioning.velocity_scan import VelocityScan, scan_velocities
from ...data import Axis, Floats, Gather, Mode, Section, SeismicKind, SeismicLine
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Stage
from ...progress import map_blocks
from ..survey.sources import SEISMIC
from .gathers import check_suits, why_not_gathers
from .moveout import LineMoveout, moveout_of, moveout_to_restore
from .settings import ConditioningSettings, draft_of

_STACKED_RESIDUAL = 0.1
"""Seconds of moveout over which the Radon stack of a corrected gather is summed."""
_MOST_SAMPLES_AT_ONCE = 8000
"""The sparse solver is quick enough for a gather of this size."""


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
    """`removed` and `kept` add up to `recorded`. `picture` is None where the fold is too low for one.

    `provisional` says that the weighted solver has stood in for the sparse one.
    """

    position: int
    number: int
    recorded: Gather
    removed: Gather
    kept: Gather
    picture: TransformPicture | None
    mute: Picks
    removed_energy: float
    provisional: bool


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


class _Transforms:
    """A gather's transform, worked out when first wanted, and a quick one that stands in until then.

    They are one result so that a quick request, as when the mute is dragged, gets the final one if it exists.
    """

    def __init__(self, prepared: Prepared, transform: Transform) -> None:
        self.prepared, self._final = prepared, transform
        self._panels: dict[Transform, RadonPanel] = {}

    def panel(self, quick: bool) -> tuple[RadonPanel | None, bool]:
        """The panel, and whether it is provisional."""
        gather, final = self.prepared.gather, self._final
        if not has_fold(gather):
            return None, False
        slow = final.solver is Solver.SPARSE and gather.values.size > _MOST_SAMPLES_AT_ONCE
        provisional = quick and slow and final not in self._panels
        wanted = replace(final, solver=Solver.WEIGHTED) if provisional else final
        if wanted not in self._panels:
            self._panels = {wanted: radon_transform(gather, wanted, self.prepared.neighbours)}
        return self._panels[wanted], provisional


def _picture(panel: RadonPanel) -> TransformPicture:
    operator = panel.operator
    return TransformPicture(
        with_neighbouring_moveouts(panel.terms[0]), operator.moveouts, operator.intercepts
    )


def drafted_gather(inputs: Inputs, mode: Mode, quick: bool) -> Preview:
    transforms = inputs.get(DRAFTS[mode].transforms)
    steps = inputs.read(lambda project: draft_of(project).flow(mode).finish)
    prepared, (panel, provisional) = transforms.prepared, transforms.panel(quick)
    recorded, kept = prepared.recorded, finished_gather(prepared.gather, panel, steps)
    removed = replace(recorded, values=recorded.values - kept.values)
    taken, whole = (float(np.sum(np.square(each.values, dtype=float))) for each in (removed, recorded))
    picture, share = panel and _picture(panel), taken / (whole or 1)
    return Preview(
        prepared.position, prepared.number, recorded, removed, kept, picture, steps.mute, share, provisional
    )


def _restored(preview: Preview, moveout: LineMoveout | None) -> Preview:
    """The record is lengthened to hold the latest arrival. The transform stays that of the flat gather."""
    if moveout is None:
        raise Unavailable(
            "Restoring moveout needs offset gathers and their velocities: import velocities or a well, or "
            "release “With moveout”."
        )
    flat = preview.recorded
    arrivals = moveout.moveout.arrivals(flat.coordinates)
    latest = np.max(arrivals, where=flat.live & np.isfinite(arrivals), initial=flat.axis.end)
    axis = replace(flat.axis, count=flat.axis.count + round((latest - flat.axis.end) / flat.axis.step))
    recorded, removed, kept = (
        restore_moveout(each, moveout.moveout, axis) for each in (flat, preview.removed, preview.kept)
    )
    return replace(preview, recorded=recorded, removed=removed, kept=kept)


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


@dataclass(frozen=True)
class DraftStages:
    """One mode's gather as the draft conditions it: flat, with its moveout restored, and scanned."""

    transforms: Stage[_Transforms]
    flat: Stage[Preview]
    restored: Stage[Preview]
    corrected: Stage[MoveoutPreview]


def _draft_stages(mode: Mode) -> DraftStages:
    name, title, line = f"{mode.value.lower()}_draft", "Conditioning the gather", SEISMIC[mode]

    def prepare(inputs: Inputs) -> Prepared:
        steps = inputs.read(lambda project: draft_of(project).flow(mode).preparation)
        by_angle = inputs.read(lambda project: draft_of(project).of(mode).mutes_are_angles)
        return _prepared(inputs.get(line), inputs.get(moveout), inputs.cursor, steps, by_angle)

    def transform(inputs: Inputs) -> _Transforms:
        return _Transforms(
            inputs.get(prepared), inputs.read(lambda project: draft_of(project).flow(mode).transform)
        )

    def scan(inputs: Inputs) -> Scanned:
        return _scanned(
            inputs.get(line), inputs.read(lambda project: draft_of(project).moveout), inputs.cursor
        )

    def restore(inputs: Inputs) -> Preview:
        return _restored(inputs.get(flat), inputs.get(to_restore))

    def correct(inputs: Inputs) -> MoveoutPreview:
        scan, gather, found = inputs.get(scanned), inputs.get(prepared).gather, inputs.get(moveout)
        assert found is not None  # The scan refuses gathers that have no moveout.
        stack = gather.values.sum(axis=0) / np.maximum(gather.live.sum(axis=0), 1)
        return MoveoutPreview(scan, gather, stack, found.velocities, found.source)

    moveout = Stage(f"{name}_moveout", title, lambda inputs: moveout_of(inputs, mode, draft_of))
    to_restore = Stage(
        f"{name}_old_moveout", title, lambda inputs: moveout_to_restore(inputs, mode, draft_of)
    )
    prepared = Stage(f"{name}_prepared", title, prepare)
    transforms = Stage(f"{name}_radon", title, transform)
    scanned = Stage(f"{name}_scan", "Scanning velocities", scan)
    flat = Stage(f"{name}_preview", title, lambda inputs: drafted_gather(inputs, mode, quick=False))
    return DraftStages(
        transforms,
        flat,
        Stage(f"{name}_restored", title, restore),
        Stage(f"{name}_corrected", title, correct),
    )


def _radon_section(mode: Mode, inputs: Inputs) -> Section:
    line, moveout = inputs.get(SEISMIC[mode]), inputs.fields(ConditioningSettings).moveout
    if line.kind is not SeismicKind.OFFSET_GATHERS:
        raise Unavailable(
            f"The Radon stack needs offset gathers, and the {line.mode.value} seismic has none."
        )

    def stack(positions: slice) -> list[Floats]:
        gathers = map(line.gather, range(positions.start, positions.stop))
        return [radon_stack(gather, None if moveout else _STACKED_RESIDUAL) for gather in gathers]

    values = np.vstack(map_blocks(stack, len(line.geometry), 4))
    return Section(values, line.axis, line.geometry, f"{line.mode.value} Radon stack")


DRAFTS = {mode: _draft_stages(mode) for mode in Mode}
PP_RADON_STACK = Stage("pp_radon_stack", "Radon stack", partial(_radon_section, Mode.PP))
PS_RADON_STACK = Stage("ps_radon_stack", "Radon stack", partial(_radon_section, Mode.PS))

LAYERS: tuple[Layer[Any], ...] = (
    Layer("pp_radon_stack", "PP Radon stack", "Conditioning", PP_RADON_STACK, lambda stack: (stack,)),
    Layer("ps_radon_stack", "PS Radon stack", "Conditioning", PS_RADON_STACK, lambda stack: (stack,)),
)
