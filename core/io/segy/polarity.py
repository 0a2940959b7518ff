"""Split-spread converted waves, which arrive with opposite signs on the two sides of the source."""

import numpy as np

from ...data import Mode
from ...data.arrays import Floats, Integers
from ...signals.interpolation import spread_indices
from . import words
from .file import SegyFile

_GATHERS, _MOST_TRACES = 8, 200
_CLEAR = 0.3
"""The correlation between the two sides' stacks beyond which the data decide, and not the trace code."""


def sides_are_opposed(file: SegyFile, positions: Integers, offsets: Floats) -> bool:
    """An in-line component has them so unless processing has turned one side, which the stacks then show."""
    in_line = file.habits.components[:1] == (words.IN_LINE_CODE,)
    if not (in_line or file.mode is Mode.PS) or not offsets.min() < 0 < offsets.max():
        return False
    split = np.intersect1d(positions[offsets < 0], positions[offsets > 0])
    products = np.zeros((2, 2))
    for position in split[spread_indices(len(split), _GATHERS)] if split.size else ():
        traces = np.flatnonzero((positions == position) & ~file.dead)
        traces = traces[np.argsort(np.abs(offsets[traces]))[:_MOST_TRACES]]
        values = np.nan_to_num(file.amplitudes(traces)).astype(float)
        stacks = np.array([offsets[traces] < 0, offsets[traces] > 0]) @ values
        products += stacks @ stacks.T
    correlation = products[0, 1] / (np.sqrt(products[0, 0] * products[1, 1]) or 1)
    return bool(correlation < 0) if abs(correlation) > _CLEAR else in_line
