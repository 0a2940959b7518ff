"""What follows from ΔI/I and ΔJ/J (Zhang eq. 2.15, 2.16), to first order in the contrasts."""

import numpy as np

from ..data import Floats
from ..physics.rock_relations import MUDROCK_SLOPE

NAMES = ("ΔI/I", "ΔJ/J", "Δ(λρ)/λρ", "Δ(λ/μ)/(λ/μ)", "Fluid factor")

_LEAST_LAMBDA_SHARE = 0.05


def contrast_attributes(p_contrast: Floats, s_contrast: Floats, velocity_ratio: Floats) -> tuple[Floats, ...]:
    """In the order of `NAMES`. `velocity_ratio` is k, the smooth Vs/Vp.

    Δ(λρ)/λρ = 2 (ΔI/I − 2k² ΔJ/J)/(1 − 2k²), and Δ(λ/μ)/(λ/μ) = 2 (ΔI/I − ΔJ/J)/(1 − 2k²). Both have a pole
    where λ vanishes, so 1 − 2k² is held above 0.05. The fluid factor, ΔI/I − 1.16 k ΔJ/J, is the part of the
    P contrast that the mudrock line does not predict: negative at the top of gas.
    """
    shear_share = 2 * velocity_ratio**2
    scale = 2 / np.maximum(1 - shear_share, _LEAST_LAMBDA_SHARE)
    return (
        p_contrast,
        s_contrast,
        scale * (p_contrast - shear_share * s_contrast),
        scale * (p_contrast - s_contrast),
        p_contrast - MUDROCK_SLOPE * velocity_ratio * s_contrast,
    )
