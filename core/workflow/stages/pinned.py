"""An earlier result to compare with. Only its settings are kept: the result follows from them."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, partial, reduce
from typing import Any

import numpy as np

from ...data.units import MILLISECOND, SECOND_PER_KILOMETRE
from ...errors import InputError, Unavailable
from ...quality.difference import Difference, difference_of
from ...wording import count_of
from ..catalogue import settings_by_key
from ..evaluation import Evaluation
from ..graph import EVALUATION, Layer, Publication, Stage
from ..project import Project, Settings

__all__ = [
    "CHANGES",
    "Change",
    "Difference",
    "PinSettings",
    "comparison_of",
    "pin",
    "restore",
    "unpin",
]

_NAMES = {"cauchy_scale": "λ", "nu": "ν", "prewhitening": "pre-whitening η", "prior_weight": "prior η"}
_UNITS = {
    **dict.fromkeys(("window", "shift", "largest_shift", "length"), (MILLISECOND, " ms")),
    "ray_parameters": (SECOND_PER_KILOMETRE, " s/km"),
    "cutoff": (1.0, " Hz"),
    "phase": (np.pi / 180, "°"),
}


@dataclass(frozen=True)
class PinSettings(Settings, key="pinned"):
    """The settings that differed from their defaults when the result was pinned; None with no pin."""

    settings: tuple[Settings, ...] | None = None


@dataclass(frozen=True)
class Change:
    """One difference between the pinned settings and the present ones, in display units."""

    name: str
    pinned: str
    present: str


def pin(project: Project) -> Project:
    """Keep the present settings and edits to compare with, in place of any pinned before."""
    return project.with_settings(PinSettings(unpin(project).settings))


def unpin(project: Project) -> Project:
    return project.with_settings(PinSettings())


def _pinned_project(project: Project) -> Project:
    """The present data with the pinned settings."""
    saved = project.get(PinSettings).settings
    if saved is None:
        raise Unavailable("Nothing is pinned. Press Pin, then change a parameter to see what it does.")
    return reduce(Project.with_settings, saved, Project(project.survey))


def restore(project: Project) -> Project:
    """Go back to the pinned settings, and keep the pin."""
    return _pinned_project(project).with_settings(project.get(PinSettings))


def _text(value: Any, field: str) -> str:
    unit, label = _UNITS.get(field, (1.0, ""))
    if value is None:
        return "automatic"
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, int | float):
        return f"{value / unit:.4g}{label}"
    if isinstance(value, tuple) and value and all(isinstance(item, int | float) for item in value):
        return ", ".join(f"{item / unit:.5g}" for item in value) + label
    if isinstance(value, tuple):
        return count_of(len(value), "entry", "entries") if value else "none"
    return (
        "set" if dataclasses.is_dataclass(value) else str(value.value if isinstance(value, Enum) else value)
    )


def _differences(path: tuple[str, ...], field: str, before: Any, after: Any) -> Iterator[Change]:
    if before == after:
        return
    if dataclasses.is_dataclass(before) and type(before) is type(after):
        for name in (item.name for item in dataclasses.fields(before)):
            word = _NAMES.get(name, name.replace("_", " "))
            yield from _differences((*path, word), name, getattr(before, name), getattr(after, name))
    elif (
        isinstance(before, tuple)
        and isinstance(after, tuple)
        and all(hasattr(e, "well") for e in before + after)
    ):
        old, new = ({each.well: each for each in edits} for edits in (before, after))
        for well, edit in (old | new).items():
            yield from _differences(
                (*path[:-1], well), "", old.get(well) or _blank(edit), new.get(well) or _blank(edit)
            )
    else:
        texts = _text(before, field), _text(after, field)
        yield Change(": ".join(path), texts[0], texts[1] + ", edited" * (texts[0] == texts[1]))


def _blank(edit: Any) -> Any:
    """A well's edits with nothing edited, or None for a kind that has no such state."""
    try:
        return type(edit)(edit.well)
    except (TypeError, InputError):
        return None


def _changes(evaluation: Evaluation) -> tuple[Change, ...]:
    present = evaluation.request.project
    earlier, changes = _pinned_project(present), []
    for key, kind in sorted(settings_by_key().items()):
        if kind is not PinSettings:
            words = [word.upper() if word in ("pp", "ps") else word for word in key.split("_")]
            title = " ".join(words)
            changes += _differences(
                (title[0].upper() + title[1:],), key, earlier.get(kind), present.get(kind)
            )
    return tuple(changes)


def _compare(layer: Layer[Any], result: Any, evaluation: Evaluation) -> tuple[Difference, ...]:
    request = evaluation.request
    earlier = Evaluation(replace(request, project=_pinned_project(request.project)), evaluation.cache)
    try:
        before = layer.sections(earlier.get(layer.stage))
    except (Unavailable, InputError) as reason:
        raise Unavailable(f"The pinned settings give no {layer.title}. {reason}") from None
    if not before:
        raise Unavailable(f"The pinned settings give no {layer.title}.")
    by_name = {section.name: section for section in before}
    return tuple(
        difference_of(by_name.get(section.name) or before[min(index, len(before) - 1)], section)
        for index, section in enumerate(layer.sections(result))
    )


@cache
def comparison_of(layer: Layer[Any]) -> Stage[tuple[Difference, ...]]:
    """The stage that sets each section of a layer against its pinned counterpart."""
    inputs = (layer.stage, EVALUATION)
    return Stage(f"pinned_{layer.key}", "Working out the pinned result", partial(_compare, layer), inputs)


def _publish(changes: tuple[Change, ...]) -> Publication:
    return Publication({"changes_since_pin": [dataclasses.asdict(change) for change in changes]})


CHANGES = Stage("changes", "Listing the changes", _changes, (EVALUATION,), _publish)
