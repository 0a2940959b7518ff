"""Gassmann's (1951) equation, and the substitution of fluid and porosity in logs. SI throughout.

The equation holds at seismic frequencies for an isotropic rock of one solid, whose pores are connected. It
suits clean, porous sands best, and shales and fractured carbonates least.
"""

from dataclasses import dataclass

import numpy as np

from ..data import Flags, Floats, Numbers
from ..physics.reflection import Medium
from .fluids import Fluid
from .minerals import Mineral

POROSITIES = (0.02, 0.45)
"""Below the first the fluid hardly counts and the frame is ill-determined; above the second there is none."""


def saturated_modulus(dry: Numbers, mineral: Numbers, fluid: Numbers, porosity: Numbers) -> Numbers:
    """K = K_dry + b² / (φ/K_fluid + (b − φ)/K_mineral), with Biot's b = 1 − K_dry/K_mineral."""
    biot = 1 - dry / mineral
    return dry + biot**2 / (porosity / fluid + (biot - porosity) / mineral)


def dry_modulus(saturated: Numbers, mineral: Numbers, fluid: Numbers, porosity: Numbers) -> Floats:
    """The inverse of `saturated_modulus`. 0 for a rock softer than a suspension of its grains."""
    pores = porosity * (mineral / fluid - 1)
    above, below = saturated * (pores + 1) - mineral, pores - 1 + saturated / mineral
    return np.where(above > 0, above / np.where(above > 0, below, 1), 0)


def density_porosity(density: Numbers, mineral: Mineral, fluid: Fluid) -> Numbers:
    """φ = (ρ_mineral − ρ) / (ρ_mineral − ρ_fluid)."""
    return (mineral.density - density) / (mineral.density - fluid.density)


@dataclass(frozen=True, eq=False)
class Substitution:
    """`porosity` is the new one. `failed` holds the samples at fault under each check, by its description."""

    rock: Medium
    porosity: Floats
    failed: dict[str, Flags]


def _at_porosity(modulus: Numbers, mineral: float, ratio: Numbers) -> Floats:
    """The pore space keeps its stiffness: 1/M − 1/M_mineral is in proportion to the porosity."""
    return np.asarray(1 / (1 / modulus + (ratio - 1) * np.maximum(1 / modulus - 1 / mineral, 0)))


def substitute(
    rock: Medium,
    porosity: Numbers,
    mineral: Mineral,
    before: Fluid,
    after: Fluid,
    porosity_change: Numbers = 0.0,
) -> Substitution:
    """The rock with the fluid `after` in place of `before`, and with more porosity or less.

    The dry frame is found from the rock, and checked: its Poisson's ratio must not be negative, and it must
    not be stiffer than the Voigt bound (1 − φ) K_mineral. A frame or a porosity that fails is held at its
    limit. Only the change is taken from the model, so that changing nothing gives back the rock as it was.
    """
    shear, solid = rock.shear_modulus, mineral.bulk_modulus
    bulk = rock.density * rock.p_velocity**2 - 4 / 3 * shear
    old = np.clip(porosity, *POROSITIES)
    new = np.clip(old + porosity_change, *POROSITIES)
    found, softest, stiffest = (
        dry_modulus(bulk, solid, before.bulk_modulus, old),
        2 / 3 * shear,
        (1 - old) * solid,
    )
    dry = np.minimum(np.maximum(found, softest), stiffest)
    stiffening = saturated_modulus(
        _at_porosity(dry, solid, new / old), solid, after.bulk_modulus, new
    ) / saturated_modulus(dry, solid, before.bulk_modulus, old)
    shear = _at_porosity(shear, mineral.shear_modulus, new / old)
    density = rock.density + new * after.density - old * before.density - (new - old) * mineral.density
    modulus = np.maximum(bulk, 0) * stiffening + 4 / 3 * shear
    failed = {
        f"a porosity outside {POROSITIES[0]:.0%} to {POROSITIES[1]:.0%}": np.asarray(old != porosity),
        "a dry frame with a negative Poisson's ratio": np.asarray(found < softest),
        "a dry frame stiffer than its minerals allow": np.asarray(found > stiffest),
    }
    return Substitution(Medium(np.sqrt(modulus / density), np.sqrt(shear / density), density), new, failed)
