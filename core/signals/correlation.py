"""Normalised correlation at zero lag."""

import numpy as np

from ..data import Floats


def correlation(first: Floats, second: Floats) -> float:
    """Normalised, at zero lag; 0 if either is silent."""
    norm = np.linalg.norm(first) * np.linalg.norm(second)
    return float(first @ second / norm) if norm > 0 else 0.0


def trace_correlation(first: Floats, second: Floats) -> Floats:
    """Of each pair of traces, at zero lag and where neither is 0. NaN if there are no such samples."""
    cross = np.einsum("ps,ps->p", first, second)
    norm = np.einsum("ps,ps->p", first, first * (second != 0))
    norm = norm * np.einsum("ps,ps->p", second, second * (first != 0))
    return np.divide(cross, np.sqrt(norm), out=np.full(len(cross), np.nan), where=norm > 0)
