"""A wavelet as a table of time and amplitude."""

from pathlib import Path

import numpy as np

from ...data import Wavelet
from ...data.survey import Column, TableOptions
from ...data.units import MILLISECOND
from ...errors import InputError
from ..notes import Notes
from .columns import TableKind
from .table import Table


def read_wavelet(
    path: Path | str,
    options: TableOptions | None = None,
    notes: Notes | None = None,
    step: float | None = None,
) -> Wavelet:
    """Padded with zeros so that time zero is the middle sample.

    `step` (s) serves a file of amplitudes alone. That, or one without negative times, is centred on its
    middle sample, with a warning.
    """
    table = Table(path, TableKind.WAVELET, options, notes)
    values = table.values(Column.AMPLITUDE)
    if len(values) < 3 or not np.isfinite(values).all() or not values.any():
        raise InputError("a wavelet needs three samples at least, none missing and not all 0", table.path)
    zero = None
    if Column.TWO_WAY_TIME in table or step is None:
        times = table.values(Column.TWO_WAY_TIME)
        order = np.argsort(times)
        times, values = times[order], values[order]
        step = float(times[-1] - times[0]) / (len(times) - 1)
        if not (step > 1e-7 and np.allclose(np.diff(times), step, rtol=0.02, atol=0)):
            raise InputError("the wavelet's times are not evenly spaced", table.path)
        if times[0] < 0:
            zero = round(-times[0] / step)
            if zero >= len(times) or abs(times[zero]) > 0.02 * step:
                raise InputError("no sample of the wavelet lies at time 0", table.path)
    if zero is None:
        zero = len(values) // 2
        table.notes.warn(
            table.path, f"there are no negative times, so time zero is put at sample {zero + 1}, the middle"
        )
    after = len(values) - 1 - zero
    table.describe(samples=len(values), interval_ms=step / MILLISECOND)
    return Wavelet(np.pad(values, (max(after - zero, 0), max(zero - after, 0))), step, table.path.stem)
