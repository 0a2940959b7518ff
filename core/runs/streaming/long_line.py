"""A 2D line that is too long for memory, presented to the stages as a survey of one inline."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ...background.agreement import Beds
from ...background.dip import estimate_dip
from ...background.guidance import guided_by
from ...background.structure import Structure, seismic_structure
from ...data import Axis, Floats, Geometry, Integers, Mode, SeismicLine, Well
from ...faults.sticks import sticks_on
from ...gathers.profiles import full_stack
from ...graph.evaluation import Evaluation
from ...graph.request import Outcome
from ...graph.stage import Stage
from ...io.lines import part_of
from ...io.notes import Notes
from ...methods.background.settings import BackgroundSettings
from ...methods.background.volume import SURVEY_BEDS
from ...methods.conditioning.gathers import PP_GATHERS
from ...methods.faults.settings import FaultSettings
from ...methods.faults.stages import FAULT_FILES, STICKS
from ...methods.horizons.files import HORIZON_FILES, SURFACE_FILES
from ...methods.horizons.stages import HORIZONS
from ...methods.profiles.stages import WINDOW, padded_axis
from ...methods.survey.inputs import INPUTS
from ...methods.survey.sources import (
    PP_SEISMIC,
    PS_SEISMIC,
    SEISMIC_READING,
    SURVEY_WELLS,
    WELL_FILES,
    Loaded,
)
from ...methods.survey.volume import VOLUME
from ...project.project import Project
from ...volume.faults import faults_on
from ...volume.grid import Cells, Direction, Grid
from ...volume.scaffold import Scaffold
from ...volume.structure import SurveyStructure
from .attempt import Attempt
from .workers import worker_cache

_PIECE, _OVERLAP = 400, 50
"""Positions whose beds are followed at a time, and more on either side."""
_MOST_NODES, _MOST_LEVELS = 8192, 200


@dataclass(frozen=True, eq=False)
class LineGrid(Grid):
    """One row, whose columns and `crosslines` count the positions of `line`, whatever their numbers."""

    line: Geometry

    def geometry(self, cells: Cells | None = None, along: Direction | None = None) -> Geometry:
        part = self.line if cells is None else self.line.take(cells[1])
        return replace(part, inlines=np.zeros(len(part), int), crosslines=part.numbers, in_volume=True)

    def cells_under(self, geometry: Geometry) -> Cells:
        return np.zeros(len(geometry), int), self.line.indices_of(geometry)


class LineVolume:
    """What the stages use of a `Volume`."""

    warnings: tuple[str, ...] = ()

    def __init__(self, whole: Evaluation) -> None:
        lines = (whole.maybe(PP_SEISMIC), whole.maybe(PS_SEISMIC))
        self._lines = {line.mode: line for line in lines if line is not None}
        self.modes, self.map_unit = set(self._lines), whole.get(SEISMIC_READING).map_unit
        geometry = self._lines[Mode.PP].geometry
        count = len(geometry)
        self.grid = LineGrid(np.zeros(1, int), np.arange(count), np.ones((1, count), bool), None, geometry)

    def line(self, mode: Mode, geometry: Geometry, notes: Notes | None = None) -> SeismicLine:
        part = part_of(self._lines[mode], self.grid.cells_under(geometry)[1])
        part.geometry = geometry
        return part


def _piece_ages(project: Project, axis: Axis, thinning: int, nodes: Integers) -> list[Floats]:
    """(node, level), in the piece's own reckoning."""
    whole = Evaluation(project, worker_cache())
    line = whole.get(PP_GATHERS)
    positions = np.arange(max(nodes[0] - _OVERLAP, 0), min(nodes[-1] + _OVERLAP + 1, len(line.geometry)))
    stack = full_stack(part_of(line, positions)).crop(axis.start, axis.end)
    if not stack.live.any():
        return [np.tile(axis.values[::thinning], (len(nodes), 1))]
    picked = faults_on(stack.geometry, whole.get(STICKS), None)
    dip, deleted = estimate_dip(stack, picked), sticks_on(stack.geometry, project.get(FaultSettings).deleted)
    structure = seismic_structure(stack, dip, picked, deleted)
    beds, horizons = (
        Beds.of(stack, structure),
        whole.get(HORIZONS) if project.get(BackgroundSettings).use_horizons else (),
    )
    judged = [beds.judge(each.take(positions)) for each in horizons if each.domain is axis.domain]
    return [guided_by(structure, judged, dip.continuity, beds.period).age[nodes - positions[0], ::thinning]]


def _follow_beds(whole: Evaluation, grid: Grid, attempt: Attempt) -> SurveyStructure:
    """Pieces share their end nodes, where each takes over the ages of its neighbour towards the middle."""
    axis, count = padded_axis(whole.get(PP_GATHERS).axis, whole.get(WINDOW)), grid.shape[1]
    stride, thinning = -(-count // _MOST_NODES), -(-axis.count // _MOST_LEVELS)
    nodes = np.union1d(np.arange(0, count, stride), [count - 1])
    ends = np.union1d(np.arange(0, len(nodes), max(_PIECE // stride, 1)), [len(nodes) - 1])
    pieces = [slice(first, last + 1) for first, last in pairwise(ends)]
    work = partial(_piece_ages, whole.request.project, axis, thinning)
    found = attempt.arrays("beds", "Following the beds", work, [nodes[piece] for piece in pieces])
    levels = Axis(axis.start, axis.step * thinning, len(axis.values[::thinning]), axis.domain)
    ages, middle = np.empty((len(nodes), levels.count)), len(pieces) // 2
    ages[pieces[middle]] = found[middle][0]
    for index in (*range(middle + 1, len(pieces)), *range(middle - 1, -1, -1)):
        own, joint = found[index][0], 0 if index > middle else -1
        at_joint = Structure(own, levels).times_at(joint, own)
        known = ages[pieces[index]][joint] - levels.values
        ages[pieces[index]] = at_joint + np.interp(at_joint, levels.values, known)
    lead = (ages - levels.values).astype(np.float32)[None]
    return SurveyStructure(grid, (np.zeros(1, int), nodes), levels.values, lead)


def _in_one_row(well: Well) -> Well:
    if (path := well.trajectory) is not None:
        path = replace(path, bins=np.array([0.0 * path.traces, path.traces]))
    return replace(
        well, position=None, cell=None if well.position is None else (0, well.position), trajectory=path
    )


def as_survey(whole: Evaluation, attempt: Attempt) -> dict[Stage[Any], Outcome]:
    """What a 3D survey would read from its files. Of `whole`, only the files and the window are asked."""
    volume = LineVolume(whole)
    wells = tuple(map(_in_one_row, whole.get(WELL_FILES)))
    values = {
        VOLUME: volume,
        INPUTS: whole.get(INPUTS),
        SURVEY_WELLS: Loaded(wells, Notes()),
        SURFACE_FILES: Loaded(whole.get(HORIZON_FILES), Notes()),
        FAULT_FILES: whole.get(FAULT_FILES),
        # The pieces have followed the horizons already, so there is no line to judge them on.
        SURVEY_BEDS: Scaffold(_follow_beds(whole, volume.grid, attempt), lines=()),
    }
    return {stage: Outcome(object(), value) for stage, value in values.items()}
