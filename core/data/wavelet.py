"""A sampled wavelet."""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats


@dataclass(frozen=True, eq=False)
class Wavelet:
    """An odd number of samples, `step` seconds apart, with time zero at the middle one."""

    values: Floats
    step: float
    name: str = ""

    def __post_init__(self) -> None:
        if self.values.ndim != 1 or len(self.values) % 2 == 0:
            raise ValueError(f"a wavelet needs an odd number of samples, not shape {self.values.shape}")

    @property
    def half_length(self) -> int:
        return len(self.values) // 2

    @property
    def times(self) -> Floats:
        return self.step * np.arange(-self.half_length, self.half_length + 1)
