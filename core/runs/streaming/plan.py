"""How a survey is cut into blocks, where their traces go, and the line that the report is drawn from."""

from dataclasses import dataclass

import numpy as np

from ...data import Integers
from ...graph.evaluation import Evaluation
from ...io.volumes import Volume
from ...methods.conditioning.gathers import PP_GATHERS
from ...methods.profiles.stages import WINDOW, padded_axis
from ...methods.survey.settings import LineSettings
from ...methods.survey.sources import PS_SEISMIC
from ...methods.survey.volume import at_wells
from ...volume.grid import Direction, Grid
from .blocks import Stretch, cut_line

LINE_SAMPLES, STRETCH_SAMPLES = 1_100_000, 400_000
"""The most samples of a 2D line that is held whole, and of a stretch. See `samples_a_position`."""

_MOST_TOGETHER, _FEWEST_BLOCKS = 6, 6


def samples_a_position(evaluation: Evaluation) -> int:
    """Those of the window and its margins; twice as many with PS. Memory grows in step with them."""
    count = padded_axis(evaluation.get(at_wells(PP_GATHERS)).axis, evaluation.get(WINDOW)).count
    return count if evaluation.maybe(at_wells(PS_SEISMIC)) is None else 2 * count


@dataclass(frozen=True, eq=False)
class Plan:
    """`volume` is None for a 2D line. `most` is the number of positions in the longest stretch."""

    grid: Grid
    volume: Volume | None
    most: int

    def blocks(self, with_neighbours: bool) -> list[list[Stretch]]:
        """Stretches that read their neighbours go several to a block, side by side."""
        inlines = self.grid.numbers(Direction.INLINE).tolist()
        size = min(max(len(inlines) // _FEWEST_BLOCKS, 1), _MOST_TOGETHER) if with_neighbours else 1
        blocks = []
        for first in range(0, len(inlines), size):
            cuts = [
                cut_line(self.grid, Direction.INLINE, n, self.most) for n in inlines[first : first + size]
            ]
            longest = max(map(len, cuts))
            blocks += [[cut[index] for cut in cuts if index < len(cut)] for index in range(longest)]
        return blocks

    def stretch_of(self, line: LineSettings, position: int | None) -> LineSettings:
        """The stretch that holds a position of a line, by default its middle."""
        number = self.grid.nearest_line(line.direction, line.number)
        stretches = cut_line(self.grid, line.direction, number, self.most)
        ends = np.cumsum([stretch.stop - stretch.first for stretch in stretches])
        return stretches[np.searchsorted(ends, ends[-1] // 2 if position is None else position, "right")].line

    def places(self) -> Integers:
        """For each bin, the trace that it is in the results: bins come in the order of the first input."""
        if self.volume is None:
            return self.grid.crosslines[None]
        grid, index = self.grid, self.volume.files[0].index
        firsts = np.full(grid.shape, np.iinfo(np.int64).max)
        for number in grid.numbers(Direction.INLINE):
            cells = grid.cells_of(Direction.INLINE, number)
            firsts[cells] = index.firsts[np.searchsorted(index.keys, grid.geometry(cells).keys)]
        return firsts.argsort(axis=None).argsort().reshape(grid.shape)

    def name_of(self, line: LineSettings) -> str:
        if self.volume is None:
            ends = self.grid.geometry((np.zeros(2, int), np.array(line.span or (0, -1))))
            return f"{ends.label} {ends.numbers[0]}–{ends.numbers[1]}"
        span = f" {line.direction.other.value.lower()}s {line.span[0]}–{line.span[1]}" if line.span else ""
        return f"{line.direction.value.lower()} {line.number}{span}"
