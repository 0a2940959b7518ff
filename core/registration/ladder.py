"""The warp at each decade of smoothness, so that a slider's preview needs no solve.

Each is one Gauss-Newton step from the warp at η = 1, and the preview is linear in log η between them.
"""

from dataclasses import dataclass

import numpy as np

from ..data import Floats
from .automatic import Solution
from .picks import Picks


@dataclass(frozen=True, eq=False)
class Ladder:
    """`changes` is (decade, position, sample): the warp at η = 10^`decades`, less that at η = 1."""

    decades: Floats
    changes: Floats

    @classmethod
    def about(cls, solution: Solution, points: Picks, smoothness_range: tuple[float, float]) -> "Ladder":
        lowest, highest = np.log10(smoothness_range)
        decades, converged = np.arange(np.floor(lowest), np.ceil(highest) + 1), solution.ps_time
        changes = np.zeros((len(decades), *converged.shape), np.float32)
        for index in np.flatnonzero(decades):
            changes[index] = (
                solution.problem.step(solution.seismic, converged, points, 10 ** decades[index]) - converged
            )
        return cls(decades, changes)

    def change_at(self, smoothness: float) -> Floats:
        """A blend of two warps that keep Vp/Vs within its bounds keeps it there too."""
        place = float(np.log10(smoothness) - self.decades[0])
        below = min(int(place), len(self.decades) - 2)
        return self.changes[below] + (place - below) * (self.changes[below + 1] - self.changes[below])
