"""The gather that an inverted trace predicts, and what it leaves of the recorded one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from ..data import Axis, Coordinate, Floats, Gather, Mode, Wavelet
from ..physics.impedance import LARGEST_SINE
from ..physics.reflection import Medium, exact_reflectivity, interfaces
from ..wavelets.operations import response_at


@dataclass(frozen=True, eq=False)
class GatherFit:
    """Both have the recorded gather's traces and axis, and are live where it is modelled."""

    synthetic: Gather
    residual: Gather


def modelled_gather(
    rock: Medium,
    times: Floats,
    mode: Mode,
    ray_parameters: Floats,
    wavelets: tuple[Sequence[float], Sequence[Wavelet]],
    axis: Axis,
) -> Gather:
    """Σ R(p) · w(t − t_boundary) on `axis`, with exact coefficients: the joint inversion's own model.

    `rock` is one trace, whose samples lie at `times` of the mode. `wavelets` holds the ray parameters at
    which they were tied, and the wavelets, which are blended between those.
    """
    upper, lower = interfaces(*map(np.asarray, rock))
    reachable = np.minimum(
        ray_parameters[:, None], LARGEST_SINE / np.maximum(upper.p_velocity, lower.p_velocity)
    )
    delays = (times[1:] + times[:-1]) / 2 - axis.start
    centres, shapes = wavelets
    reach = max(wavelet.half_length for wavelet in shapes)
    near = (delays > -reach * axis.step) & (delays < (axis.count + reach) * axis.step)
    length = fft.next_fast_len(axis.count + 2 * reach, real=True) or 0
    frequencies, spacing = fft.rfftfreq(length, axis.step), float(np.mean(np.diff(times)))
    frequencies = frequencies[frequencies * spacing < 0.5]
    phases = (-2 * np.pi * np.outer(delays[near], frequencies)).astype(np.float32)
    coefficients = exact_reflectivity(upper, lower, reachable, mode)[:, near].astype(np.float32)
    spectra = coefficients @ np.cos(phases) + 1j * (coefficients @ np.sin(phases))
    shares = np.array([np.interp(ray_parameters, centres, one) for one in np.eye(len(centres))])
    # A difference of samples falls short of the contrast between them by this sinc.
    spectra *= shares.T @ [response_at(each, frequencies) for each in shapes] / np.sinc(frequencies * spacing)
    values = np.asarray(fft.irfft(spectra, length))[:, : axis.count]
    return Gather(values, np.ones(values.shape, bool), ray_parameters, Coordinate.RAY_PARAMETER, axis)


def gather_fit(recorded: Gather, ray_parameters: Floats, modelled: Gather) -> GatherFit:
    """`ray_parameters` has the p of each recorded sample. `modelled` is on even steps of p from 0."""
    inside = recorded.axis.between(modelled.axis.start, modelled.axis.end)
    last, samples = len(modelled.coordinates) - 1, np.arange(modelled.axis.count)
    places = np.nan_to_num(ray_parameters[:, inside] / modelled.coordinates[1], nan=last + 1)
    below = np.minimum(places, last - 1).astype(int)
    lower, upper = modelled.values[below, samples], modelled.values[below + 1, samples]
    values, live = np.zeros_like(recorded.values), np.zeros_like(recorded.live)
    live[:, inside] = recorded.live[:, inside] & (places <= last) & modelled.live[below + 1, samples]
    values[:, inside] = (lower + (places - below) * (upper - lower)) * live[:, inside]
    synthetic = replace(recorded, values=values, live=live)
    return GatherFit(synthetic, replace(synthetic, values=(recorded.values - values) * live))
