"""A section as an image with its axes, colour bar, wells and horizons."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Axis, Domain, Geometry, Horizon, Integers, Section, TimedWell
from ..data.display import colour_limits, facies_colour, horizon_colour
from ..data.units import MILLISECOND
from ..signals.interpolation import spread_indices
from ..wells.hole import hole_of
from .charts import PAGE_WIDTH, Series, Track, tracks
from .frame import BOTTOM, INK, LEFT, TOP, Frame, Span, Ticks, round_values, stroke, tag, text, upright_text
from .markup import Html, join
from .png import colour_ramp, colour_rows, png_address

_MOST_PIXELS = 1000
_WELL_POINTS = 24
_BAR_ROOM, _CLASS_ROOM = 78, 120
_SHARP = 'style="image-rendering:pixelated"'


@dataclass(frozen=True, eq=False)
class Annotations:
    """What is drawn over the sections of a whole line."""

    wells: Sequence[TimedWell] = ()
    horizons: Sequence[Horizon] = ()


def _unit(axis: Axis) -> float:
    return 1.0 if axis.domain is Domain.DEPTH else MILLISECOND


def vertical_span(axis: Axis) -> Span:
    """Downwards, to the outer edges of the samples."""
    unit = _unit(axis)
    caption = "Depth (m)" if axis.domain is Domain.DEPTH else f"{axis.domain.value} (ms)"
    return Span(caption, (axis.end + axis.step / 2) / unit, (axis.start - axis.step / 2) / unit)


def columns_for(count: int) -> int:
    """How many of `count` sections to put in a row, so that few rows are left part empty."""
    return min(count, 2) if count in (1, 2, 4) else 3


def section_plot(
    section: Section,
    title: str,
    annotations: Annotations,
    columns: int = 1,
    limits: tuple[float, float] | None = None,
) -> Html:
    """`columns` such plots fill the page. `limits` are those of the colours, in SI. One trace is a curve."""
    quantity, count = section.quantity, len(section.geometry)
    limits = limits or colour_limits(section.values, section.live, quantity.scale)
    if count == 1 and not section.categories:
        values = np.where(section.live[0], section.values[0], np.nan) / quantity.display_unit
        times = section.axis.values / _unit(section.axis)
        reach = Series("", np.array(limits) / quantity.display_unit, times[:1].repeat(2), size=0)
        track = Track(title, quantity.caption, [Series("", values, times), reach])
        return tracks([track], vertical_span(section.axis), height=360, widest=188)[0]
    right = _CLASS_ROOM if section.categories else _BAR_ROOM
    width = PAGE_WIDTH // columns - LEFT - right
    along = Span(section.geometry.label, -0.5, count - 0.5, ticks=_position_ticks(section.geometry, width))
    frame = Frame(along, vertical_span(section.axis), width, (420 if columns == 1 else 330) - TOP - BOTTOM)
    names = section.categories
    colours = colour_rows([facies_colour(name) for name in names]) if names else colour_ramp(quantity.scale)
    picture = _image(_pixels(section, limits), colours, 0, frame.width, frame.height, sharp=bool(names))
    overlay = _horizons(frame, annotations.horizons, section, columns < 3) + _wells(
        frame, annotations.wells, section
    )
    return frame.draw(title, picture + overlay, _colour_bar(frame, section, limits, colours), right=right)


def _position_ticks(geometry: Geometry, width: float) -> Ticks:
    numbers, room = geometry.numbers, width / 60
    wanted = round_values(float(numbers.min()), float(numbers.max()) + 0.5, room)
    indices = np.flatnonzero(np.isin(numbers, wanted))
    steps = np.diff(numbers)
    if not indices.size or np.any(steps != steps[:1]):
        indices = spread_indices(len(numbers), max(int(room), 2))
    return [(float(index), str(numbers[index])) for index in indices]


def _pixels(section: Section, limits: tuple[float, float]) -> Integers:
    """Evenly chosen traces and samples, as (row, column)."""
    chosen = np.ix_(
        *(
            ((np.arange(min(n, _MOST_PIXELS)) + 0.5) * max(n / _MOST_PIXELS, 1)).astype(int)
            for n in section.values.shape
        )
    )
    values = section.values[chosen]
    if not section.categories:
        values = np.clip((values - limits[0]) * (255 / (limits[1] - limits[0])), 0, 254)
    return ((np.nan_to_num(values) + 1).astype(np.uint8) * section.live[chosen]).T


def _image(pixels: Integers, colours: Integers, left: float, width: float, height: float, sharp: bool) -> str:
    return (
        f'<image x="{left}" width="{width}" height="{height}" preserveAspectRatio="none" '
        f'{_SHARP if sharp else ""} href="{png_address(pixels, colours)}"/>'
    )


def _colour_bar(frame: Frame, section: Section, limits: tuple[float, float], colours: Integers) -> str:
    left, quantity, names = frame.width + 8, section.quantity, section.categories
    if names:
        span = Span(
            "", -0.5, len(names) - 0.5, ticks=[(index, name[:15]) for index, name in enumerate(names)]
        )
    else:
        span = Span(quantity.caption, limits[0] / quantity.display_unit, limits[1] / quantity.display_unit)
    ramp = np.arange(len(colours), 0, -1)[:, None]
    labels = (
        text(left + 14, float(frame.height * (1 - span.share(value))) + 4, name, "start")
        for value, name in span.marks(frame.height / 40)
    )
    bar = _image(ramp, colours, left, 11, frame.height, sharp=True)
    return bar + join(labels) + upright_text(left + 62, frame.height / 2, span.caption)


def _horizons(frame: Frame, horizons: Sequence[Horizon], section: Section, named: bool) -> str:
    parts, domain, count = [], section.axis.domain, len(section.geometry)
    positions = np.arange(0, count, max(count // _MOST_PIXELS, 1))
    for horizon in horizons:
        if horizon.domain is domain and len(horizon.times) == count:
            times = horizon.times[positions] / _unit(section.axis)
            parts.append(frame.path(positions, times, stroke(horizon_colour(horizon, horizons), 1.1)))
            for first in np.flatnonzero(np.isfinite(times))[: int(named)]:
                x, y = float(frame.across(positions[first])), float(frame.down(times[first]))
                parts.append(tag(x + 2, y - 5, horizon.name))
    return join(parts)


def _wells(frame: Frame, wells: Sequence[TimedWell], section: Section) -> str:
    parts, axis = [], section.axis
    for well in wells:
        if well.position is not None:
            positions = np.full(axis.count, well.position)
            if axis.domain is not Domain.PS_TIME or well.ps_time is not None:
                hole = hole_of(well, axis.domain)
                positions = np.interp(axis.values, hole.places, hole.positions)
            some = np.linspace(0, axis.count - 1, _WELL_POINTS).astype(int)
            for style in (stroke("#ffffff80", 2.6), stroke(INK)):
                parts.append(frame.path(positions[some], axis.values[some] / _unit(axis), style))
            x = float(frame.across(positions[0]))
            parts.append(
                tag(x - 4, 12, well.name, "end") if x > frame.width / 2 else tag(x + 4, 12, well.name)
            )
    return join(parts)
