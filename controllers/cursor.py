"""The selected trace and time, the pointer, and the time range, shared by all panels."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from ..core.data import Domain


@dataclass(frozen=True)
class Pointer:
    """What lies under the mouse. `time` is in `domain`; `value` is text with its unit."""

    time: float | None = None
    domain: Domain = Domain.PP_TIME
    position: int | None = None
    value: str = ""


class Cursor(QObject):
    """Signals fire only on a real change. Positions are indices on the line, and times are seconds.

    `choices` holds what the panels agree to show, by subject: the name of a "well" or of a "profile".
    """

    position_changed = Signal()
    time_changed = Signal()
    pointer_changed = Signal()
    range_changed = Signal(Domain)
    ranges_replaced = Signal()
    choice_changed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.position = 0
        self.pointer = Pointer()
        self.choices: dict[str, str] = {}
        self.visible_positions: tuple[int, int] | None = None
        self._times: dict[Domain, float] = {}
        self._ranges: dict[Domain, tuple[float, float]] = {}
        self._chosen_ranges: set[Domain] = set()
        self._owner = ""
        self._set_aside: dict[str, tuple[dict[Domain, tuple[float, float]], set[Domain]]] = {}

    def reset(self) -> None:
        self._chosen_ranges.clear()
        self._set_aside = {"": ({}, set())} if self._owner else {}
        self.choices.clear()
        self._times.clear()
        self._ranges.clear()
        self.visible_positions = None
        self.point_at(Pointer())
        self.time_changed.emit()
        self.select_position(0)

    def time(self, domain: Domain) -> float | None:
        return self._times.get(domain)

    def time_range(self, domain: Domain) -> tuple[float, float] | None:
        return self._ranges.get(domain)

    def select_position(self, position: int) -> None:
        if position != self.position:
            self.position = position
            self.position_changed.emit()

    def select_time(self, time: float, domain: Domain) -> None:
        if time != self._times.get(domain):
            self._times[domain] = time
            self.time_changed.emit()

    def point_at(self, pointer: Pointer) -> None:
        if pointer != self.pointer:
            self.pointer = pointer
            self.pointer_changed.emit()

    def show_range(self, first: float, last: float, domain: Domain) -> None:
        self._chosen_ranges.add(domain)
        self._set_range(first, last, domain)

    def suggest_range(self, first: float, last: float, domain: Domain) -> None:
        """Taken unless a range has been chosen with `show_range`."""
        if domain not in self._chosen_ranges:
            self._set_range(first, last, domain)
        for ranges, chosen in self._set_aside.values():
            if domain not in chosen:
                ranges[domain] = (first, last)

    def use_ranges_of(self, owner: str) -> None:
        """Set the ranges aside and take another's, which start as a copy of the common ones, those of ""."""
        if owner != self._owner:
            self._set_aside[self._owner], self._owner = (self._ranges, self._chosen_ranges), owner
            ranges, chosen = self._set_aside.pop(owner, None) or self._set_aside[""]
            self._ranges, self._chosen_ranges = dict(ranges), set(chosen)
            self.ranges_replaced.emit()

    def bring_into_range(self, first: float, last: float, domain: Domain) -> None:
        """Show these times if none of them is on show."""
        shown = self._ranges.get(domain)
        if shown is None or shown[1] <= first or shown[0] >= last:
            self._set_range(first, last, domain)

    def _set_range(self, first: float, last: float, domain: Domain) -> None:
        if (first, last) != self._ranges.get(domain):
            self._ranges[domain] = (first, last)
            self.range_changed.emit(domain)

    def choose(self, subject: str, name: str) -> None:
        if name != self.choices.get(subject):
            self.choices[subject] = name
            self.choice_changed.emit(subject)
