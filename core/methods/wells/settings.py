"""The interpreter's edits of the logs."""

from dataclasses import dataclass, replace
from typing import Any

from ...parameters import DockGroup, rows
from ...project.project import Settings
from ...wells.editing import LogEdits

LOG_EDITS_GROUP = DockGroup("Log edits", ("Tie",), 40, folded=True)


@dataclass(frozen=True)
class LogSettings(Settings, key="logs", group=LOG_EDITS_GROUP):
    """The log edits of the wells that have any."""

    edits: tuple[LogEdits, ...] = rows("wells.log_edits")

    def of(self, well: str) -> LogEdits:
        return next((edit for edit in self.edits if edit.well == well), LogEdits(well))

    def edited(self, well: str, **fields: Any) -> "LogSettings":
        """For example `settings.edited("W1", despike=True)`."""
        edits = [*(edit for edit in self.edits if edit.well != well), replace(self.of(well), **fields)]
        kept = (edit for edit in edits if edit != LogEdits(edit.well))
        return LogSettings(tuple(sorted(kept, key=lambda edit: edit.well)))
