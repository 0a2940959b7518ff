"""λ, pre-whitening and the Cauchy iterations."""

import math
from dataclasses import dataclass

from ...errors import InputError
from ...project.project import Settings

MOST_ITERATIONS = 20


@dataclass(frozen=True)
class ReflectivitySettings(Settings, key="reflectivity"):
    """`cauchy_scale` is λ and `prewhitening` is η, noise power over signal power.

    Both are means over the profiles, which keep their estimated proportions. No iterations is least squares.
    """

    cauchy_scale: float | None = None
    prewhitening: float | None = None
    iterations: int = 1
    merge_spectra: bool = False

    def __post_init__(self) -> None:
        if self.cauchy_scale is not None and not 1e-6 <= self.cauchy_scale <= 1:
            raise InputError(
                f"λ is the size of a reflection coefficient, 0.000001 to 1, not {self.cauchy_scale}"
            )
        if self.prewhitening is not None and not 1e-8 <= self.prewhitening < math.inf:
            raise InputError(f"pre-whitening must be positive, not {self.prewhitening}")
        if not 0 <= self.iterations <= MOST_ITERATIONS:
            raise InputError(f"Cauchy iterations must be 0 to {MOST_ITERATIONS}, not {self.iterations}")
