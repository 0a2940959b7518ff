"""Where the wells' facies come from, and how they are told apart and classified."""

import math
from dataclasses import dataclass

import numpy as np

from ...data import (
    Floats,
    Integers,
)
from ...errors import InputError
from ...lithology.classifier import Method, proportions
from ...lithology.labels import (
    Cutoff,
    FaciesSource,
    Painted,
)
from ...lithology.separation import ProjectionAxis, usual_pair
from ...project.project import Settings

LARGEST_ANGLE = math.radians(70)


@dataclass(frozen=True)
class IncidenceSettings(Settings, key="incidence"):
    """The p (s/m) of RI and CRI in crossplots, and the angle (radians) of EI.

    With gathers, the nearest profile is taken, by default the last. Without, p is by default that of 30°
    in the wells' mean rock. The angle is by default that of p.
    """

    ray_parameter: float | None = None
    angle: float | None = None

    def __post_init__(self) -> None:
        if self.ray_parameter is not None and not 0 <= self.ray_parameter <= 1e-3:
            raise InputError("the ray parameter must be from 0 to 1 s/km")
        if self.angle is not None and not 0 <= self.angle <= LARGEST_ANGLE:
            raise InputError("the angle must be from 0° to 70°")


@dataclass(frozen=True)
class FaciesSettings(Settings, key="facies"):
    """The classifier takes Ip and Is, or the crossplot's two attributes.

    `priors` gives facies their prior by name; the others share the rest as they do in the wells.
    `error_scale` multiplies the inversion's error. A sample is doubtful where no facies reaches the
    probability `least_probability`.
    """

    method: Method = Method.GAUSSIAN
    on_crossplot_axes: bool = False
    priors: tuple[tuple[str, float], ...] = ()
    depth_trends: bool = True
    error_scale: float = 1.0
    least_probability: float = 0.6

    def __post_init__(self) -> None:
        if not all(0 <= prior <= 1 for _, prior in self.priors):
            raise InputError("a prior must be from 0 to 100%")
        if not 0 <= self.error_scale < math.inf:
            raise InputError("the scale of the inversion's error cannot be negative")
        if not 0 <= self.least_probability <= 1:
            raise InputError("the least probability must be from 0 to 100%")

    def priors_of(self, names: tuple[str, ...], facies: Integers) -> Floats:
        """For these labelled samples. The sum is 1, unless all are 0."""
        chosen = np.array([dict(self.priors).get(name, np.nan) for name in names])
        free = np.where(np.isnan(chosen), proportions(facies, len(names)), 0)
        priors = np.nan_to_num(chosen) + free / (free.sum() or 1) * max(1 - np.nansum(chosen), 0)
        return priors / (priors.sum() or 1)


@dataclass(frozen=True)
class FaciesLogSettings(Settings, key="facies_logs"):
    """`curve` is an attribute such as "Log FACIES", and `code_names` names its codes.

    `painted` intervals lie over the facies of any source, the last on top.
    """

    source: FaciesSource = FaciesSource.FILE
    curve: str = ""
    code_names: tuple[tuple[int, str], ...] = ()
    cutoffs: tuple[Cutoff, ...] = ()
    painted: tuple[Painted, ...] = ()


@dataclass(frozen=True)
class SeparationSettings(Settings, key="separation"):
    """`first` and `second` name the facies to tell apart: by default the reservoir and its cap rock.

    `error` is the relative error of inverted impedance that the choice of p allows for.
    """

    first: str | None = None
    second: str | None = None
    axis: ProjectionAxis = ProjectionAxis.DISCRIMINANT
    error: float | None = None

    def __post_init__(self) -> None:
        if self.error is not None and not 0 <= self.error <= 1:
            raise InputError("the error of impedance must be from 0 to 100%")

    def pair_in(self, groups: Integers, names: tuple[str, ...]) -> tuple[int, int]:
        usual = usual_pair(groups, names)
        present = {name: index for index, name in enumerate(names) if np.count_nonzero(groups == index) > 1}
        first, second = present.get(self.first or "", usual[0]), present.get(self.second or "", usual[1])
        return first, second if second != first else next(each for each in usual[::-1] if each != first)
