"""The settings of an earlier result, kept to compare with."""

from dataclasses import dataclass

from ...project.project import Settings


@dataclass(frozen=True)
class PinSettings(Settings, key="pinned"):
    """The settings that differed from their defaults when the result was pinned; None with no pin."""

    settings: tuple[Settings, ...] | None = None
