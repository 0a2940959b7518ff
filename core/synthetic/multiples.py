"""Multiples for synthetic gathers: parabolas that are left when the primaries' moveout has been removed."""

from collections.abc import Callable

import numpy as np

from ..data import Floats, MemoryLine, SeismicLine

_MOVEOUTS = (0.06, 0.2)
_LARGEST_DIP = 0.02
"""Seconds from the middle of the line to its end."""
_ORMSBY_CORNERS = np.array([0.1, 0.25, 1.4, 2.0])
"""As shares of the frequency: 3, 7.5, 42 and 60 Hz for 30 Hz."""


def ricker(periods: Floats) -> Floats:
    """At times given in periods of its peak frequency."""
    phase = (np.pi * periods) ** 2
    return (1 - 2 * phase) * np.exp(-np.minimum(phase, 50))


def ormsby(periods: Floats) -> Floats:
    """A flat spectrum with steep sides, as deconvolution leaves. It is far stronger at low frequencies."""
    a, b, c, d = _ORMSBY_CORNERS
    first, second, third, fourth = ((corner * np.sinc(corner * periods)) ** 2 for corner in _ORMSBY_CORNERS)
    return (fourth - third) / (d - c) - (second - first) / (b - a)


def with_multiples(
    line: SeismicLine,
    frequency: float,
    seed: int = 0,
    rate: float = 12.0,
    wavelet: Callable[[Floats], Floats] = ricker,
    dip: float = _LARGEST_DIP,
) -> MemoryLine:
    """The line plus wavelets with 60–200 ms of moveout at the far trace, of the same RMS as the line.

    There are `rate` a second, which run along the whole line and change in strength with offset. Some start
    before the record, and some leave it. All gathers must have the same offsets, and fit in memory.
    With no `dip` they are the same at every position.
    """
    block = line.read(np.arange(len(line.geometry)))
    random, times, offsets = np.random.default_rng(seed), line.axis.values, block.coordinates[0]
    along, across = np.linspace(-1, 1, len(line.geometry))[:, None, None], (offsets / offsets[-1])[:, None]
    first, multiples = times[0] - _MOVEOUTS[1], np.zeros(block.values.shape)
    for _ in range(round(rate * (times[-1] - first))):
        intercept = random.uniform(first, times[-1]) + dip * random.uniform(-1, 1) * along
        periods = frequency * (times - intercept - random.uniform(*_MOVEOUTS) * across**2)
        strength = (
            random.choice((-1, 1))
            * random.uniform(0.5, 1)
            * (1 + random.uniform(-0.5, 0.5) * (2 * across - 1))
        )
        multiples += strength * wavelet(periods)
    multiples *= np.sqrt(np.mean(block.values[block.live] ** 2) / np.mean(multiples[block.live] ** 2))
    values = np.where(block.live, block.values + multiples, np.nan).astype(np.float32)
    return MemoryLine(values, offsets, line.axis, line.geometry, line.kind, line.mode, line.name)
