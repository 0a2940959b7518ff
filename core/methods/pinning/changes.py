"""The differences between two sets of settings, in words and display units."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import Any

from ...parameters import Declared, Field, Unit, fields_of
from ...project.settings_tables import name_field, written
from ...wording import count_of

_LONGEST_LIST = 12


@dataclass(frozen=True)
class Change:
    """One difference between the pinned settings and the present ones, in display units."""

    name: str
    pinned: str
    present: str


def _text(value: Any, field: Field | None, unit: Unit) -> str:
    """`field` is None for what is drawn or computed, and so not declared."""
    for label, option in ((field and field.options) or {}).items():
        if option == value:
            return label
    if value is None:
        return "automatic" if field is None or field.parameter.unset == "auto" else field.parameter.unset
    if isinstance(value, bool):
        return "on" if value else "off"
    shown = value if field is None else written(field, value, unit)
    if isinstance(shown, float):
        return unit.after(f"{shown:.4g}")
    if not isinstance(value, tuple):
        return (
            "set"
            if dataclasses.is_dataclass(value)
            else str(value.value if isinstance(value, Enum) else value)
        )
    if 0 < len(value) <= _LONGEST_LIST:
        if isinstance(shown, dict):
            return ", ".join(f"{name} {unit.after(_short(item))}" for name, item in shown.items())
        if all(isinstance(item, int | float) for item in shown):
            return unit.after(", ".join(map(_short, shown)))
    return count_of(len(value), "entry", "entries") if value else "none"


def _short(item: Any) -> str:
    return f"{item:.5g}" if isinstance(item, float) else str(item)


def differences(path: tuple[str, ...], before: Any, after: Any) -> Iterator[Change]:
    """Between two settings of one kind, or two of their parts. `path` is what they are called."""
    declared = fields_of(type(before))
    for name in (item.name for item in dataclasses.fields(before)):
        old, new, field = getattr(before, name), getattr(after, name), declared.get(name)
        title = name.replace("_", " ") if field is None else field.title
        here = (*path, title) if title else path
        if old == new:
            continue
        if isinstance(old, Declared) and type(old) is type(new):
            yield from differences(here, old, new)
        elif field and field.is_nested:
            yield from _row_differences(path, field, old, new)
        else:
            was = _text(old, field, field.unit_in(before) if field else Unit.NONE)
            now = _text(new, field, field.unit_in(after) if field else Unit.NONE)
            yield Change(": ".join(here), was, now + ", edited" * (was == now))


def _row_differences(path: tuple[str, ...], field: Field, before: Any, after: Any) -> Iterator[Change]:
    naming = name_field(field.type)
    old, new = ({getattr(row, naming): row for row in rows} for rows in (before, after))
    for name in old | new:
        here = (*path, name if isinstance(name, str) else f"{naming} {name}")
        if field.parameter.keep_blank and (name in old) != (name in new):
            yield Change(
                ": ".join(here), *("its own" if name in rows else "as the rest" for rows in (old, new))
            )
        yield from differences(here, old.get(name, field.type(name)), new.get(name, field.type(name)))
