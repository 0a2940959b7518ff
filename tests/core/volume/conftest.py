import numpy as np
import pytest

from raylith.core.data import Axis, Geometry, MemoryLine, SeismicKind
from raylith.core.data.survey import SeismicSource, Survey
from raylith.core.io.segy import write_line
from raylith.core.project.project import Project


class Dome:
    """A stack of parallel beds over a dome: inlines 10 to 40 by 2 without 24, and a corner cut off."""

    axis = Axis(1.0, 0.004, 150)
    beds = np.array([1.1, 1.16, 1.25, 1.3, 1.38, 1.44, 1.5])
    strengths = np.array([0.6, -0.8, 1.0, -0.5, 0.7, -0.9, 0.5])

    def __init__(self, path, by_crossline=False):
        inlines, crosslines = np.meshgrid(np.arange(10, 41, 2), np.arange(100, 130), indexing="ij")
        kept = (inlines != 24) & (inlines + crosslines > 114)
        order = np.lexsort((inlines[kept], crosslines[kept])) if by_crossline else slice(None)
        self.inlines, self.crosslines = inlines[kept][order], crosslines[kept][order]
        lags = (
            self.axis.values - self.beds[:, None] - self.relief(self.inlines, self.crosslines)[:, None, None]
        )
        squares = (np.pi * 30 * lags) ** 2
        self.values = np.einsum("b,xbt->xt", self.strengths, (1 - 2 * squares) * np.exp(-squares))
        self.values += np.random.default_rng(1).normal(0, 0.03, self.values.shape)
        numbers = 1 + np.arange(len(self.values))
        geometry = Geometry(
            numbers, *self.place(self.inlines, self.crosslines), self.inlines, self.crosslines
        )
        write_line(MemoryLine(self.values[:, None], [0], self.axis, geometry, SeismicKind.STACK), path)
        self.path, self.project = path, Project(Survey((SeismicSource(path),)))

    @staticmethod
    def relief(inlines, crosslines):
        return -0.03 * np.exp(-(((inlines - 26) / 16) ** 2) - ((crosslines - 115) / 12) ** 2)

    @staticmethod
    def place(inlines, crosslines):
        return 5e5 + 20 * crosslines - 7.5 * inlines, 6e6 + 15 * crosslines + 10 * inlines


@pytest.fixture
def make_dome(tmp_path):
    return lambda **options: Dome(tmp_path / "dome.sgy", **options)


@pytest.fixture
def dome(make_dome):
    return make_dome()
