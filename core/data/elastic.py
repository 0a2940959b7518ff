"""Elastic properties along a line, and what is known of them before the inversion."""

from dataclasses import dataclass, replace

from .arrays import Floats, Integers
from .axis import Axis
from .geometry import Geometry
from .section import Section
from .units import Quantity


@dataclass(frozen=True, eq=False)
class ElasticModel:
    """Arrays are (position, sample), SI."""

    p_velocity: Floats
    s_velocity: Floats
    density: Floats
    axis: Axis
    geometry: Geometry

    @property
    def p_impedance(self) -> Floats:
        return self.p_velocity * self.density

    @property
    def s_impedance(self) -> Floats:
        return self.s_velocity * self.density

    def section(self, values: Floats, name: str, quantity: Quantity) -> Section:
        return Section(values, self.axis, self.geometry, name, quantity)

    def take(self, positions: Integers | slice) -> "ElasticModel":
        p_velocity, s_velocity = self.p_velocity[positions], self.s_velocity[positions]
        return ElasticModel(
            p_velocity, s_velocity, self.density[positions], self.axis, self.geometry.take(positions)
        )


@dataclass(frozen=True, eq=False)
class Background:
    """The low-frequency model, which holds nothing of the logs above `cutoff` (Hz).

    `covariance` is the 3×3 covariance of ln Vp, ln Vs and ln density about the model, from the wells at
    the seismic's sampling. `slope` is (position, sample): the structure's dip from each position to the
    next, in samples. `continuity` says how far that dip can be trusted, from 0 at a fault to 1.
    `detail` is (3, position, sample): what the cut-off removed from the three logarithms. `burial` is how
    they would change for a unit more of `compaction`, the share of their trend that stays at its time.
    """

    model: ElasticModel
    cutoff: float
    covariance: Floats
    slope: Floats
    continuity: Floats
    detail: Floats
    compaction: float
    burial: Floats

    def take(self, positions: Integers | slice) -> "Background":
        slope, continuity = self.slope[positions], self.continuity[positions]
        model = self.model.take(positions)
        detail, burial = self.detail[:, positions], self.burial[:, positions]
        return replace(self, model=model, slope=slope, continuity=continuity, detail=detail, burial=burial)
