from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import map_coordinates

from raylith.core.data import MemoryLine
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Outcome
from raylith.core.methods.registration.warp import REGISTRATION
from raylith.core.methods.survey.sources import PP_SEISMIC, PS_SEISMIC


class Bench:
    """The small synthetic line, with parts of it taken away or recorded differently."""

    def __init__(self, line, project, cache):
        self.line, self.project, self.cache = line, project, cache
        survey = project.survey
        unpaired = tuple(replace(horizon, ps=None) for horizon in survey.horizons)
        self.unpicked = project.with_survey(replace(survey, horizons=unpaired))

    def evaluate(self, project=None, ps=None, pp=None):
        lines = {PS_SEISMIC: ps, PP_SEISMIC: pp}
        given = {stage: Outcome(object(), line) for stage, line in lines.items() if line is not None}
        return Evaluation(project or self.project, self.cache, given=given)

    def register(self, project=None, ps=None, pp=None):
        return self.evaluate(project, ps, pp).get(REGISTRATION)

    def misses(self, registration, delay=0.0):
        """In ms, clear of the ends of the record."""
        axis = self.line.recipe.axis
        found = registration.ps_time.crop(*registration.window).crop(axis.start + 0.06, axis.end - 0.06)
        truth = self.line.truth.ps_time[:, axis.between(found.axis.start, found.axis.end)]
        return 1e3 * (found.values - truth - np.reshape(delay, (-1, 1)))

    def error(self, registration, delay=0.0):
        return float(np.sqrt(np.mean(self.misses(registration, delay) ** 2)))

    def rerecorded(self, source, axis=None, delay=0.0, change=None, kind=None):
        """On another axis, with each position `delay` seconds later, and then changed by a function."""
        block, axis = source.read(np.arange(len(source.geometry))), axis or source.axis
        values = np.full((*block.values.shape[:2], axis.count), np.nan)
        for position, late in enumerate(np.broadcast_to(delay, len(values))):
            places = [(axis.values - late - source.axis.start) / source.axis.step]
            for trace, (recorded, live) in enumerate(
                zip(block.values[position], block.live[position], strict=True)
            ):
                kept = np.interp(places[0], np.arange(len(live)), live, left=0, right=0) == 1
                values[position, trace, kept] = map_coordinates(recorded, places, mode="mirror")[kept]
        values = values if change is None else change(values)
        offsets = block.coordinates[0] if kind is None else np.zeros(1)
        return MemoryLine(
            values, offsets, axis, source.geometry, kind or source.kind, source.mode, source.name
        )


@pytest.fixture
def bench(small_line, small_project, shared_cache):
    return Bench(small_line, small_project, shared_cache)
