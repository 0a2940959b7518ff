"""The regular vertical axis of traces, and the domain that it lies in."""

import math
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..errors import DomainError, InputError
from .arrays import Floats


class Domain(Enum):
    PP_TIME = "PP time"
    PS_TIME = "PS time"
    DEPTH = "depth"


class Mode(Enum):
    PP = "PP"
    PS = "PS"

    @property
    def domain(self) -> Domain:
        """The time that this mode is recorded in."""
        return Domain.PP_TIME if self is Mode.PP else Domain.PS_TIME


_ROUNDING = 1e-6


@dataclass(frozen=True)
class Axis:
    """`count` samples from `start`, `step` apart: seconds in the time domains, metres in depth."""

    start: float
    step: float
    count: int
    domain: Domain = Domain.PP_TIME

    def __post_init__(self) -> None:
        if not (self.step > 0 and self.count > 0 and math.isfinite(self.start)):
            raise InputError(f"an axis needs a positive step and count, not {self.step} and {self.count}")

    @property
    def values(self) -> Floats:
        return self.start + self.step * np.arange(self.count)

    @property
    def end(self) -> float:
        """The last sample's time or depth."""
        return self.start + self.step * (self.count - 1)

    def nearest(self, value: float) -> int:
        return min(max(round((value - self.start) / self.step), 0), self.count - 1)

    def between(self, first: float, last: float) -> slice:
        """The samples from `first` to `last`, both included. Empty if there are none."""
        begin = min(max(math.ceil((first - self.start) / self.step - _ROUNDING), 0), self.count)
        stop = min(math.floor((last - self.start) / self.step + _ROUNDING) + 1, self.count)
        return slice(begin, max(stop, begin))

    def part(self, samples: slice) -> "Axis":
        begin, stop, _ = samples.indices(self.count)
        return replace(self, start=self.start + begin * self.step, count=stop - begin)

    def require(self, domain: Domain) -> None:
        if self.domain is not domain:
            raise DomainError(f"data in {self.domain.value} was given where {domain.value} is needed")
