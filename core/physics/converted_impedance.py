"""Impedances whose contrasts give the PS reflection coefficient (Lu 6.2), in kg/m²/s.

All have the form ρ₀β₀ (β/β₀)^a (ρ/ρ₀)^b. The exponents are those of a reference rock, which also normalises
the result to its S impedance (Whitcombe 2002). They hold for weak contrasts and for Vp·p < 1.
"""

from enum import Enum

import numpy as np

from ..data import Floats, Mode, Numbers
from .impedance import LARGEST_SINE
from .reflection import Medium, linear_weights


class ConvertedForm(Enum):
    """Lu's eq. 6.5 leaves out a density term that can be half of Rps."""

    WITH_DENSITY = "with the density term"
    THESIS = "as published"


def _normalised(rock: Medium, reference: Medium, of_velocity: Numbers, of_density: Numbers) -> Floats:
    velocity, density = rock.s_velocity / reference.s_velocity, rock.density / reference.density
    return np.asarray(reference.density * reference.s_velocity * velocity**of_velocity * density**of_density)


def converted_ray_impedance(
    rock: Medium, ray_parameter: float, reference: Medium, form: ConvertedForm = ConvertedForm.WITH_DENSITY
) -> Floats:
    """CRI = μ^2κ, or μ^2κ ρ^(αp/cos φ) with the density term, where κ = sin φ (cos θ − sin θ tan φ).

    −Rps ≈ ½ Δln CRI, so CRI rises with S impedance.
    """
    weights = linear_weights(reference.p_velocity, reference.s_velocity, ray_parameter, Mode.PS)
    of_density = -weights[1] if form is ConvertedForm.THESIS else -2 * weights[2]
    return _normalised(rock, reference, -2 * weights[1], of_density)


def shear_elastic_impedance(rock: Medium, angle: float, reference: Medium) -> Floats:
    """SEI = ρ^c β^d at a P-wave angle in radians (González 2006, as given in Lu 6.2).

    Rps ≈ ½ Δln SEI, so SEI falls as S impedance rises.
    """
    ratio, sine, cosine = reference.p_velocity / reference.s_velocity, np.sin(angle), np.cos(angle)
    root = np.sqrt(ratio**2 - sine**2)
    factor = sine / (ratio * root)
    of_density = factor * (2 * sine**2 - ratio**2 - 2 * cosine * root)
    return _normalised(rock, reference, 4 * factor * (sine**2 - cosine * root), of_density)


def precritical_converted_impedance(
    rock: Medium, ray_parameter: float, reference: Medium, form: ConvertedForm
) -> Floats:
    """CRI. A ray too flat for the reference rock takes the exponents of one just below critical."""
    return converted_ray_impedance(
        rock, min(ray_parameter, LARGEST_SINE / float(reference.p_velocity)), reference, form
    )
