"""The settings that a survey file gives, read as their declarations say."""

from dataclasses import replace
from enum import Enum
from functools import reduce
from typing import Any

from ..errors import InputError
from ..io.toml_entries import Entries
from ..parameters import Field, Unit, fields_of
from ..project.project import Project
from ..project.settings_tables import WELLS, is_by_well, keys_of, name_field, path_of, word_for
from .settings_keys import Keys, declared_settings, settings_keys


def with_settings(project: Project, top: Entries) -> Project:
    """The caller refuses unknown keys at the top of the file and of a well, where it has keys of its own."""
    _check_inner_keys(top, settings_keys())
    for kind in declared_settings():
        path = kind.survey_table
        present = bool(path) and path[-1] in _table(top, path[:-1]).values
        project = project.with_settings(_filled(kind(), _table(top, path), top, present))
    return project


def _table(entries: Entries, path: list[str]) -> Entries:
    return reduce(Entries.table, path, entries)


def _check_inner_keys(entries: Entries, keys: Keys) -> None:
    for name, inner in keys.items():
        if isinstance(inner, Keys):
            for table in entries.tables(name) if inner.repeated else [entries.table(name)]:
                if name != WELLS:
                    table.allow(inner)
                _check_inner_keys(table, inner)


def _filled(blank: Any, entries: Entries, top: Entries, present: bool = False) -> Any:
    """All fields change at once, since one may be valid only with another."""
    changes: dict[str, Any] = {}
    keys: dict[str, str] = {}
    for field in fields_of(type(blank)).values():
        if field.is_nested:
            changes[field.name] = _nested(field, entries, top)
            continue
        if field.parameter.implied:
            changes[field.name] = present
        for key, unit in keys_of(field).items():
            if key in entries.values:
                changes[field.name], keys[field.name] = _value(field, entries, key, unit), key
                if field.parameter.unit_if:
                    switch, other = field.parameter.unit_if
                    if changes.setdefault(switch, unit is other) != (unit is other):
                        units = f"all in {field.parameter.unit.symbol} or all in {other.symbol}"
                        raise entries.error(key, f"give this key and its like {units}")
    try:
        return replace(blank, **changes)
    except InputError as error:
        # The key at fault is one without which the error is another, or none.
        for name, key in reversed(keys.items()):
            if _refusal(blank, {**changes, name: getattr(blank, name)}) != error.cause:
                raise entries.error(key, error.cause) from None
        raise InputError(error.cause, entries.path, entries.place) from None


def _refusal(blank: Any, changes: dict[str, Any]) -> str | None:
    try:
        replace(blank, **changes)
    except InputError as error:
        return error.cause
    return None


def _nested(field: Field, entries: Entries, top: Entries) -> Any:
    path = path_of(field)
    if not field.is_tuple:
        return _filled(field.default, _table(entries, path), top)
    tables: dict[Any, Entries]
    if is_by_well(field):
        tables = {well.text("name"): _table(well, path[1:]) for well in top.tables(WELLS)}
    else:
        tables, naming = {}, fields_of(field.type)[name_field(field.type)]
        ((key, unit),) = keys_of(naming).items()
        for table in _table(entries, path[:-1]).tables(path[-1]):
            name = table.require(key, _value(naming, table, key, unit) if key in table.values else None)
            if tables.setdefault(name, table) is not table:
                raise table.error(key, f"the {naming.title} {name!r} is listed twice")
    found = [(field.type(name), tables[name]) for name in sorted(tables)]
    filled = [(blank, _filled(blank, table, top)) for blank, table in found]
    return tuple(row for blank, row in filled if field.parameter.keep_blank or row != blank)


def _value(field: Field, entries: Entries, key: str, unit: Unit) -> Any:
    value = _typed(field, entries, key, unit)
    try:
        field.check(value)
    except InputError as error:
        raise entries.error(key, error.cause) from None
    return value


def _typed(field: Field, entries: Entries, key: str, unit: Unit) -> Any:
    if field.parameter.form:
        return field.parameter.form.read(entries, key, unit)
    if field.is_tuple:
        numbers = entries.numbers(key, unit.size, field.count) or ()
        return tuple(sorted(numbers)) if field.parameter.sort else numbers
    if issubclass(field.type, Enum):
        return entries.choice(key, {word_for(member): member for member in field.type})
    if field.type is float:
        return entries.number(key, unit.size)
    return {bool: entries.flag, int: entries.integer, str: entries.text}[field.type](key)
