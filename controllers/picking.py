"""Picking, tracking and tidying the chosen horizon. Positions are indices on the line, times seconds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, Slot

from ..core.data import Domain, Fault, Floats, Horizon, Scale, Section
from ..core.horizons import picking
from ..core.horizons.attributes import on_whole_line
from ..core.horizons.flattening import Flattening
from ..core.horizons.tracking import TrackingLimits, loose_ends, track
from ..core.methods.faults.converted import PS_FAULTS
from ..core.methods.horizons.settings import PickSettings
from ..core.methods.profiles.stages import PP_STACK, PS_STACK
from ..core.project.project import Project
from .fault_set import FaultSet
from .horizon_set import HorizonSet

_STACKS = {Domain.PP_TIME: PP_STACK, Domain.PS_TIME: PS_STACK}


@dataclass
class _Stroke:
    """A drag: `horizon` holds all that it has done so far, up to `last`."""

    guide: Section
    start: Horizon
    horizon: Horizon
    last: tuple[int, float]
    erasing: bool


class Picking(QObject):
    """Each tool takes the section on show. One that does not swing about zero is picked by its stack.

    Tracking and interpolation stop at `faults`, whether picked or found.
    """

    def __init__(self, horizons: HorizonSet) -> None:
        super().__init__(horizons)
        self.horizons, self.workbench = horizons, horizons.workbench
        self.faults = FaultSet(self.workbench)
        self._ps_faults: tuple[Fault, ...] = ()
        self._stroke: _Stroke | None = None
        self._stacks: dict[Domain, Section | None] = {}
        self.workbench.live.updated.connect(self._take_stacks)
        self.workbench.document.opened.connect(self._forget)

    @property
    def drawing(self) -> bool:
        return self._stroke is not None

    def prepare_for(self, domain: Domain | None) -> None:
        """Keep this domain's stack at hand; with None, no stack."""
        wanted = {Domain.PP_TIME: (PP_STACK,), Domain.PS_TIME: (PS_STACK, PS_FAULTS)}
        self.workbench.live.watch(self, wanted.get(domain, ()) if domain else (), urgency=-1)

    def begin_stroke(self, section: Section, position: int, time: float, erasing: bool = False) -> None:
        if (target := self._target(section)) is not None:
            guide, horizon = target
            self._stroke = _Stroke(guide, horizon, horizon, (position, time), erasing)
            self.continue_stroke(position, time)

    def continue_stroke(self, position: int, time: float) -> None:
        stroke = self._stroke
        if stroke is None:
            return
        if stroke.erasing:
            first, last = sorted((stroke.last[0], position))
            stroke.horizon = picking.erase(stroke.horizon, slice(first, last + 1))
        else:
            path = [stroke.last, (position, time)]
            stroke.horizon = picking.pick(stroke.guide, stroke.horizon, path, self._settings.event)
        stroke.last, after = (position, time), stroke.horizon

        def edit(project: Project) -> Project:
            before = self.horizons.find(after.name, after.domain) or stroke.start
            return self.horizons.with_picks(project, before, after)

        self.workbench.drag(edit, "Erase picks" if stroke.erasing else "Pick")

    def end_stroke(self) -> None:
        stroke, self._stroke = self._stroke, None
        self.workbench.finish_drag()
        if stroke is None:
            return
        self.horizons.choose(stroke.start.name)
        self.horizons.changed.emit()
        if not stroke.erasing and np.array_equal(stroke.start.times, stroke.horizon.times, equal_nan=True):
            self.workbench.noted.emit(f"No new {self._settings.event.value} to pick here")

    def track(self, section: Section, seed: tuple[int, float] | None = None) -> None:
        """From a seed, or with none from every pick that lies next to a gap."""
        if (target := self._target(section)) is None:
            return
        (guide, before), settings, line = target, self._settings, self.horizons.line
        seeds: Sequence[tuple[int, float]] = loose_ends(before) if seed is None else [seed]
        limits = TrackingLimits(settings.similarity, settings.amplitude)
        faults = self._faults_for(section)

        def keep(after: Horizon) -> None:
            if self.horizons.line is line:
                self._keep(before, after, "Track")
                self.workbench.noted.emit(self._tracking_note(before, after))

        self.workbench.tasks.start(
            "Tracking", lambda: track(guide, before, seeds, settings.event, limits, faults), keep
        )

    def interpolate(self, section: Section, positions: slice) -> None:
        faults = self._faults_for(section)
        self._tidy(section, lambda _, old: picking.interpolate(old, positions, faults), "Interpolate picks")
        if horizon := self.horizons.find(self.horizons.chosen, section.axis.domain):
            left = np.isfinite(picking.interpolate(horizon, positions).times) & np.isnan(horizon.times)
            if left.any():
                self.workbench.noted.emit(
                    "A gap with a fault in it stays open: track or pick up to the fault"
                )

    def smooth(self, section: Section, positions: slice) -> None:
        width, faults = self._settings.smoothing, self._faults_for(section)
        self._tidy(section, lambda _, old: picking.smooth(old, width, positions, faults), "Smooth picks")

    def snap(self, section: Section, positions: slice) -> None:
        event = self._settings.event
        self._tidy(section, lambda guide, old: picking.snap_picks(guide, old, event, positions), "Snap picks")

    def flattening(self, name: str, domain: Domain, still: int) -> Floats | None:
        """Shifts that flatten a horizon and leave position `still` in place; None if it has no picks."""
        horizon = self.horizons.find(name, domain)
        if horizon is None or not np.isfinite(horizon.times).any():
            return None
        shifts = Flattening.on(horizon).shifts
        return shifts - shifts[min(max(still, 0), len(shifts) - 1)]

    @property
    def _settings(self) -> PickSettings:
        return self.workbench.project.get(PickSettings)

    def _faults_for(self, section: Section) -> tuple[Fault, ...]:
        in_pp = section.axis.domain is Domain.PP_TIME
        return (*self.faults.placed, *self.faults.found) if in_pp else self._ps_faults

    def _target(self, section: Section) -> tuple[Section, Horizon] | None:
        """The section to snap to, and the chosen horizon in its domain, which may not exist yet."""
        domain, line = section.axis.domain, self.horizons.line
        if domain not in _STACKS or not len(line):
            self.workbench.noted.emit("Horizons are picked on sections in PP or PS time")
            return None
        if section.quantity.scale is not Scale.DIVERGING:
            section = self._stacks.get(domain) or section
        name = self.horizons.chosen or self.horizons.unused_name()
        horizon = self.horizons.find(name, domain) or Horizon(name, domain, np.full(len(line), np.nan))
        return on_whole_line(section, line), horizon

    def _tidy(self, section: Section, tool: Callable[[Section, Horizon], Horizon], label: str) -> None:
        if (target := self._target(section)) is not None:
            self._keep(target[1], tool(*target), label)

    def _keep(self, before: Horizon, after: Horizon, label: str) -> None:
        self.workbench.edit(lambda project: self.horizons.with_picks(project, before, after), label)

    def _tracking_note(self, before: Horizon, after: Horizon) -> str:
        line, new = self.horizons.line, np.flatnonzero(np.isnan(before.times) & np.isfinite(after.times))
        if not new.size:
            return "Nothing new was tracked. Tracking stops at picks: erase a stretch to track it again"
        first, last = line.numbers[new[[0, -1]]]
        return f"Tracked {after.name} from {line.label} {first} to {last}: {new.size} of {len(line)} traces"

    @Slot()
    def _take_stacks(self) -> None:
        results = self.workbench.live.results
        self._stacks |= {domain: results.value(s) for domain, s in _STACKS.items() if results.settled(s)}
        if results.settled(PS_FAULTS):
            self._ps_faults = results.value(PS_FAULTS) or ()

    @Slot()
    def _forget(self) -> None:
        self._stroke, self._stacks, self._ps_faults = None, {}, ()
