"""Logs at the seismic's sampling, without aliasing.

A sample holds the rock at its own time. Reflectivity at sample k is the contrast centred on k, so a
band-limited log, its reflectivity and the seismic share one axis with no half-sample shift.
"""

from collections.abc import Iterable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..data import Axis, Floats, Mode, Numbers, TimedWell, UpscaledLogs
from ..signals.interpolation import integrated
from .impedance import LARGEST_SINE
from .reflection import Medium, exact_reflectivity, interfaces

_OVERSAMPLING = 8
_FILTER_REACH = 10
_PASSED_PART_OF_NYQUIST = 0.85
_END_SAMPLES = 5


def _anti_alias_filter() -> Floats:
    offsets = np.arange(-_FILTER_REACH * _OVERSAMPLING, _FILTER_REACH * _OVERSAMPLING + 1) / _OVERSAMPLING
    taps = np.sinc(_PASSED_PART_OF_NYQUIST * offsets) * np.kaiser(offsets.size, 5.0)
    return taps / taps.sum()


_ANTI_ALIAS = _anti_alias_filter()


def _cell_means(places: Floats, values: Floats, edges: Floats, step: float) -> Floats:
    """The mean of a log in each cell. Beyond its ends the log continues at the level of those ends."""
    integral = integrated(values, places)
    reach = _END_SAMPLES * step
    first, last = values[places <= places[0] + reach].mean(), values[places >= places[-1] - reach].mean()
    beyond = first * np.minimum(edges - places[0], 0) + last * np.maximum(edges - places[-1], 0)
    return np.diff(np.interp(edges, places, integral) + beyond) / np.diff(edges)


def _fine_places(axis: Axis, extra: int = 0) -> Floats:
    margin = _FILTER_REACH * _OVERSAMPLING
    count = (axis.count - 1) * _OVERSAMPLING + 1 + 2 * margin + extra
    return axis.start + axis.step / _OVERSAMPLING * (np.arange(count) - margin - extra / 2)


def _decimate(fine: Floats) -> Floats:
    return np.einsum("tk,k->t", sliding_window_view(fine, len(_ANTI_ALIAS))[::_OVERSAMPLING], _ANTI_ALIAS)


def resample_log(places: Floats, values: Floats, axis: Axis) -> Floats:
    """A log without gaps, known at ascending `places` in the axis's domain, low-passed onto the axis."""
    return _decimate(_cell_means(places, values, _fine_places(axis, 1), axis.step))


def upscale(well: TimedWell, axis: Axis) -> UpscaledLogs:
    """The well's elastic logs on a seismic axis. Logarithms are averaged, as reflectivity adds in them."""
    places = well.along(axis.domain)
    p_velocity, s_velocity, density = (
        np.exp(resample_log(places, np.log(log), axis))
        for log in (well.p_velocity, well.s_velocity, well.density)
    )
    logged = (axis.values >= places[0]) & (axis.values <= places[-1])
    return UpscaledLogs(axis, p_velocity, s_velocity, density, logged)


def well_reflectivity(well: TimedWell, axis: Axis, ray_parameter: Numbers, mode: Mode) -> Floats:
    """Exact Zoeppritz reflectivity of the well on a seismic axis, band-limited.

    `ray_parameter` is one value or one for each sample. In thin streaks too fast for it, it is held
    just below critical: a wave tunnels through them instead of being reflected whole.
    """
    return well_reflectivities(well, axis, [ray_parameter], mode)[0]


def well_reflectivities(well: TimedWell, axis: Axis, ray_parameters: Iterable[Numbers], mode: Mode) -> Floats:
    """(ray parameter, sample): `well_reflectivity` for each, with the logs averaged only once."""
    places, edges = well.along(axis.domain), _fine_places(axis, 2)
    rock = Medium(
        *(
            np.exp(_cell_means(places, np.log(log), edges, axis.step))
            for log in (well.p_velocity, well.s_velocity, well.density)
        )
    )
    upper, lower = interfaces(*(np.asarray(log) for log in rock))
    places, times, found = _fine_places(axis), axis.values, []
    largest = LARGEST_SINE / np.maximum(upper.p_velocity, lower.p_velocity)
    for each in ray_parameters:
        wanted = np.interp(places, times, np.broadcast_to(each, axis.count)) if np.ndim(each) else each
        found.append(_decimate(exact_reflectivity(upper, lower, np.minimum(wanted, largest), mode)))
    return _OVERSAMPLING * np.array(found)
