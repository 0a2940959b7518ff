"""The interpreter's edits of the logs."""

from dataclasses import dataclass, replace
from typing import Any

from ...project.project import Settings
from ...wells.editing import LogEdits


@dataclass(frozen=True)
class LogSettings(Settings, key="logs"):
    """The log edits of the wells that have any."""

    edits: tuple[LogEdits, ...] = ()

    def of(self, well: str) -> LogEdits:
        return next((edit for edit in self.edits if edit.well == well), LogEdits(well))

    def edited(self, well: str, **fields: Any) -> "LogSettings":
        """For example `settings.edited("W1", despike=True)`."""
        edits = [*(edit for edit in self.edits if edit.well != well), replace(self.of(well), **fields)]
        kept = (edit for edit in edits if edit != LogEdits(edit.well))
        return LogSettings(tuple(sorted(kept, key=lambda edit: edit.well)))
