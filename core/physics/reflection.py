"""Plane-wave reflection coefficients as functions of the ray parameter p (s/m).

Signs follow Aki and Richards (1980): Rps is negative at small p where shear impedance rises downwards.
"""

from typing import NamedTuple, Protocol

import numpy as np

from ..data import Floats, Mode, Numbers


class _Rock(Protocol):
    @property
    def p_velocity(self) -> Numbers: ...
    @property
    def s_velocity(self) -> Numbers: ...
    @property
    def density(self) -> Numbers: ...


class Medium(NamedTuple):
    """An isotropic elastic rock: m/s, m/s, kg/m³."""

    p_velocity: Numbers
    s_velocity: Numbers
    density: Numbers

    @classmethod
    def of(cls, source: _Rock) -> "Medium":
        """The rock of a model, a well or its upscaled logs."""
        return cls(source.p_velocity, source.s_velocity, source.density)

    @property
    def shear_modulus(self) -> Numbers:
        return self.density * self.s_velocity**2


def interfaces(p_velocity: Floats, s_velocity: Floats, density: Floats) -> tuple[Medium, Medium]:
    """The rock above and below each boundary between samples along the last axis."""
    logs = (p_velocity, s_velocity, density)
    return Medium(*(log[..., :-1] for log in logs)), Medium(*(log[..., 1:] for log in logs))


def _vertical_slowness(velocity: Numbers, ray_parameter: Numbers) -> Floats:
    """q = √(1/v² − p²); complex if the wave is evanescent anywhere."""
    return np.emath.sqrt(1 / np.square(velocity) - np.square(ray_parameter))


def zoeppritz(upper: Medium, lower: Medium, ray_parameter: Numbers) -> tuple[Floats, Floats]:
    """Exact Rpp and Rps for a P wave from above (Aki and Richards 1980, eq. 5.39).

    The result is complex if any element lies beyond a critical angle.
    """
    p2 = np.square(ray_parameter)
    p_upper, s_upper, p_lower, s_lower = (
        _vertical_slowness(velocity, ray_parameter) for velocity in (*upper[:2], *lower[:2])
    )
    d = 2 * (lower.shear_modulus - upper.shear_modulus)
    a = lower.density - upper.density - d * p2
    b = lower.density - d * p2
    c = upper.density + d * p2
    e = b * p_upper + c * p_lower
    f = b * s_upper + c * s_lower
    g = a - d * p_upper * s_lower
    h = a - d * p_lower * s_upper
    determinant = e * f + g * h * p2
    pp = ((b * p_upper - c * p_lower) * f - (a + d * p_upper * s_lower) * h * p2) / determinant
    conversion = ray_parameter * upper.p_velocity / upper.s_velocity
    ps = -2 * p_upper * (a * b + c * d * p_lower * s_lower) * conversion / determinant
    return pp, ps


def exact_reflectivity(upper: Medium, lower: Medium, ray_parameter: Numbers, mode: Mode) -> Floats:
    """The real part of one mode's exact coefficient, which is all of it below the critical angles."""
    return np.real(zoeppritz(upper, lower, ray_parameter)[0 if mode is Mode.PP else 1])


def _mean(upper: Medium, lower: Medium) -> Medium:
    return Medium(*((above + below) / 2 for above, below in zip(upper, lower, strict=True)))


def quadratic_pp(upper: Medium, lower: Medium, ray_parameter: Numbers) -> Floats:
    """Rpp ≈ R_fluid − 2p²Δμ/ρ (Wang 1999; Lu eq. 1.17), below the critical angle."""
    above = lower.density * _vertical_slowness(upper.p_velocity, ray_parameter)
    below = upper.density * _vertical_slowness(lower.p_velocity, ray_parameter)
    shear = (lower.shear_modulus - upper.shear_modulus) / _mean(upper, lower).density
    return (above - below) / (above + below) - 2 * shear * np.square(ray_parameter)


def linear_weights(p_velocity: Numbers, s_velocity: Numbers, ray_parameter: Numbers, mode: Mode) -> Floats:
    """The Aki-Richards weights of Δln Vp, Δln Vs and Δln ρ, stacked on a new first axis. Needs Vp·p < 1."""
    sin_p, sin_s = np.broadcast_arrays(p_velocity * ray_parameter, s_velocity * ray_parameter)
    if mode is Mode.PP:
        return np.stack([0.5 / (1 - sin_p**2), -4 * sin_s**2, 0.5 - 2 * sin_s**2])
    cos_p, cos_s = np.sqrt(1 - sin_p**2), np.sqrt(1 - sin_s**2)
    kappa = sin_s * cos_p - sin_p * sin_s**2 / cos_s
    return np.stack([np.zeros_like(kappa), -2 * kappa, -kappa - sin_p / (2 * cos_s)])


def aki_richards(upper: Medium, lower: Medium, ray_parameter: Numbers, mode: Mode = Mode.PP) -> Floats:
    """The coefficient to first order in the contrasts, about the mean of the two rocks."""
    mean = _mean(upper, lower)
    weights = linear_weights(mean.p_velocity, mean.s_velocity, ray_parameter, mode)
    vp, vs, density = ((lower[index] - upper[index]) / mean[index] for index in range(3))
    return weights[0] * vp + weights[1] * vs + weights[2] * density
