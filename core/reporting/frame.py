"""The rectangle of a plot in SVG: its scales, its axes, and lines drawn within it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..data import Floats, Numbers
from .markup import Html, escape, join

INK = "#1d2127"
LEFT, TOP, BOTTOM = 56, 22, 38
"""Pixels kept for the vertical axis, the title and the horizontal axis."""

Ticks = Sequence[tuple[float, str]]
_PIXELS_A_CHARACTER = 6.3


@dataclass(frozen=True)
class Span:
    """An axis from `first`, at the left or the bottom, to `last`. By default it has ticks at round values."""

    caption: str
    first: float
    last: float
    logarithmic: bool = False
    ticks: Ticks | None = None

    def share(self, values: Numbers) -> Floats:
        """0 at `first` and 1 at `last`."""
        places = (np.asarray(each, float) for each in (values, self.first, self.last))
        value, first, last = (np.log(np.maximum(p, 1e-300)) if self.logarithmic else p for p in places)
        return (value - first) / (last - first)

    def marks(self, count: float) -> Ticks:
        """About `count` ticks at most."""
        if self.ticks is not None:
            return self.ticks
        low, high = sorted((self.first, self.last))
        if not self.logarithmic:
            return [(value, f"{value:.7g}") for value in round_values(low, high, count)]
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        values = (
            factor * 10.0**power for power in powers for factor in ((1,) if len(powers) > 4 else (1, 3))
        )
        return [(value, f"{value:g}") for value in values if low <= value <= high]


def round_values(low: float, high: float, count: float) -> list[float]:
    least = (high - low) / max(count, 2)
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return [step * number + 0.0 for number in range(math.ceil(low / step), math.floor(high / step) + 1)]


def limits_of(arrays: Iterable[Floats], padding: float = 0.04) -> tuple[float, float]:
    """Distinct limits that hold all the finite values."""
    values = np.concatenate([np.empty(0), *(np.ravel(array) for array in arrays)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    margin = padding * (high - low) if high - low > 1e-6 * abs(high) else 0.05 * (abs(high) or 1)
    return low - margin, high + margin


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{escape(words)}</text>'


def upright_text(x: float, y: float, words: str) -> str:
    return text(x, y, words, style=f'transform="rotate(-90 {x:.1f} {y:.1f})"')


def tag(x: float, y: float, words: str, anchor: str = "start") -> str:
    """Text with a pale outline, legible over an image."""
    return text(
        x, y, words, anchor, 'stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"'
    )


def stroke(colour: str, width: float = 1.0, dashed: bool = False) -> str:
    dashes = ' stroke-dasharray="5 3"' if dashed else ""
    return f'fill="none" stroke="{escape(colour)}" stroke-width="{width}" stroke-linejoin="round"{dashes}'


@dataclass(frozen=True)
class Frame:
    """`width` and `height` are those of the plotted area. What is drawn counts pixels from its top left."""

    x: Span
    y: Span
    width: float
    height: float

    def across(self, x: Numbers) -> Floats:
        return self.width * np.clip(self.x.share(x), -10, 10)

    def down(self, y: Numbers) -> Floats:
        return self.height * (1 - np.clip(self.y.share(y), -10, 10))

    def path(self, x: Numbers, y: Numbers, style: str, join_with: str = "L", after: str = "") -> str:
        """A line that breaks at NaN. With `join_with` "M" and an `after` stroke, a mark at each point."""
        across, down = np.broadcast_arrays(self.across(x), self.down(y))
        known = np.isfinite(across) & np.isfinite(down)
        starts = known & ~np.concatenate([[False], known[:-1]])
        steps = zip(starts[known].tolist(), across[known].tolist(), down[known].tolist(), strict=True)
        points = "".join(f"{'M' if start else join_with}{a:.1f} {d:.1f}{after}" for start, a, d in steps)
        return f'<path d="{points}" {style}/>'

    def grid(self) -> str:
        upright = (f"M{self.across(value):.1f} 0V{self.height}" for value, _ in self._x_marks())
        level = (f"M0 {self.down(value):.1f}H{self.width}" for value, _ in self._y_marks())
        return f'<path d="{join((*upright, *level))}" {stroke("#eceef1")}/>'

    def draw(
        self,
        title: str,
        inside: str,
        beside: str = "",
        left: float = LEFT,
        right: float = 12,
        below: str = "",
    ) -> Html:
        """`inside` is clipped to the frame and `beside` is not; `below` is HTML under the picture."""
        width, height = self.width + left + right, self.height + TOP + BOTTOM
        room = int((self.width + right) / _PIXELS_A_CHARACTER)
        short = title if len(title) <= room else title[: room - 1] + "…"
        name = text(0, -7, short, "start", 'font-weight="600"')
        return Html(
            f'<div style="width:{width:.0f}px"><svg class="plot" role="img" aria-label="{escape(title)}" '
            f'viewBox="{-left} {-TOP} {width} {height}">{name}'
            f'<svg width="{self.width}" height="{self.height}">{inside}</svg>'
            f"{self._axes(left)}{beside}</svg>{below}</div>"
        )

    def _x_marks(self) -> Ticks:
        """Without a label at the very edge, where it would meet that of the next plot."""
        marks = self.x.marks(self.width / 48)
        return [
            (v, name)
            for v, name in marks
            if abs(self.across(v) - self.width / 2) + 3.4 * len(name) < self.width / 2 + 5
        ]

    def _y_marks(self) -> Ticks:
        return self.y.marks(self.height / 34)

    def _axes(self, left: float) -> str:
        lines, words = [f"M0 0H{self.width}V{self.height}H0Z"], []
        for value, name in self._x_marks():
            lines.append(f"M{self.across(value):.1f} {self.height}v4")
            words.append(text(float(self.across(value)), self.height + 16, name))
        words.append(text(self.width / 2, self.height + 32, self.x.caption))
        if left >= LEFT:
            for value, name in self._y_marks():
                lines.append(f"M0 {self.down(value):.1f}h-4")
                words.append(text(-7, float(self.down(value)) + 4, name, "end"))
            words.append(upright_text(12 - left, self.height / 2, self.y.caption))
        return f'<path d="{join(lines)}" {stroke("#68707c")}/>{join(words)}'
