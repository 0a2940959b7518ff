"""Wavelets as a table of time and amplitudes."""

import re
from pathlib import Path

import numpy as np

from ...data import Wavelet
from ...data.arrays import Floats
from ...data.survey import Column, TableOptions
from ...data.units import MILLISECOND
from ...errors import InputError
from ...notices import minor
from ..aliases import plain_heading
from ..notes import Notes
from .columns import TableKind
from .table import Table

_MOST_SAMPLES = 4001
_STACKS = ("near", "mid", "far", "ultra")


def read_wavelet(
    path: Path | str,
    options: TableOptions | None = None,
    notes: Notes | None = None,
    step: float | None = None,
) -> Wavelet:
    """Padded with zeros so that time zero is the middle sample.

    `step` (s) serves a file of amplitudes alone. That, or one without negative times, is centred on its
    middle sample, with a warning.
    Of several side by side, `options.select` names one; else the first is taken, with a warning.
    """
    notes = notes or Notes()
    first, *others = read_wavelets(path, options, notes, step)
    if others:
        notes.warn(Path(path), f"of {len(others) + 1} wavelets, {first.name} is read (or set select)")
    return first


def read_wavelets(
    path: Path | str,
    options: TableOptions | None = None,
    notes: Notes | None = None,
    step: float | None = None,
) -> tuple[Wavelet, ...]:
    """One for each column of amplitudes, from near to far where the headings say which is which."""
    table = Table(path, TableKind.WAVELET, options, notes)
    columns = _amplitudes(table)
    values = np.array(list(columns.values()))
    count = values.shape[1]
    if not 3 <= count <= _MOST_SAMPLES or not np.isfinite(values).all() or not values.any(axis=1).all():
        raise InputError(
            f"a wavelet needs 3 to {_MOST_SAMPLES} samples, none missing and not all 0", table.path
        )
    zero = None
    if Column.TWO_WAY_TIME in table or step is None:
        times = table.values(Column.TWO_WAY_TIME)
        order = np.argsort(times)
        times, values = times[order], values[:, order]
        step = float(times[-1] - times[0]) / (int(count) - 1)
        if not (step > 1e-7 and np.allclose(np.diff(times), step, rtol=0.02, atol=0)):
            raise InputError("the wavelet's times are not evenly spaced", table.path)
        if times[0] < 0 or table.grid.holds == TableKind.WAVELET.value:
            zero = float(-times[0] / step)
            if not -0.02 < zero < count - 0.98:
                raise InputError("the wavelet's times do not reach time 0", table.path)
    if zero is None:
        zero = count // 2
        table.notes.warn(
            table.path, f"there are no negative times, so time zero is put at sample {zero + 1}, the middle"
        )
    if abs(zero - round(zero)) > 0.02:
        table.notes.warn(
            table.path, minor("time zero lies between two samples, so the wavelet is interpolated")
        )
    start = round(-zero * step / MILLISECOND, 6)
    table.describe(samples=count, interval_ms=step / MILLISECOND, start_ms=start, wavelets=list(columns))
    return tuple(Wavelet(_centred(row, zero), step, name) for name, row in zip(columns, values, strict=True))


def _amplitudes(table: Table) -> dict[str, Floats]:
    """By name. A column headed as amplitude stands alone; any other, with those that have no role."""
    grid, first = table.grid, table.values(Column.AMPLITUDE)
    own = table.roles.index(Column.AMPLITUDE)
    if table.roles.count(Column.AMPLITUDE) > 1:
        raise InputError("several columns are headed as amplitude; set columns to choose one", table.path)
    named = {grid.headings[own] or f"column {own + 1}": first}
    if not table.options.columns and grid.heading(own).role is not Column.AMPLITUDE:
        for column in range(own + 1, len(grid.columns)):
            if (
                grid.heading(column).role is Column.SKIP
                and grid.is_numeric(column)
                and any(grid.columns[column])
            ):
                named[grid.headings[column] or f"column {column + 1}"] = grid.numbers(column)
    if len(named) == 1:
        return {table.path.stem: first}
    if (wanted := table.options.select) is not None:
        if wanted not in named:
            raise InputError(f"{wanted!r} is not one of the wavelets {', '.join(named)[:400]}", table.path)
        return {wanted: named[wanted]}
    ranks = {name: _angle_rank(name) for name in named}
    known = {name: rank for name, rank in ranks.items() if rank is not None}
    return {name: named[name] for name in sorted(known, key=known.__getitem__)} if known == ranks else named


def _angle_rank(name: str) -> float | None:
    if stacks := [rank for rank, word in enumerate(_STACKS) if word in plain_heading(name)]:
        return stacks[-1]
    angle = re.search(r"[0-9]{1,2}(\.[0-9]+)?", name)
    return float(angle[0]) if angle else None


def _centred(values: Floats, zero: float) -> Floats:
    """`zero` is the place of time zero among the samples. Between two, sinc interpolation reaches it."""
    after = len(values) - 1 - zero
    if abs(zero - round(zero)) <= 0.02:
        return np.pad(values, (max(round(after - zero), 0), max(round(zero - after), 0)))
    half = int(np.ceil(max(zero, after)))
    return np.array(
        [np.sinc(place + zero - np.arange(len(values))) @ values for place in range(-half, half + 1)]
    )
