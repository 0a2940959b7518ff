"""Editing the inversion window or the zone: by its horizons, its two numbers, or a drag."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal, Slot

from ..core.data import Domain
from ..core.methods.profiles.settings import ProfileSettings
from ..core.methods.profiles.stages import WINDOW
from ..core.methods.zones.settings import Interval, ZoneSettings
from .horizon_set import HorizonSet

_ROUNDING = 3
"""Digits of a second that are kept of a time that was not typed."""
_UNKNOWN_WINDOW = (0.0, 1.0)


class IntervalEditor(QObject):
    """An `end` is 0 for the top and 1 for the base. `window` is the last that was worked out."""

    changed = Signal()

    def __init__(
        self, horizons: HorizonSet, kind: type[ProfileSettings | ZoneSettings], subject: str
    ) -> None:
        super().__init__(horizons)
        self.horizons, self.workbench, self.kind, self.subject = horizons, horizons.workbench, kind, subject
        self.window = _UNKNOWN_WINDOW
        self.workbench.document.opened.connect(self._forget)
        self.workbench.live.updated.connect(self._take_window)
        self.workbench.document.changed.connect(self.changed)
        horizons.changed.connect(self.changed)

    @property
    def interval(self) -> Interval:
        return self.workbench.project.get(self.kind).interval

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.horizons.horizons if each.domain is Domain.PP_TIME]

    def set(self, interval: Interval) -> None:
        self.workbench.edit(
            lambda project: project.with_settings(project.get(self.kind).with_interval(interval)),
            f"Change the {self.subject}",
        )
        self.changed.emit()

    def with_end(self, interval: Interval, end: int, name: str | None, time: float) -> Interval:
        names, times = list(interval.horizons), list(interval.numbers(self.window))
        names[end], times[end] = name, time
        return replace(interval, horizons=(names[0], names[1]), times=(times[0], times[1]))

    def type_end(self, end: int, time: float) -> None:
        """One typed beyond the other end pushes that along, so that either can be typed first."""
        interval = self.interval
        top, base = interval.numbers(self.window)
        if interval.horizons[0] == interval.horizons[1] and (time <= top if end else time >= base):
            pushed = round(time - (base - top) if end else time + (base - top), _ROUNDING)
            interval = self.with_end(interval, 1 - end, interval.horizons[0], pushed)
        self.set(self.with_end(interval, end, interval.horizons[end], time))

    def hang(self, end: int, name: str | None) -> None:
        """From a horizon, with no offset; or at the time where the end lies on average."""
        interval = self.interval
        if name == interval.horizons[end]:
            return
        time = 0.0
        if name is None:
            own = self.times_of(interval.horizons[end]) + interval.numbers(self.window)[end]
            time = round(float(np.nanmean(own)), _ROUNDING) if np.isfinite(own).any() else self.window[end]
        elif name == interval.horizons[1 - end]:
            time = interval.numbers(self.window)[1 - end] + (0.05 if end else -0.05)
        self.set(self.with_end(interval, end, name, time))

    def moved(self, interval: Interval, end: int, position: int, time: float, reach: float) -> Interval:
        """With an end at this time. Within `reach` of a horizon it hangs from that; else from what it did."""
        other = interval.horizons[1 - end]
        misses = {name: abs(self.times_of(name)[position] - time) for name in self.names if name != other}
        if near := [name for name, miss in misses.items() if miss <= reach]:
            return self.with_end(interval, end, min(near, key=misses.__getitem__), 0.0)
        name = interval.horizons[end]
        name = name if np.isfinite(self.times_of(name)[position]) else None
        return self.with_end(
            interval, end, name, round(time - float(self.times_of(name)[position]), _ROUNDING)
        )

    def limits(self, interval: Interval) -> np.ndarray:
        """(2, position)."""
        hung = np.array([self.times_of(name) for name in interval.horizons])
        return hung + np.array(interval.numbers(self.window))[:, None]

    def times_of(self, name: str | None) -> np.ndarray:
        """Zeros for no horizon, and NaN for one that is gone."""
        horizon = self.horizons.find(name or "", Domain.PP_TIME)
        return horizon.times if horizon else np.full(len(self.horizons.line), np.nan if name else 0.0)

    @Slot()
    def _forget(self) -> None:
        self.window = _UNKNOWN_WINDOW
        self.changed.emit()

    @Slot()
    def _take_window(self) -> None:
        window = self.workbench.live.results.value(WINDOW)
        if window is not None and window != self.window:
            self.window = window
            self.changed.emit()
