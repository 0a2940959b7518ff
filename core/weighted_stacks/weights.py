"""The stacking weights that give ΔI/I and ΔJ/J (Mahmoudian and Margrave, eq. 2-6).

I is P impedance and J is S impedance. Each stack is R = a ΔI/I + b ΔJ/J, from Aki and Richards' first-order
coefficients with Δρ/ρ = g ΔI/I. The weights solve the 2×2 normal equations at each sample.
Zhang's 2.7-2.10 have a sum too many. The papers drop the density term of Rpp, which matters at wide angles,
and count every stack alike, though PS is often the noisier.
"""

import numpy as np

from ..data import Flags, Floats, Mode, Numbers
from ..physics.impedance import LARGEST_SINE
from ..physics.reflection import linear_weights

GARDNER_SHARE = 0.2
"""g for density proportional to the fourth root of Vp."""

_LEAST_INDEPENDENCE = 1e-6


def coefficients(
    p_velocity: Numbers, s_velocity: Numbers, ray_parameter: Numbers, mode: Mode, density_share: float
) -> Floats:
    """a and b on a new first axis: A and B of PP, or C and D of PS."""
    reachable = np.minimum(ray_parameter, LARGEST_SINE / np.asarray(p_velocity))
    of_p, of_s, of_density = linear_weights(p_velocity, s_velocity, reachable, mode)
    return np.stack([of_p + density_share * (of_density - of_p - of_s), of_s])


def stacking_weights(terms: Floats, precision: Floats, damping: tuple[float, float]) -> tuple[Floats, Flags]:
    """The weights, shaped as `terms` (2, stack, ...), and where the stacks tell the two contrasts apart.

    `precision` (stack, ...) is the inverse variance of each stack's noise, 0 where it has no data. `damping`
    is the inverse variance allowed to each contrast. Elsewhere the weights are 0.
    """
    (a, b), (weighted_a, weighted_b) = terms, terms.astype(float) * precision
    aa, ab, bb = (np.sum(x * y, axis=0) for x, y in ((weighted_a, a), (weighted_a, b), (weighted_b, b)))
    resolved = aa * bb - ab**2 > _LEAST_INDEPENDENCE * aa * bb
    aa, bb = aa + damping[0], bb + damping[1]
    scale = resolved / np.where(resolved, aa * bb - ab**2, 1)
    weights = np.stack([bb * weighted_a - ab * weighted_b, aa * weighted_b - ab * weighted_a]) * scale
    return weights, resolved
