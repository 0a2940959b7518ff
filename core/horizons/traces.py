"""Reading traces between their samples, and the period that sets the size of windows on them."""

from dataclasses import replace

import numpy as np
from scipy import fft

from ..data import Floats, Geometry, Section

_SPECTRUM_TRACES = 64
_SHORTEST_PERIOD = 4.0


def sample_rows(values: Floats, places: Floats) -> Floats:
    """Each row of `values` at its own row of fractional indices, linearly; the ends are held."""
    last = values.shape[1] - 1
    places = np.clip(places, 0, last)
    whole = np.floor(places)
    below = whole.astype(np.intp)
    first = np.take_along_axis(values, below, axis=1)
    return first + (places - whole) * (np.take_along_axis(values, np.minimum(below + 1, last), 1) - first)


def mean_spectrum(section: Section) -> tuple[Floats, Floats]:
    """Frequencies (Hz) and the mean power at them, over traces spread along the line."""
    some = section.take(slice(None, None, max(len(section.geometry) // _SPECTRUM_TRACES, 1)))
    count = section.axis.count
    values = np.where(some.live, some.values, 0).astype(np.float64)
    values = (values - values.mean(axis=1, keepdims=True)) * np.sqrt(np.hanning(count + 2)[1:-1])
    length = fft.next_fast_len(max(count, 256))
    power = np.mean(np.abs(np.asarray(fft.rfft(values, length))) ** 2, axis=0)
    return fft.rfftfreq(length, section.axis.step), power


def dominant_period(section: Section) -> float:
    """The period, in samples, of the power spectrum's centroid."""
    frequencies, power = mean_spectrum(section)
    moment = float(frequencies @ power) * section.axis.step
    period = float(power.sum()) / moment if moment > 0 else 0.0
    return max(min(period, section.axis.count / 2), _SHORTEST_PERIOD)


def on_whole_line(section: Section, line: Geometry) -> Section:
    """A section that holds only some of the line's positions, with the others muted."""
    if len(section.geometry) == len(line):
        return section
    rows = line.indices_of(section.geometry)
    values, weight = np.zeros((2, len(line), section.axis.count), np.float32)
    values[rows], weight[rows] = section.values, section.live
    return replace(section, values=values, weight=weight, geometry=line)
