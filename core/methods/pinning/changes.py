"""The differences between two sets of settings, in words and display units."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np

from ...data.units import MILLISECOND, SECOND_PER_KILOMETRE
from ...errors import InputError
from ...wording import count_of

_NAMES = {"cauchy_scale": "λ", "nu": "ν", "prewhitening": "pre-whitening η", "prior_weight": "prior η"}
_UNITS = {
    **dict.fromkeys(("window", "shift", "largest_shift", "length"), (MILLISECOND, " ms")),
    "ray_parameters": (SECOND_PER_KILOMETRE, " s/km"),
    "cutoff": (1.0, " Hz"),
    "phase": (np.pi / 180, "°"),
}


@dataclass(frozen=True)
class Change:
    """One difference between the pinned settings and the present ones, in display units."""

    name: str
    pinned: str
    present: str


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
