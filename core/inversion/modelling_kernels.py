"""The loops of `modelling`, on traces side by side.

`boundaries` and `traces` are (profile, group, sample, lane), and may be longer than the model. `sensitivity`
is (component, profile, group, boundary, lane), with three components or one.
"""

from typing import Any

from ..compiled import kernel, lanes, subroutine
from ..compiled.lanes import greatest, least, rows, square_root
from ..data import Floats, Integers
from ..physics.impedance import LARGEST_SINE


@kernel()
def reflect(rock: Floats, ray_parameters: Floats, converted: bool, boundaries: Floats) -> None:
    """`physics.reflection.zoeppritz` at each boundary of `rock`: Vp, Vs and density.

    In a streak too fast for it, p is held just below critical, as in the wells' synthetics.
    """
    for group in range(rock.shape[1]):
        vp, vs, density = rows(rock, 0, group), rows(rock, 1, group), rows(rock, 2, group)
        for k in range(rock.shape[2] - 1):
            upper, lower, largest = density[k], density[k + 1], LARGEST_SINE / greatest(vp[k], vp[k + 1])
            d = 2 * (lower * vs[k + 1] * vs[k + 1] - upper * vs[k] * vs[k])
            slow_p1, slow_s1, slow_p2, slow_s2 = 1 / vp[k], 1 / vs[k], 1 / vp[k + 1], 1 / vs[k + 1]
            for profile in range(len(ray_parameters)):
                p = least(largest, ray_parameters[profile])
                pp = p * p
                p1, s1 = square_root(slow_p1 * slow_p1 - pp), square_root(slow_s1 * slow_s1 - pp)
                p2, s2 = square_root(slow_p2 * slow_p2 - pp), square_root(slow_s2 * slow_s2 - pp)
                b, c = lower - d * pp, upper + d * pp
                a, f = b - upper, b * s1 + c * s2
                h = (a - d * p2 * s1) * pp
                if converted:
                    above = -2 * p1 * (a * b + c * d * p2 * s2) * p * vp[k] * slow_s1
                else:
                    above = (b * p1 - c * p2) * f - (a + d * p1 * s2) * h
                rows(boundaries, profile, group)[k] = above / ((b * p1 + c * p2) * f + (a - d * p1 * s2) * h)


@kernel()
def differentiate(
    rock: Floats, ray_parameters: Floats, converted: bool, root: Floats, sensitivity: Floats
) -> None:
    """`physics.reflection.linear_weights` in the middle of each boundary, times the matrix `root`."""
    for group in range(rock.shape[1]):
        above_p, above_s = rows(rock, 0, group), rows(rock, 1, group)
        for k in range(rock.shape[2] - 1):
            vp = square_root(above_p[k] * above_p[k + 1])
            ratio = square_root(above_s[k] * above_s[k + 1]) / vp
            for profile in range(len(ray_parameters)):
                sin_p = least(vp * ray_parameters[profile], LARGEST_SINE)
                sin_s = sin_p * ratio
                squared = sin_s * sin_s
                if converted:
                    cos_p, tan_like = square_root(1 - sin_p * sin_p), sin_p / square_root(1 - squared)
                    kappa = sin_s * cos_p - tan_like * squared
                    x, y, z = lanes.filled(0), -2 * kappa, -0.5 * tan_like - kappa
                else:
                    x, y, z = 0.5 / (1 - sin_p * sin_p), -4 * squared, 0.5 - 2 * squared
                for index in range(len(sensitivity)):
                    weight = x * root[0, index] + y * root[1, index] + z * root[2, index]
                    rows(sensitivity, index, profile, group)[k] = weight


@subroutine
def _three(array: Floats, profile: int, group: int) -> tuple[Any, Any, Any]:
    return rows(array, 0, profile, group), rows(array, 1, profile, group), rows(array, 2, profile, group)


@kernel()
def weigh(sensitivity: Floats, contrasts: Floats, boundaries: Floats, transposed: bool) -> None:
    """Set `boundaries` to the linearised coefficients, or add the transpose of that to `contrasts`."""
    for group in range(contrasts.shape[1]):
        x, y, z = rows(contrasts, 0, group), rows(contrasts, 1, group), rows(contrasts, 2, group)
        for profile in range(len(boundaries)):
            (a, b, c), trace = _three(sensitivity, profile, group), rows(boundaries, profile, group)
            if len(contrasts) == 1:
                for k in range(contrasts.shape[2]):
                    if transposed:
                        x[k] += a[k] * trace[k]
                    else:
                        trace[k] = a[k] * x[k]
            elif transposed:
                for k in range(contrasts.shape[2]):
                    value = trace[k]
                    x[k], y[k], z[k] = x[k] + a[k] * value, y[k] + b[k] * value, z[k] + c[k] * value
            else:
                for k in range(contrasts.shape[2]):
                    trace[k] = a[k] * x[k] + b[k] * y[k] + c[k] * z[k]


@subroutine
def _spline(distance: Any) -> Any:
    """The cubic B-spline."""
    near = 1 - greatest(distance, 0 - distance)
    outer, inner = greatest(near + 1, 0), greatest(near, 0)
    return outer * outer * outer * (1 / 6) - inner * inner * inner * (2 / 3)


@kernel()
def exchange(boundaries: Floats, places: Floats, reach: Integers, traces: Floats, transposed: bool) -> None:
    """Add each boundary's value to the trace at its place, as a cubic B-spline, or do the transpose.

    `reach` is (group, boundary, 2): the first sample and the stop of those that any lane touches.
    """
    for group in range(len(places)):
        for k in range(places.shape[1]):
            for sample in range(reach[group, k, 0], reach[group, k, 1]):
                share = _spline(rows(places, group)[k] - sample)
                for profile in range(len(traces)):
                    boundary, trace = rows(boundaries, profile, group), rows(traces, profile, group)
                    if transposed:
                        boundary[k] += share * trace[sample]
                    else:
                        trace[sample] += share * boundary[k]
