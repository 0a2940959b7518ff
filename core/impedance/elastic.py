"""Elastic impedance from the reflectivity of angle stacks, to compare with ray impedance."""

from dataclasses import dataclass

from ..data import Background, Floats, Section, UpscaledLogs
from ..inversion.profile_reflectivity import Reflectivity
from ..physics.impedance import elastic_impedance, mean_rock
from ..physics.reflection import Medium
from .sections import impedance_section


@dataclass(frozen=True, eq=False)
class ElasticImpedance:
    """A section for each angle (radians), in the window, normalised to `reference`."""

    sections: tuple[Section, ...]
    angles: tuple[float, ...]
    reference: Medium

    def logged(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        rock = Medium.of(logs)
        return tuple(elastic_impedance(rock, angle, self.reference) for angle in self.angles)


def invert_elastic_impedance(
    reflectivity: Reflectivity, angles: tuple[float, ...], background: Background
) -> ElasticImpedance:
    """`angles` (radians) are those of the stacks."""
    rock = Medium.of(background.model)
    reference = mean_rock(rock)
    sections = (
        impedance_section(source, background.cutoff, elastic_impedance(rock, angle, reference))
        for source, angle in zip(reflectivity.sections, angles, strict=True)
    )
    return ElasticImpedance(tuple(each.crop(*reflectivity.window) for each in sections), angles, reference)
