"""A line's seismic files, opened together on the positions that they share."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Geometry, Mode, SeismicLine
from ..data.survey import SeismicSource
from ..data.units import FOOT, MILLISECOND
from ..errors import InputError, Unavailable
from .lines import combined, opposed_stacks, part_of, shared_positions
from .notes import Notes
from .segy import SegyFile, SegyLine, open_line, scan_headers

_FARTHEST_TWIN = 100.0
"""Metres between positions of two files that carry the same number."""


@dataclass(frozen=True, eq=False)
class OpenSeismic:
    """`map_unit` is the metres in one unit of the files' X and Y."""

    lines: dict[Mode, SeismicLine]
    geometry: Geometry
    map_unit: float
    notes: Notes


def in_order(sources: tuple[SeismicSource, ...]) -> tuple[SeismicSource, ...]:
    """PP before PS, and angle stacks by angle."""
    return tuple(sorted(sources, key=lambda source: (source.mode is Mode.PS, source.angle or 0)))


def open_seismic(sources: tuple[SeismicSource, ...]) -> OpenSeismic:
    if not sources:
        raise Unavailable("No seismic is loaded. Import a SEG-Y file.")
    notes = Notes()
    sources = in_order(sources)
    opened = [open_line(sources[0], notes)]
    opened += [_open_beside(opened[0], source, notes) for source in sources[1:]]
    shared = shared_positions([line.geometry for line in opened])
    if not shared[0].size:
        ranges = "; ".join(
            f"{line.file.path.name} has {line.geometry.numbers.min()} to {line.geometry.numbers.max()}"
            for line in opened
        )
        raise InputError(f"the seismic files share no position numbers ({ranges}); set trace_byte")
    parts = [part_of(line, positions) for line, positions in zip(opened, shared, strict=True)]
    geometry = parts[0].geometry
    for line, part in zip(opened, parts, strict=True):
        if len(geometry) < len(line.geometry):
            share = f"{len(geometry)} of its {len(line.geometry)} positions"
            notes.warn(line.file.path, f"only the {share} that all seismic files share are used")
        apart = np.nanmax(np.hypot(part.geometry.x - geometry.x, part.geometry.y - geometry.y), initial=0)
        if apart > _FARTHEST_TWIN:
            twin = f"the same numbers in {sources[0].path.name}"
            notes.warn(line.file.path, f"its positions lie up to {apart:.0f} m from {twin}")
    for index in opposed_stacks(sources, parts, notes):
        opened[index].file.options = replace(opened[index].file.options, reverse_polarity=True)
    for source, line in zip(sources, parts, strict=True):
        step = max(other.axis.step for other in parts if other.mode is line.mode)
        if line.axis.step < 0.999 * step:
            notes.warn(source.path, f"it is resampled to the {step / MILLISECOND:g} ms of the other stacks")
    lines = {mode: _combined(mode, sources, parts) for mode in {source.mode for source in sources}}
    return OpenSeismic(lines, geometry, FOOT if opened[0].file.layout.feet else 1.0, notes)


def _open_beside(first: SegyLine, source: SeismicSource, notes: Notes) -> SegyLine:
    """A 3D file with no line chosen opens on the first file's line; its own middle may be another."""
    file = SegyFile(source.path, source.options, notes, mode=source.mode)
    inlines, crosslines = first.geometry.inlines, first.geometry.crosslines
    unchosen = source.options.inline is None and source.options.crossline is None
    if (
        unchosen
        and inlines is not None
        and crosslines is not None
        and scan_headers(file, source.kind).is_volume
    ):
        if not np.ptp(inlines):
            file.options = replace(file.options, inline=int(inlines[0]))
        elif not np.ptp(crosslines):
            file.options = replace(file.options, crossline=int(crosslines[0]))
    return SegyLine(file, source, notes)


def _combined(mode: Mode, sources: tuple[SeismicSource, ...], lines: list[SeismicLine]) -> SeismicLine:
    angles = [source.angle for source in sources if source.mode is mode]
    return combined([line for line in lines if line.mode is mode], angles)
