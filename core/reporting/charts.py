"""Plots of curves and points, and rows of log tracks. Values are in display units."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..data import Floats
from ..data.display import GREY
from .frame import BOTTOM, INK, LEFT, TOP, Frame, Span, limits_of, stroke, tag
from .markup import Html, escape, join

PAGE_WIDTH = 1000
_MOST_POINTS = 1500
_GAP = 6


class Mark(Enum):
    LINE = "line"
    DASHED = "dashed"
    POINTS = "points"
    AREA = "area"


@dataclass(frozen=True, eq=False)
class Series:
    """One with a name enters the legend. `size` is the width of the line or of the points, in pixels."""

    name: str
    x: Floats
    y: Floats
    colour: str = INK
    mark: Mark = Mark.LINE
    size: float = 1.4

    def style(self) -> str:
        if self.mark is Mark.AREA:
            return f'fill="{escape(self.colour)}" fill-opacity="0.22"'
        if self.mark is Mark.POINTS:
            return stroke(self.colour, self.size) + ' stroke-linecap="round" stroke-opacity="0.75"'
        return stroke(self.colour, self.size, self.mark is Mark.DASHED)

    def drawn_on(self, frame: Frame) -> str:
        x, y = np.broadcast_arrays(self.x, self.y)
        if self.mark is Mark.POINTS:
            stride = -(-len(x) // _MOST_POINTS) or 1
            return frame.path(x[::stride], y[::stride], self.style(), "M", "h0")
        return frame.path(x, y, self.style())


def band(name: str, low: Floats, high: Floats, y: Floats, colour: str) -> Series:
    """The area between two curves that run down a track."""
    return Series(name, np.concatenate([low, high[::-1]]), np.concatenate([y, y[::-1]]), colour, Mark.AREA)


def counted(caption: str, count: int) -> Span:
    """An axis of the whole numbers from 0."""
    numbers = range(0, count, -(-count // 11))
    return Span(caption, -0.3, count - 0.7, ticks=[(number, str(number)) for number in numbers])


def legend(series: Sequence[Series]) -> Html:
    shapes = {Mark.AREA: "M0 0H20V10H0Z", Mark.POINTS: "M5 5h0M10 5h0M15 5h0"}
    entries = (
        f'<span><svg width="20" height="10">'
        f'<path d="{shapes.get(each.mark, "M0 5H20")}" {each.style()}/></svg>'
        f"{escape(name)}</span>"
        for name, each in {each.name: each for each in series if each.name}.items()
    )
    return Html(f'<div class="legend">{join(entries)}</div>')


def chart(
    title: str, x: Span | str, y: Span | str, series: Sequence[Series], columns: int = 2, height: float = 280
) -> Html:
    """An axis given by its caption alone is fitted to the series. `columns` such charts fill the page."""
    x = Span(x, *limits_of(each.x for each in series)) if isinstance(x, str) else x
    y = Span(y, *limits_of(each.y for each in series)) if isinstance(y, str) else y
    frame = Frame(x, y, PAGE_WIDTH // columns - LEFT - 12, height - TOP - BOTTOM)
    return frame.draw(
        title, frame.grid() + join(each.drawn_on(frame) for each in series), below=legend(series)
    )


@dataclass(frozen=True, eq=False)
class Track:
    title: str
    caption: str
    series: Sequence[Series]


def tracks(
    row: Sequence[Track],
    vertical: Span,
    tops: Sequence[tuple[str, float]] = (),
    height: float = 520,
    widest: int = 300,
) -> list[Html]:
    """Tracks that share a vertical axis and a legend. `tops` are named levels across them all."""
    columns = min(len(row), 6)
    width, drawn = min((PAGE_WIDTH - LEFT) // columns - 2 * _GAP, widest), []
    for index, track in enumerate(row):
        first = index % columns == 0
        shown = (each.x[np.abs(vertical.share(each.y) - 0.5) <= 0.5] for each in track.series)
        frame = Frame(Span(track.caption, *limits_of(shown)), vertical, width, height - TOP - BOTTOM)
        parts = [frame.grid(), *(each.drawn_on(frame) for each in track.series)]
        for name, level in tops:
            parts.append(frame.path(np.array([frame.x.first, frame.x.last]), level, stroke(GREY, 0.8)))
            parts.append(tag(3, float(frame.down(level)) - 3, name) if first else "")
        drawn.append(frame.draw(track.title, join(parts), left=LEFT if first else _GAP, right=_GAP))
    key = legend([each for track in row for each in track.series])
    return [*drawn, Html(f'<div style="width:100%">{key}</div>')]
