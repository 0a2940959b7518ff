"""Reflection and transmission of a stack of layers at normal incidence, with all internal multiples."""

from dataclasses import dataclass

import numpy as np

from ..data import Floats, TimedWell
from ..errors import Unavailable
from ..progress import checkpoint

_THINNEST_LAYER = 2.5e-4
"""Two-way seconds. Finer logs are averaged, which changes nothing below about 200 Hz."""


@dataclass(frozen=True, eq=False)
class LayerStack:
    """From the top down, SI. The first and last layers go on for ever, whatever their `thickness`."""

    thickness: Floats
    velocity: Floats
    density: Floats

    @classmethod
    def periodic(
        cls, thicknesses: tuple[float, float], velocities: tuple[float, float], repeats: int
    ) -> "LayerStack":
        """Pairs of layers of one density, set in rock like the second of the pair."""
        thickness, velocity = (
            np.append(pair[1], np.tile(pair, repeats)) for pair in (thicknesses, velocities)
        )
        return cls(thickness, velocity, np.ones(len(velocity)))

    @classmethod
    def of_well(cls, well: TimedWell, first: float, last: float) -> "LayerStack":
        """The logs between two PP times, with the velocities of the sonic."""
        inside = np.flatnonzero((well.pp_time >= first) & (well.pp_time <= last))
        if len(inside) < 3:
            raise Unavailable(f"Well {well.name} has no logs in the window.")
        thickness, velocity, density = (
            np.gradient(well.depth)[inside],
            well.p_velocity[inside],
            well.density[inside],
        )
        starts = np.unique(np.cumsum(2 * thickness / velocity) // _THINNEST_LAYER, return_index=True)[1]
        merged, mass, compliance = (
            np.add.reduceat(thickness * each, starts) for each in (1, density, 1 / (density * velocity**2))
        )
        real = merged > 0
        return cls(merged[real], merged[real] / np.sqrt(mass * compliance)[real], mass[real] / merged[real])

    @property
    def mean_velocity(self) -> float:
        """Wyllie's time average over the layers below the first."""
        return float(self.thickness[1:].sum() / np.sum(self.thickness[1:] / self.velocity[1:]))


@dataclass(frozen=True, eq=False)
class Response:
    """The shares of the incident energy, which add up to 1, at `frequencies` (Hz)."""

    frequencies: Floats
    reflected: Floats
    transmitted: Floats


def stack_response(stack: LayerStack, frequencies: Floats) -> Response:
    """|R|² and (Z_top/Z_base)|T|² for pressure, by the propagator of Nowak's 5.6–5.8.

    The matrix product is carried as the ratio of upgoing to downgoing wave, from the base up, so that it
    cannot overflow in a stop band.
    """
    impedance, one_way = stack.velocity * stack.density, stack.thickness / stack.velocity
    reflection, transmission = np.zeros(len(frequencies), complex), np.ones(len(frequencies), complex)
    for below in range(len(impedance) - 1, 0, -1):
        if not below % 512:
            checkpoint()
        contrast = (impedance[below] - impedance[below - 1]) / (impedance[below] + impedance[below - 1])
        delay = np.exp(-2j * np.pi * frequencies * one_way[below])
        returned = reflection * delay**2
        reflection = (contrast + returned) / (1 + contrast * returned)
        transmission *= delay * (1 + contrast) / (1 + contrast * returned)
    return Response(
        frequencies, np.abs(reflection) ** 2, np.abs(transmission) ** 2 * impedance[0] / impedance[-1]
    )


def layer_period(frequency: float, velocity: float) -> float:
    """The thickness (m) of the repeating unit that resonates at this frequency: V / 2f.

    The unit's two-way time is one period. Nowak's 5.9, as printed, has one-way time.
    """
    return velocity / (2 * frequency)
