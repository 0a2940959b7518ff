"""How each profile's wavelet departs from the common one.

A profile's wavelet is W(f) exp(a + iφ + (b + ic)x), with x the frequency in standard deviations from the
band's centre: a scale, a phase, a spectral tilt such as moveout stretch gives, and a residual delay.
An error in these becomes a false amplitude gradient, so each is kept only as far as it exceeds its error.
"""

from collections.abc import Sequence

import numpy as np

from ..data import Floats, Wavelet
from .matching import Match, used_rows
from .operations import Band, band_of, filtered, independent_share, transform

SCALE, PHASE, TILT, DELAY = range(4)
_WIDEST_TILT = 2.5
_PRIOR_DEVIATION = np.array([10.0, 10.0, 0.4, 0.4])
_ITERATIONS = 3
_FEWEST_INDEPENDENT_SAMPLES = 7
_EVIDENCE_NEEDED = 2.0
_SPREADS = np.geomspace(1e-3, 3.0, 50)


def departure_terms(band: Band, frequencies: Floats) -> Floats:
    """(4, frequency): what a, φ, b and c each add to the logarithm of the spectrum."""
    place = np.clip((frequencies - band.centre) / band.spread, -_WIDEST_TILT, _WIDEST_TILT)
    return np.stack([np.ones_like(place), np.full(place.shape, 1j), place, 1j * place])


def _terms(common: Wavelet) -> Floats:
    return departure_terms(band_of(common), transform(common)[0])


def departed(common: Wavelet, departure: Floats) -> Wavelet:
    """The wavelet with a, φ, b and c applied."""
    return filtered(common, np.exp(departure @ _terms(common))) if departure.any() else common


def measure_departure(
    matches: Sequence[Match], shared_misfits: Sequence[Floats], common: Wavelet
) -> tuple[Floats, Floats]:
    """One profile's a, φ, b, c and their variances, which are infinite if the wells do not see it.

    The stack's misfit at each well, which all profiles share, says nothing of their differences and is
    taken out.
    """
    observed, design = used_rows(matches)
    shared = np.concatenate(
        [misfit[match.used] for match, misfit in zip(matches, shared_misfits, strict=True)]
    )
    independent = len(observed) * independent_share(common)
    if independent < _FEWEST_INDEPENDENT_SAMPLES or not (design.any() and observed.any()):
        return np.zeros(4), np.full(4, np.inf)
    terms = _terms(common)

    def slopes(departure: Floats) -> Floats:
        response = np.exp(departure @ terms)
        return design @ np.column_stack([filtered(common, response * term).values for term in terms])

    columns = np.column_stack([slopes(np.zeros(4))[:, :2], shared])
    in_phase, quadrature, share = np.linalg.lstsq(columns, observed, rcond=1e-6)[0]
    departure = np.array([np.log(np.hypot(in_phase, quadrature)), np.arctan2(quadrature, in_phase), 0, 0])
    target, covariance = observed - share * shared, np.eye(4)
    for _ in range(_ITERATIONS):
        jacobian = slopes(departure)
        residual = target - jacobian[:, SCALE]
        noise = (residual @ residual + 1e-9 * (target @ target)) / (independent - 5)
        covariance = np.linalg.inv(jacobian.T @ jacobian / noise + np.diag(_PRIOR_DEVIATION**-2))
        change = covariance @ (jacobian.T @ residual / noise - departure / _PRIOR_DEVIATION**2)
        departure += np.clip(change, -0.5, 0.5)
    return departure, covariance.diagonal().copy()


def shrink(departures: Floats, variances: Floats) -> Floats:
    """Empirical Bayes over (profile, term): x τ²/(τ² + v), with the most likely spread τ of each term.

    A term whose scatter its errors can explain is dropped for every profile.
    """
    shrunk = np.zeros_like(departures)
    for term in range(departures.shape[1]):
        seen = np.isfinite(variances[:, term])
        values, errors = departures[seen, term], variances[seen, term]
        total = np.append(0.0, _SPREADS**2)[:, None] + errors
        evidence = -0.5 * np.sum(np.log(total) + values**2 / total, axis=1)
        best = int(np.argmax(evidence))
        if evidence[best] - evidence[0] > _EVIDENCE_NEEDED:
            shrunk[seen, term] = values * (1 - errors / total[best])
    return shrunk


def spectral_tilt(common: Wavelet, other: Wavelet) -> float:
    """The b that moves the common wavelet's centre frequency to the other's."""
    band = band_of(common)
    return float(np.clip((band_of(other).centre - band.centre) / (2 * band.spread), -1, 1))
