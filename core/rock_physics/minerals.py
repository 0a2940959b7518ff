"""The solid of a rock, from the shares of its minerals."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..data.units import GIGAPASCAL
from ..errors import InputError

Composition = tuple[tuple[str, float], ...]
"""Minerals by name, each with its share of the solid's volume."""


class Mineral(NamedTuple):
    """Pa, Pa and kg/m³."""

    bulk_modulus: float
    shear_modulus: float
    density: float


MINERALS = {
    name: Mineral(bulk * GIGAPASCAL, shear * GIGAPASCAL, density)
    for name, (bulk, shear, density) in {
        "quartz": (37.0, 44.0, 2650.0),
        "clay": (21.0, 7.0, 2580.0),
        "feldspar": (37.5, 15.0, 2620.0),
        "calcite": (76.8, 32.0, 2710.0),
        "dolomite": (94.9, 45.0, 2870.0),
        "anhydrite": (56.1, 29.1, 2980.0),
    }.items()
}
"""Customary values. Those of clay are the least sure."""

_BY_NAME: dict[str, Composition] = {
    "lime|chalk|carbonate": (("calcite", 1.0),),
    "dolo": (("dolomite", 1.0),),
    "anhydrite": (("anhydrite", 1.0),),
    "marl": (("calcite", 0.5), ("clay", 0.5)),
    "(shal|silt).*sand|sand.*shal": (("quartz", 0.7), ("clay", 0.3)),
    "shale|clay|mud": (("quartz", 0.3), ("clay", 0.7)),
    "": (("quartz", 0.9), ("clay", 0.1)),
}


def usual_composition(facies: str) -> Composition:
    """A guess from the facies' name. One that says nothing is taken for a sand."""
    return next(found for words, found in _BY_NAME.items() if re.search(words, facies.lower()))


def check_composition(composition: Sequence[tuple[str, float]]) -> None:
    for name, _ in composition:
        if name not in MINERALS:
            raise InputError(f"{name!r} is not one of the minerals {', '.join(MINERALS)}")
    shares = [share for _, share in composition]
    if not (all(0 <= share < np.inf for share in shares) and sum(shares) > 0):
        raise InputError("the minerals need shares that are not negative, and not all 0")


def mixed_minerals(composition: Sequence[tuple[str, float]]) -> Mineral:
    """Each modulus is Hill's average, ½ (Σ fᵢMᵢ + 1/Σ(fᵢ/Mᵢ)). The shares are scaled to add up to 1."""
    check_composition(composition)
    values = np.array([MINERALS[name] for name, _ in composition])
    shares = np.array([share for _, share in composition], float)
    voigt, reuss = np.average(values, 0, shares), 1 / np.average(1 / values, 0, shares)
    bulk, shear, _ = ((voigt + reuss) / 2).tolist()
    return Mineral(bulk, shear, float(voigt[2]))
