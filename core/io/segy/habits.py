"""What a file's writer meant by the words that programs use differently, judged on a few of its traces.

The same traces are examined whichever part of the file is opened, so all lines of a volume are read alike.
"""

from dataclasses import dataclass

import numpy as np

from ...data import Mode
from ...data.arrays import Floats, Integers
from ...data.survey import SegyOptions
from . import words
from .layout import Layout
from .samples import IBM, IEEE, decode, unnormalised_share

_FIRST_TRACES, _SCATTERED_TRACES, _MOST_BYTES = 16, 32, 2**20
_ENOUGH_VALUES = 150
"""One IEEE float in twelve looks like an un-normalised IBM one, so this many lack one twice in a million."""
_MOST_MARKERS = 3
_LARGEST_WEIGHT = 30
_LATEST_START = 10_000
"""Milliseconds."""
_PREFERRED = {Mode.PP: (1, 11, 15, 12, 17, 14, 16, 13), Mode.PS: (17, 14, 1, 16, 13, 15, 12, 11)}


@dataclass(frozen=True)
class Habits:
    """`loudest` is the size of the strongest samples that are not null markers; 0 if it cannot be told.

    `components` are the seismic trace codes that occur, the one to use first.
    """

    sample_format: int
    scales_times: bool
    starts_at_lag: bool
    weighted: bool
    loudest: float
    components: tuple[int, ...]


def examined_traces(layout: Layout) -> Integers:
    """At random, because an even stride can keep meeting one component."""
    scattered = np.random.default_rng(0).integers(layout.traces, size=_SCATTERED_TRACES)
    traces = np.union1d(np.arange(min(layout.traces, _FIRST_TRACES)), scattered)
    return traces[: max(_MOST_BYTES // layout.trace_size, 1)]


def habits_of(records: Integers, layout: Layout, options: SegyOptions, mode: Mode) -> Habits:
    """`records` is (trace, byte), headers included."""

    def short(byte: int) -> Integers:
        return words.get_word(records, byte, layout.order + "i2").astype(int)

    raw, code = records[:, layout.header_size :], layout.sample_format
    if code == IEEE and options.sample_format is None and not layout.is_su and _is_ibm(raw, layout.order):
        code = IBM
    values = np.nan_to_num(decode(raw, code, layout.order), posinf=0, neginf=0)
    sizes = np.unique(np.abs(values))
    lags, codes = short(words.LAG), short(words.TRACE_CODE)
    return Habits(
        code,
        _scales_times(records, layout, options),
        bool(lags[0] and not np.ptp(lags) and not short(words.DELAY).any()),
        _weights_even_out(short(words.TRACE_WEIGHT), values),
        float(sizes[-1 - _MOST_MARKERS]) if len(sizes) > _ENOUGH_VALUES else 0.0,
        tuple(each for each in _PREFERRED[mode] if each in codes),
    )


def _is_ibm(raw: Integers, order: str) -> bool:
    """Values that swing through zero fill every octave, unless they are IBM floats, which skip some bits."""
    if unnormalised_share(raw, order):
        return False
    values = np.unique(decode(raw, IBM, order))
    return bool(min((values < 0).sum(), (values > 0).sum()) > _ENOUGH_VALUES / 2)


def _scales_times(records: Integers, layout: Layout, options: SegyOptions) -> bool:
    """Byte 215 was free before revision 1, and may be the lower half of a line number at 213."""
    if layout.is_su or words.TIME_SCALAR - 2 in (options.inline_byte, options.crossline_byte):
        return False
    scalars, delays, after = (
        words.get_word(records, byte, layout.order + form).astype(int)
        for byte, form in ((words.TIME_SCALAR, "i2"), (words.DELAY, "i2"), (words.TIME_SCALAR + 2, "i4"))
    )
    credible = scalars.max() <= 1 or not (after.any() or (delays * scalars).max() >= _LATEST_START)
    return bool(np.isin(np.abs(scalars), (0, *words.SCALARS)).all() and (layout.revised or credible))


def _weights_even_out(powers: Integers, values: Floats) -> bool:
    """Whether 2 to the minus byte 169 brings the traces nearer one strength, as true weights do."""
    strengths = np.sqrt(np.square(values, dtype=float).mean(axis=1))
    powers, strengths = powers[strengths > 0], np.log2(strengths[strengths > 0])
    if not powers.size or not np.ptp(powers) or np.abs(powers).max() > _LARGEST_WEIGHT:
        return False
    return bool(np.std(strengths - powers) < np.std(strengths))
