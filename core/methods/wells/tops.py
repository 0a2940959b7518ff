"""The interpreter's edits of the wells' tops. No tie or inversion depends on them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ...data import TimedWell, Top, Well
from ...graph.stage import Stage
from ...project.project import Settings


@dataclass(frozen=True)
class TopEdits:
    """`tops` take the place of all that the well's file has under `names`; its other tops are as read."""

    well: str = ""
    names: tuple[str, ...] = ()
    tops: tuple[Top, ...] = ()


@dataclass(frozen=True)
class TopSettings(Settings, key="tops"):
    edits: tuple[TopEdits, ...] = ()

    def is_edited(self, well: str) -> bool:
        return any(edit.well == well for edit in self.edits)

    def of(self, well: Well) -> tuple[Top, ...]:
        """In order of measured depth."""
        edit = next((edit for edit in self.edits if edit.well == well.name), None)
        if edit is None:
            return well.tops
        return _in_order([*(top for top in well.tops if top.name not in edit.names), *edit.tops])

    def applied_to(self, well: TimedWell) -> TimedWell:
        edited = self.is_edited(well.name)
        return replace(well, source=replace(well.source, tops=self.of(well.source))) if edited else well

    def replacing(self, well: Well, old: Top | None, new: Top | None) -> "TopSettings":
        """With no `old`, an addition; with no `new`, a deletion. `well` has its tops as they were read."""
        tops = {*self.of(well), new} - {None, old if old != new else None}
        names = sorted({top.name for top in tops ^ set(well.tops) if top})
        edit = TopEdits(well.name, tuple(names), _in_order(top for top in tops if top and top.name in names))
        edits = [*self.restored(well.name).edits, *([edit] if names else [])]
        return TopSettings(tuple(sorted(edits, key=lambda edit: edit.well)))

    def restored(self, well: str) -> "TopSettings":
        return TopSettings(tuple(edit for edit in self.edits if edit.well != well))


def _in_order(tops: Iterable[Top]) -> tuple[Top, ...]:
    return tuple(sorted(tops, key=lambda top: (top.measured_depth, top.name)))


TOP_EDITS = Stage("top_edits", "Placing the tops", lambda inputs: inputs.settings(TopSettings))
"""For what draws tops on wells that are not `PLACED_WELLS`."""
