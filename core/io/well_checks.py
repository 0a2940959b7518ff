"""A well's files held against each other and the seismic. What does not fit is named, with its key."""

import numpy as np

from ..data import SeismicLine, TimedWell
from ..data.units import MILLISECOND
from ..notices import serious

_LEAST_OVERLAP = 80 * MILLISECOND
"""A tie needs this much."""
_SHORTEST_RECORD = 100 * MILLISECOND


def outside_record(well: TimedWell, line: SeismicLine) -> str | None:
    """A warning, if the logs' times all but miss the seismic's."""
    axis, (top, base) = line.axis, well.pp_time[[0, -1]]
    if min(base, axis.end) - max(top, axis.start) >= min(_LEAST_OVERLAP, (base - top) / 2):
        return None
    logs, record = (
        " to ".join(f"{round(time / MILLISECOND, 1):g}" for time in np.array(span))
        for span in ((top, base), (axis.start, axis.end))
    )
    key = "interval_ms" if axis.end - axis.start < _SHORTEST_RECORD else "start_ms"
    return serious(
        f"Well {well.name} is logged from {logs} ms, but {line.name} runs from {record} ms, every "
        f"{axis.step / MILLISECOND:g} ms. If the seismic's header is wrong, set its {key}; else check the "
        "well's times, their time_unit and its datum."
    )
