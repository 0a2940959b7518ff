"""Where logs are not the formation's: washouts, cycle skips and casing. Depths are metres and ascend.

The thresholds are log analysts' rules of thumb, checked by eye on the Penobscot, Torosa, Volve and Johan
Sverdrup wells. A lower one catches milder damage, and replaces more true rock by estimates.
"""

import re

import numpy as np
from scipy import ndimage

from ..data import Curve, Flags, Floats, Role, WellLogs
from ..data.units import FOOT, GRAM_PER_CUBIC_CENTIMETRE, MICROSECOND
from .editing import DEVIATIONS_PER_MEDIAN_DEVIATION
from .estimation import fitted_relation

_CALIPERS = ("CALI", "HCAL", "CAL", "CALIPER", "CALD", "HDAR", "CALX", "CALS", "LCAL", "C1", "HD")
_BIT_SIZES = ("BS", "BIT", "BITSIZE")
_DENSITY_CORRECTIONS = ("DRHO", "HDRA", "ZCOR", "DCOR", "DENC", "CORR", "DRH")

_OVER_GAUGE = 1.2
"""Hole diameter over bit size at which a pad no longer follows the wall."""
_LONGEST_WASHOUT, _LONGEST_LEDGE = 200.0, 10.0
"""With no bit size, a wider interval longer than the first is another hole section, and a narrower one
shorter than the second is mud cake or a closed arm."""
_LARGEST_CORRECTION = 0.1 * GRAM_PER_CUBIC_CENTIMETRE
_DEVIATIONS_TOO_LIGHT = 1.5
_LONGEST_SKIP = 5.0
_LEAST_SKIP, _DEVIATIONS_OF_SKIP = 0.2, 5.0
_SIGN_OF_A_BED = {Role.VS: 0.08, Role.DENSITY: 0.025}
"""The fall of another log's logarithm which shows that a slow streak is rock, such as coal or gas sand."""
_STEEL = FOOT / (57 * MICROSECOND)
_STEEL_TOLERANCE, _STEEL_SCATTER = 0.05, 0.015
_SHORTEST_CASING, _SHORTEST_CASING_WITHIN_A_RUN = 5.0, 30.0
"""A logging run ends in the casing above it. Elsewhere so steady a reading is more likely limestone."""
_TIGHT_ROCK = 2.55 * GRAM_PER_CUBIC_CENTIMETRE
"""Rock as fast as steel is at least this dense."""


def _named(logs: WellLogs, names: tuple[str, ...]) -> Curve | None:
    """By mnemonic, with any suffix such as _ED or :1."""
    stems = {re.split(r"[_:. ]", curve.name.upper())[0]: curve for curve in logs.curves[::-1]}
    found = (stems[name] for name in names if name in stems)
    return next((curve for curve in found if curve.role is None and np.isfinite(curve.values).any()), None)


def _samples_in(length: float, depth: Floats) -> int:
    return min(2 * round(length / 2 / float(np.median(np.diff(depth)))) + 1, len(depth))


def _run_means(values: Floats, runs: Flags) -> Floats:
    """At each sample of a run of flags, the run's mean of the finite values; else NaN."""
    labels, known = np.cumsum(np.diff(runs, prepend=False)), runs & np.isfinite(values)
    counts = np.bincount(labels, known)
    return (np.bincount(labels, np.where(known, values, 0)) / np.where(counts, counts, np.nan))[labels]


def enlarged_hole(logs: WellLogs) -> Flags:
    """Where the caliper exceeds the bit size, or without one the gauge that the caliper itself shows."""
    caliper, bit, depth = _named(logs, _CALIPERS), _named(logs, _BIT_SIZES), logs.measured_depth
    if caliper is None or np.sum(known := caliper.values > 0) < 2:
        return np.zeros(len(depth), bool)
    diameter = np.interp(depth, depth[known], caliper.values[known])
    gauge = ndimage.grey_closing(diameter, _samples_in(_LONGEST_LEDGE, depth))
    gauge = ndimage.grey_opening(gauge, _samples_in(_LONGEST_WASHOUT, depth))
    if bit is not None:
        # A bit size far from the caliper is in other units.
        gauge = np.where((bit.values > gauge / 2) & (bit.values < 1.5 * gauge), bit.values, gauge)
    return known & (diameter > _OVER_GAUGE * gauge)


def poor_pad_contact(logs: WellLogs) -> Flags:
    """Where the density tool's own correction is too large to be right."""
    curve = _named(logs, _DENSITY_CORRECTIONS)
    if curve is None:
        return np.zeros(len(logs.measured_depth), bool)
    size = np.abs(curve.values)
    in_kilograms = curve.unit.upper().startswith("K") or np.nanmedian(size) > 1
    return size * (1 if in_kilograms else GRAM_PER_CUBIC_CENTIMETRE) > _LARGEST_CORRECTION


def mud_in_density(p_velocity: Floats, density: Floats, bad_hole: Flags) -> Flags:
    """The intervals of bad hole whose density is lighter than the good hole's trend with Vp allows.

    Mud behind the pad can only lower a reading, so bad hole with an ordinary density keeps its log.
    """
    relation = fitted_relation(Role.DENSITY, p_velocity, np.where(bad_hole, np.nan, density), "")
    if relation is None:
        return np.zeros_like(bad_hole)
    excess = np.log(density / relation.predict(p_velocity))
    scatter = DEVIATIONS_PER_MEDIAN_DEVIATION * np.nanmedian(np.abs(excess[~bad_hole]))
    return _run_means(excess, bad_hole) < -_DEVIATIONS_TOO_LIGHT * scatter


def _fall(depth: Floats, values: Floats) -> Floats:
    """How far the logarithm lies below its running median; NaN in gaps."""
    known, fall = np.isfinite(values), np.full(len(depth), np.nan)
    if known.any():
        logarithm = np.log(values[known])
        size = min(_samples_in(2 * _LONGEST_SKIP, depth), len(logarithm))
        fall[known] = ndimage.median_filter(logarithm, size, mode="mirror") - logarithm
    return fall


def cycle_skips(depth: Floats, logs: dict[Role, Floats]) -> Flags:
    """Short, abrupt falls of Vp at which Vs or density was logged, and neither falls.

    A tool that misses the first arrival triggers on a later cycle, so a skip is always too slow.
    """
    fall = np.nan_to_num(_fall(depth, logs[Role.VP]))
    typical = ndimage.median_filter(np.abs(fall), _samples_in(6 * _LONGEST_SKIP, depth), mode="mirror")
    slow = fall > np.maximum(_LEAST_SKIP, _DEVIATIONS_OF_SKIP * DEVIATIONS_PER_MEDIAN_DEVIATION * typical)
    signs = np.array([_run_means(_fall(depth, logs[r]), slow) / least for r, least in _SIGN_OF_A_BED.items()])
    return slow & np.isfinite(signs).any(axis=0) & ~np.any(signs > 1, axis=0)


def casing_arrivals(depth: Floats, p_velocity: Floats, density: Floats) -> Flags:
    """Where the sonic holds steady at steel's 57 µs/ft, and no density shows rock that could be so fast."""
    departure = np.log(p_velocity / _STEEL)
    near = np.abs(departure) < _STEEL_TOLERANCE
    variance = _run_means(departure**2, near) - _run_means(departure, near) ** 2
    # The variance of depths spread evenly over a length L is L²/12.
    square_length = 12 * (_run_means(depth**2, near) - _run_means(depth, near) ** 2)
    starts_a_run = _run_means(np.append(1.0, np.isnan(p_velocity[:-1])), near) > 0
    long = square_length > np.where(starts_a_run, _SHORTEST_CASING, _SHORTEST_CASING_WITHIN_A_RUN) ** 2
    return long & (variance < _STEEL_SCATTER**2) & ~(_run_means(density, near) > _TIGHT_ROCK)
