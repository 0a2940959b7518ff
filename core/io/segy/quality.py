"""Which samples are data, and a count of those that are not."""

from dataclasses import dataclass

import numpy as np

from ...data.arrays import Flags, Floats, Integers
from ...wording import count_of
from ..notes import Notes
from .file import SegyFile
from .samples import IBM, unnormalised_share


@dataclass(frozen=True)
class Census:
    """Counts over the `traces` that were examined. `rms` is over their finite samples, zeros included."""

    traces: int
    dead_traces: int
    muted_samples: int
    invalid_samples: int
    rms: float


def live_samples(file: SegyFile, traces: Integers, values: Floats) -> Flags:
    """False for dead traces, NaN and infinity, and the zeros above and below a trace's data (its mutes)."""
    finite = np.isfinite(values)
    signal = finite & (values != 0)
    alive = signal.any(axis=1) & ~file.dead[traces]
    first, end = signal.argmax(axis=1), values.shape[1] - signal[:, ::-1].argmax(axis=1)
    samples = np.arange(values.shape[1])
    return finite & (samples >= first[:, None]) & (samples < np.where(alive, end, 0)[:, None])


def take_census(file: SegyFile, traces: Integers, budget: int, notes: Notes) -> Census:
    """Examine the traces, or evenly spread ones if all would take more than `budget` bytes."""
    count = min(len(traces), max(budget // file.layout.trace_size, 1))
    examined = np.sort(traces)[np.linspace(0, len(traces) - 1, count).round().astype(int)]
    dead = muted = invalid = 0
    energy = 0.0
    for chunk in file.chunks(examined):
        values = file.amplitudes(chunk)
        finite, live = np.isfinite(values), live_samples(file, chunk, values)
        alive = live.any(axis=1)
        dead += int(np.count_nonzero(~alive))
        muted += int(np.count_nonzero((finite & ~live)[alive]))
        invalid += int(np.count_nonzero(~finite))
        energy += float(np.square(values[finite], dtype=float).sum())
    among = count_of(count, "trace") if count == len(traces) else f"the {count:,} traces examined"
    if dead:
        verb = "is" if dead == 1 else "are"
        notes.warn(file.path, f"{dead:,} of {among} {verb} dead or auxiliary, and {verb} masked")
    if invalid:
        samples = count_of(invalid, f"sample of {among} is", f"samples of {among} are")
        notes.warn(file.path, f"{samples} null, NaN or infinite, and masked")
    if file.layout.sample_format == IBM and file.options.sample_format is None:
        share = unnormalised_share(file.sample_bytes(examined[:: max(count // 16, 1)]), file.layout.order)
        if share > 0.02:
            advice = "if the traces look wrong they may be IEEE: set sample_format = 5"
            notes.warn(file.path, f"{share:.0%} of the IBM floats are not normalised; {advice}")
    rms = (energy / max(count * file.layout.samples - invalid, 1)) ** 0.5
    return Census(count, dead, muted, invalid, rms)
