"""Flat events whose amplitude changes smoothly across a gather: what conditioning must not touch."""

import numpy as np

from ..data import Floats, Gather

TERMS = 4


def amplitude_basis(gather: Gather) -> Floats:
    """Polynomials in offset, orthonormal over the live traces of each sample: (term, trace, sample).

    A cubic follows PP and PS amplitudes up to the critical angle. Terms beyond the fold are 0.
    """
    place = (gather.coordinates / (np.abs(gather.coordinates).max() or 1))[:, None]
    changes = np.append(True, (gather.live[:, 1:] != gather.live[:, :-1]).any(axis=0))
    term, basis = gather.live[:, changes].astype(float), []
    for _ in range(TERMS):
        for lower in basis:
            term = term - lower * np.sum(lower * term, axis=0)
        size = np.linalg.norm(term, axis=0)
        basis.append(term * (size > 1e-6) / np.maximum(size, 1e-6))
        term = basis[-1] * place
    return np.ascontiguousarray(np.array(basis, np.float32)[..., np.cumsum(changes) - 1])


def flat_amplitudes(traces: Floats, basis: Floats) -> Floats:
    """The coefficient of each polynomial, as (term, sample)."""
    return np.einsum("kxt,xt->kt", basis, traces)


def without_flat_events(traces: Floats, basis: Floats, share: Floats | float = 1.0) -> Floats:
    """`share` of each term is taken out; it may be (term, sample)."""
    return traces - np.einsum("kxt,kt->xt", basis, share * flat_amplitudes(traces, basis))
