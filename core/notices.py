"""How much a warning matters, and what it is about.

A warning is a sentence. A plain `str` asks for a check; `serious` and `minor` mark the two other severities.
"""

from collections.abc import Iterable
from enum import Enum


class Severity(Enum):
    """From the gravest. A serious warning changes a decision, and a note only records what was done."""

    SERIOUS = "serious"
    CHECK = "check"
    NOTE = "note"


class Topic(Enum):
    """The kind of a warning: its title, and the workspace and group of parameters in which it is mended."""

    FILES = "Files", "", ""
    LOGS = "Logs", "Tie", "Log edits"
    HORIZONS = "Horizons", "Pick", "Horizons"
    GATHERS = "Gathers", "Condition", "Moveout"
    PROFILES = "Ray parameters", "Invert", "Window and ray parameters"
    TIES = "Well ties", "Tie", "Tie"
    REGISTRATION = "Registration", "Register", "Warp"
    CORRECTIONS = "Corrections", "Invert", "Corrections"
    INVERSION = "Inversion", "QC", "Inversion"
    FACIES = "Facies", "Classify", "Classification"
    SCENARIOS = "Scenarios", "Classify", "Scenarios"
    STACKS = "Weighted stacks", "Stacks", "Weighted stacks"
    TARGET = "Net pay", "Reservoir", "Target"
    BODIES = "Stochastic facies", "Reservoir", "Stochastic facies"
    OTHER = "Other", "", ""

    def __init__(self, title: str, workspace: str, group: str) -> None:
        self.title, self.workspace, self.group = title, workspace, group


class Notice(str):
    """A warning that knows its severity and topic, and is still the text that scripts read."""

    severity = Severity.CHECK
    topic = Topic.OTHER


def notice(text: str, severity: Severity | None = None, topic: Topic = Topic.OTHER) -> Notice:
    """A topic that the text already has stands, and so does its severity unless one is given."""
    made, given = Notice(text), text if isinstance(text, Notice) else Notice()
    made.severity = severity or given.severity
    made.topic = topic if given.topic is Topic.OTHER else given.topic
    return made


def serious(text: str) -> Notice:
    return notice(text, Severity.SERIOUS)


def minor(text: str) -> Notice:
    return notice(text, Severity.NOTE)


def placed(place: str, text: str) -> Notice:
    """The text after the name of its file or well. An f-string would lose the severity."""
    known = notice(text)
    return notice(f"{place}: {text}", known.severity, known.topic)


def ranked(warnings: Iterable[str]) -> tuple[Notice, ...]:
    """Each once, the gravest first, and within a severity in the order that data flows."""
    severities, topics = list(Severity), list(Topic)
    notices = map(notice, dict.fromkeys(warnings))
    return tuple(
        sorted(notices, key=lambda each: (severities.index(each.severity), topics.index(each.topic)))
    )


def split_notes(warnings: Iterable[str]) -> tuple[list[Notice], list[Notice]]:
    """Ranked: those to be read, and the notes that fold away."""
    notices = ranked(warnings)
    notes = [each for each in notices if each.severity is Severity.NOTE]
    return list(notices[: len(notices) - len(notes)]), notes
