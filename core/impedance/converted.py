"""CRI from constant-p PS profiles and SEI from PS angle stacks: inverted in PS time, shown in PP time.

−Rps ≈ ½ Δln CRI and Rps ≈ ½ Δln SEI (Lu 6.2), so both are the background's value times a relative impedance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Background, Floats, Section, UpscaledLogs
from ..data.units import IMPEDANCE
from ..gathers.profiles import ray_parameter_label
from ..inversion.profile_reflectivity import Reflectivity
from ..physics.converted_impedance import (
    ConvertedForm,
    precritical_converted_impedance,
    shear_elastic_impedance,
)
from ..physics.impedance import mean_rock
from ..physics.reflection import Medium
from ..registration.warp import stretch_of, to_pp_time
from ..signals.filters import rotated_traces
from .sections import impedance_section


@dataclass(frozen=True, eq=False)
class ConvertedImpedance:
    """A section for each ray parameter, in the window and in PP time; weight 0 marks where PS has no data.

    The sections are normalised to `reference`. Without a well it is None, and they are relative.
    """

    sections: tuple[Section, ...]
    ray_parameters: tuple[float, ...]
    form: ConvertedForm
    reference: Medium | None

    def logged(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        """The wells' counterpart of each section."""
        rock, reference = Medium.of(logs), self.reference
        if reference is None:
            return ()
        return tuple(
            precritical_converted_impedance(rock, p, reference, self.form) for p in self.ray_parameters
        )


@dataclass(frozen=True, eq=False)
class ShearElasticImpedance:
    """A section for each angle (radians), in the window and in PP time, normalised to `reference`."""

    sections: tuple[Section, ...]
    angles: tuple[float, ...]
    reference: Medium

    def logged(self, logs: UpscaledLogs) -> tuple[Floats, ...]:
        rock = Medium.of(logs)
        return tuple(shear_elastic_impedance(rock, angle, self.reference) for angle in self.angles)


def relative_in_ps_time(reflectivity: Reflectivity, cutoff: float, ratio: float) -> tuple[Section, ...]:
    """2∫Rps above the background's `cutoff`, which is in Hz of PP time. `ratio` is the window's Vp/Vs."""
    return tuple(impedance_section(each, cutoff / float(stretch_of(ratio))) for each in reflectivity.sections)


def relative_in_pp_time(relative: Sequence[Section], ps_time: Section, phase: float | None) -> list[Section]:
    """`phase` turns the traces first: where no well gave the PS wavelets theirs, that which matches PP."""
    if phase is not None:
        relative = [replace(each, values=rotated_traces(each.values, phase)) for each in relative]
    warp = ps_time.take(ps_time.geometry.indices_of(relative[0].geometry))
    return [to_pp_time(section, warp) for section in relative]


def _rock(background: Background, like: Section) -> Medium:
    """The background at a section's samples."""
    model = background.model
    inside, rows = (
        model.axis.between(like.axis.start, like.axis.end),
        model.geometry.indices_of(like.geometry),
    )
    logs = [log[:, inside] for log in (model.p_velocity, model.s_velocity, model.density)]
    return Medium(*(log[rows] for log in logs))


def reference_rock(background: Background, window: tuple[float, float]) -> Medium:
    model, inside = background.model, background.model.axis.between(*window)
    return mean_rock(Medium(*(log[:, inside] for log in (model.p_velocity, model.s_velocity, model.density))))


def _absolute(relative: Section, background: Floats) -> Section:
    return replace(relative, values=background * np.exp(relative.values), quantity=IMPEDANCE)


def _name(section: Section, ray_parameter: float) -> str:
    """A profile's own name has the angle too. A stack's has no p."""
    label = ray_parameter_label(ray_parameter)
    return section.name if section.name.startswith(label) else label


def converted_impedance_of(
    relative: Sequence[Section],
    ray_parameters: tuple[float, ...],
    form: ConvertedForm,
    background: Background | None,
    reference: Medium | None,
) -> ConvertedImpedance:
    """`relative` is in PP time. With no background the result stays relative."""
    sections = [
        replace(each, values=-each.values, name=_name(each, p))
        for each, p in zip(relative, ray_parameters, strict=True)
    ]
    if background is not None and reference is not None:
        rock = _rock(background, relative[0])
        sections = [
            _absolute(each, precritical_converted_impedance(rock, p, reference, form))
            for each, p in zip(sections, ray_parameters, strict=True)
        ]
    return ConvertedImpedance(tuple(sections), ray_parameters, form, reference)


def shear_elastic_impedance_of(
    relative: Sequence[Section], angles: tuple[float, ...], background: Background, reference: Medium
) -> ShearElasticImpedance:
    """`relative` is in PP time."""
    rock = _rock(background, relative[0])
    sections = (
        _absolute(each, shear_elastic_impedance(rock, angle, reference))
        for each, angle in zip(relative, angles, strict=True)
    )
    return ShearElasticImpedance(tuple(sections), angles, reference)
