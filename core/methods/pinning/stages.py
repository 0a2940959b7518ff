"""An earlier result to compare with. Only its settings are kept: the result follows from them."""

import dataclasses
from dataclasses import replace
from functools import cache, partial, reduce
from typing import Any

from ...errors import InputError, Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...project.project import Project
from ...quality.difference import Difference, difference_of
from ..catalogue import settings_by_key
from .changes import Change, differences
from .settings import PinSettings

__all__ = ["CHANGES", "Difference", "comparison_of", "pin", "restore", "unpin"]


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


def _changes(inputs: Inputs) -> tuple[Change, ...]:
    present = inputs.read(lambda project: project)
    earlier, changes = _pinned_project(present), []
    for key, kind in sorted(settings_by_key().items()):
        if kind is not PinSettings:
            words = [word.upper() if word in ("pp", "ps") else word for word in key.split("_")]
            title = " ".join(words)
            changes += differences((title[0].upper() + title[1:],), earlier.get(kind), present.get(kind))
    return tuple(changes)


def _compare(layer: Layer[Any], inputs: Inputs) -> tuple[Difference, ...]:
    result, evaluation = inputs.get(layer.stage), inputs.evaluation
    request = evaluation.request
    earlier = evaluation.variant(replace(request, project=_pinned_project(request.project)))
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
    return Stage(f"pinned_{layer.key}", "Working out the pinned result", partial(_compare, layer))


def _publish(changes: tuple[Change, ...]) -> Publication:
    return Publication({"changes_since_pin": [dataclasses.asdict(change) for change in changes]})


CHANGES = Stage("changes", "Listing the changes", _changes, _publish)
