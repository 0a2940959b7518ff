"""Acoustic, elastic and ray impedance of PP waves (Lu chapter 1), in kg/m²/s."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, Numbers
from ..errors import Unavailable
from .reflection import Medium

LARGEST_SINE = 0.95
"""Ray impedance is unbounded as Vp·p nears 1. Samples beyond this sine are masked."""


def acoustic_impedance(rock: Medium) -> Numbers:
    return rock.density * rock.p_velocity


def ray_impedance(rock: Medium, ray_parameter: Numbers, nu: Numbers) -> Floats:
    """RI = ρα (1 − β²p²)^(2(ν+2)) / √(1 − α²p²) (Lu eq. 1.20). NaN where αp ≥ 1."""
    cos_p_squared = 1 - np.square(rock.p_velocity * ray_parameter)
    cos_p = np.sqrt(np.where(cos_p_squared > 0, cos_p_squared, np.nan))
    cos_s_squared = np.maximum(1 - np.square(rock.s_velocity * ray_parameter), 1e-30)
    # numpy vectorises exp and log on more processors than it does a power.
    return acoustic_impedance(rock) / cos_p * np.exp(2 * (nu + 2) * np.log(cos_s_squared))


def elastic_impedance(rock: Medium, angle: Numbers, reference: Medium) -> Floats:
    """EI at an angle in radians, normalised to a reference rock (Whitcombe 2002; Lu eq. 1.16).

    The constant K is (β/α)² of the reference.
    """
    shear = (reference.s_velocity / reference.p_velocity) ** 2 * np.sin(angle) ** 2
    return (
        acoustic_impedance(reference)
        * (rock.p_velocity / reference.p_velocity) ** (1 + np.tan(angle) ** 2)
        * (rock.s_velocity / reference.s_velocity) ** (-8 * shear)
        * (rock.density / reference.density) ** (1 - 4 * shear)
    )


def mean_rock(rock: Medium) -> Medium:
    """The usual reference for normalised impedances."""
    return Medium(*(float(np.nanmean(log)) for log in rock))


def impedance_reflectivity(impedance: Floats) -> Floats:
    """(Z₂ − Z₁)/(Z₂ + Z₁) at each boundary between samples along the last axis."""
    return np.diff(impedance) / (impedance[..., 1:] + impedance[..., :-1])


@dataclass(frozen=True)
class NuFit:
    """The line ln ρ = intercept + ν ln β, in SI units."""

    nu: float
    intercept: float
    correlation: float
    count: int


def fit_nu(s_velocity: Floats, density: Floats) -> NuFit:
    """ν = (Δρ/ρ)/(Δβ/β) by regression (Lu eq. 1.22). Gaps are left out."""
    usable = (s_velocity > 0) & (density > 0)
    log_velocity, log_density = np.log(s_velocity[usable]), np.log(density[usable])
    if log_velocity.size < 3 or np.ptp(log_velocity) == 0:
        raise Unavailable("ν needs at least three samples of density and of a varying S velocity.")
    (velocity_variance, covariance), (_, density_variance) = np.cov(log_velocity, log_density)
    nu = float(covariance / velocity_variance)
    correlation = covariance / np.sqrt(velocity_variance * density_variance) if density_variance else 0.0
    return NuFit(
        nu, float(log_density.mean() - nu * log_velocity.mean()), float(correlation), log_velocity.size
    )
