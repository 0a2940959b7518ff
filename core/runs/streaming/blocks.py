"""A survey cut into blocks, and the work on one of them."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...data import Axis, Geometry, Integers, Section
from ...errors import Unavailable
from ...graph.cache import Cache
from ...graph.evaluation import Evaluation
from ...graph.request import Outcome
from ...graph.stage import Stage
from ...io.segy import section_traces
from ...io.segy.volume_index import VolumeIndex
from ...io.volumes import Volume
from ...methods.exports.settings import ExportSettings
from ...methods.impedance.converted import CONVERTED_IMPEDANCE
from ...methods.impedance.ray import RAY_IMPEDANCE
from ...methods.inversion.elastic import ELASTIC, PRESTACK_ELASTIC
from ...methods.lithology.facies import FACIES
from ...methods.lithology.predicted_log import PREDICTED_LOG_REPORT
from ...methods.registration.warp import REGISTRATION, WARP
from ...methods.survey.settings import LineSettings
from ...methods.survey.sources import PP_SEISMIC
from ...methods.survey.volume import VOLUME
from ...project.project import Project
from ...volume.grid import Direction, Grid
from .long_line import LineGrid, LineVolume
from .workers import worker_cache

HALO = 64
"""Positions that a stretch computes beyond each cut end, and throws away."""
STREAMED: tuple[Stage[Any], ...] = (
    ELASTIC,
    PRESTACK_ELASTIC,
    RAY_IMPEDANCE,
    REGISTRATION,
    CONVERTED_IMPEDANCE,
    FACIES,
    PREDICTED_LOG_REPORT,
)
"""The stages whose files cover a whole survey. The others that write files are fitted to one line."""


@dataclass(frozen=True)
class Stretch:
    """`line` is a whole line or a part of one. Of its positions, `first` up to `stop` are kept."""

    line: LineSettings
    first: int
    stop: int

    def cells(self, grid: Grid) -> tuple[Integers, Integers]:
        assert self.line.number is not None
        return grid.cells_of(self.line.direction, self.line.number, self.line.span)


def cut_line(grid: Grid, direction: Direction, number: int, most: int) -> list[Stretch]:
    """Into equal stretches that compute at most `most` positions each, if that is more than their halos."""
    rows, columns = grid.cells_of(direction, number)
    along = grid.crosslines[columns] if direction is Direction.INLINE else grid.inlines[rows]
    if len(along) <= max(most, 3 * HALO):
        return [Stretch(LineSettings(direction, number), 0, len(along))]
    count, stretches = -(-len(along) // max(most - 2 * HALO, HALO)), []
    for first, stop in pairwise(np.linspace(0, len(along), count + 1).astype(int).tolist()):
        begin, end = max(first - HALO, 0), min(stop + HALO, len(along))
        line = LineSettings(direction, number, (int(along[begin]), int(along[end - 1])))
        stretches.append(Stretch(line, first - begin, stop - begin))
    return stretches


def indexes_around(volume: Volume, block: list[Stretch]) -> tuple[VolumeIndex, ...]:
    """Each file's index of a block's inlines and of the next on either side."""
    grid = volume.grid
    inlines = grid.numbers(Direction.INLINE)
    places = np.searchsorted(inlines, [stretch.line.number or 0 for stretch in block])
    ends = inlines[[max(places.min() - 1, 0), min(places.max() + 1, len(inlines) - 1)]]
    first, last = Geometry.bin_keys(ends, grid.crosslines[[0, -1]])

    def part(index: VolumeIndex) -> VolumeIndex:
        runs = slice(np.searchsorted(index.keys, first), np.searchsorted(index.keys, last, "right"))
        return replace(index, **{name: each[runs] for name, each in vars(index).items() if name != "starts"})

    return tuple(part(file.index) for file in volume.files)


def with_indexes(volume: Volume, indexes: tuple[VolumeIndex, ...]) -> Volume:
    files = (replace(file, index=index) for file, index in zip(volume.files, indexes, strict=True))
    return replace(volume, files=tuple(files))


class _Carried(Cache):
    """Keeps what this line or the one before has used."""

    def __init__(self) -> None:
        super().__init__()
        self._before: dict[Hashable, Any] = {}
        self._now: dict[Hashable, Any] = {}

    def get(self, key: Hashable) -> Any | None:
        if key in self._before:
            self._now[key] = self._before[key]
        return self._now.get(key)

    def put(self, key: Hashable, value: Any) -> None:
        self._now[key] = value

    def advance(self) -> None:
        self._before, self._now = self._now, {}


@dataclass(frozen=True, eq=False)
class StretchResult:
    """`traces` are SEG-Y records, by file name."""

    traces: dict[str, bytes]
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class BlockWork:
    """What every block needs. `axes` are those of the files to write, by name; `stages` name their makers.

    `volume` is None for a 2D line. Otherwise each block brings its own part of the index, so that no
    worker reads the survey's headers.
    """

    project: Project
    shared: Mapping[str, Outcome]
    volume: Volume | None
    stages: tuple[str, ...]
    axes: Mapping[str, Axis]

    def __call__(self, item: tuple[list[Stretch], tuple[VolumeIndex, ...]]) -> list[StretchResult]:
        block, indexes = item
        if self.volume is None:
            volume = LineVolume(Evaluation(self.project, worker_cache()))
        else:
            volume = with_indexes(self.volume, indexes)
        given, warps = {VOLUME: Outcome(VOLUME.name, volume)}, _Carried()
        return [self._compute(stretch, given, warps) for stretch in block]

    def _compute(self, stretch: Stretch, given: dict[Any, Outcome], warps: _Carried) -> StretchResult:
        evaluation = Evaluation(self.project.with_settings(stretch.line), warps, given, self.shared)
        if REGISTRATION.name in self.stages:
            # A line's warp is averaged with its neighbours', which the next line needs again.
            evaluation.outcome(WARP)
            warps.advance()
        evaluation.cache = Cache(0)
        sections, warnings = self._sections(evaluation)
        geometry, traces, kept = evaluation.get(PP_SEISMIC).geometry, {}, slice(stretch.first, stretch.stop)
        if isinstance(grid := evaluation.get(VOLUME).grid, LineGrid):
            # A long line passes for a survey's inline among the stages, but is written as itself.
            geometry = grid.line.take(grid.cells_under(geometry)[1])
        for name, axis in self.axes.items():
            nothing = np.zeros((len(geometry), axis.count), np.float32)
            section = sections.get(name) or Section(nothing, axis, geometry, weight=nothing)
            section = self.project.get(ExportSettings).as_written(replace(section, geometry=geometry))
            traces[name] = section_traces(section.take(kept), name)
        return StretchResult(traces, warnings)

    def _sections(self, evaluation: Evaluation) -> tuple[dict[str, Section], tuple[str, ...]]:
        sections: dict[str, Section] = {}
        warnings: list[str] = []
        for stage in STREAMED:
            if stage.name not in self.stages or stage.publish is None:
                continue
            try:
                publication = stage.publish(evaluation.get(stage))
            except Unavailable as reason:
                warnings.append(f"The traces of {stage.outputs[0]} are dead. {reason}")
                continue
            sections |= {f"{name}.sgy": section for name, section in publication.files.items()}
            warnings += publication.warnings
        return sections, tuple(warnings)
