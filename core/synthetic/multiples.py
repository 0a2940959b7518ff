"""Multiples for synthetic gathers: parabolas that are left when the primaries' moveout has been removed."""

import numpy as np

from ..data import MemoryLine, SeismicLine

_MOVEOUTS = (0.06, 0.2)
_LARGEST_DIP = 0.02
"""Seconds from the middle of the line to its end."""


def with_multiples(line: SeismicLine, frequency: float, seed: int = 0, rate: float = 12.0) -> MemoryLine:
    """The line plus Ricker wavelets with 60–200 ms of moveout at the far trace, of the same RMS as the line.

    There are `rate` a second, which run along the whole line and change in strength with offset. Some start
    before the record, and some leave it. All gathers must have the same offsets, and fit in memory.
    """
    block = line.read(np.arange(len(line.geometry)))
    random, times, offsets = np.random.default_rng(seed), line.axis.values, block.coordinates[0]
    along, across = np.linspace(-1, 1, len(line.geometry))[:, None, None], (offsets / offsets[-1])[:, None]
    first, multiples = times[0] - _MOVEOUTS[1], np.zeros(block.values.shape)
    for _ in range(round(rate * (times[-1] - first))):
        intercept = random.uniform(first, times[-1]) + _LARGEST_DIP * random.uniform(-1, 1) * along
        phase = (np.pi * frequency * (times - intercept - random.uniform(*_MOVEOUTS) * across**2)) ** 2
        strength = (
            random.choice((-1, 1))
            * random.uniform(0.5, 1)
            * (1 + random.uniform(-0.5, 0.5) * (2 * across - 1))
        )
        multiples += strength * (1 - 2 * phase) * np.exp(-np.minimum(phase, 50))
    multiples *= np.sqrt(np.mean(block.values[block.live] ** 2) / np.mean(multiples[block.live] ** 2))
    values = np.where(block.live, block.values + multiples, np.nan).astype(np.float32)
    return MemoryLine(values, offsets, line.axis, line.geometry, line.kind, line.mode, line.name)
