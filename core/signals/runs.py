"""Stretches of samples that meet a condition."""

import numpy as np

from ..data import Flags, Integers


def flagged_runs(flags: Flags) -> Integers:
    """(run, 2): the first index and the stop of each stretch of True."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
