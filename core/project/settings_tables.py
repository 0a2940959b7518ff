"""Settings as the survey file spells them: in tables, under their keys, in display units."""

from collections.abc import Iterator
from enum import Enum
from typing import Any

from ..parameters import Field, Unit, fields_of
from .project import Project, Settings

WELLS = "wells"
Table = dict[str, Any]


def keys_of(field: Field) -> dict[str, Unit]:
    """With the unit of each. There are two if the field has two units."""
    declared = field.parameter
    if declared.key is not None:
        return {declared.key: declared.unit}
    units = (declared.unit, *(declared.unit_if or ())[1:])
    return {field.name + unit.suffix: unit for unit in units}


def path_of(field: Field) -> list[str]:
    """Of the table that a nested field's own fields stand in: from the file's top if it starts at a well."""
    return [name for name in (field.parameter.key or "").split(".") if name]


def is_by_well(field: Field) -> bool:
    return field.is_nested and path_of(field)[:1] == [WELLS]


def name_field(kind: type) -> str:
    """The field that names one of several `rows`."""
    return next(iter(vars(kind)["__dataclass_fields__"]))


def word_for(member: Enum) -> str:
    return member.name.lower().replace("_", "-")


def written(field: Field, value: Any, unit: Unit) -> Any:
    """The value of a field that is not nested, as TOML or JSON holds it."""
    if field.parameter.form:
        return field.parameter.form.write(value, unit)
    if isinstance(value, Enum):
        return word_for(value)
    if field.type is not float or value is None:
        return value
    return [unit.shown(item) for item in value] if field.is_tuple else unit.shown(value)


def settings_tables(project: Project) -> Table:
    """The parameters that differ from their defaults. What was drawn, such as picks and pins, is left out."""
    top: Table = {}
    wells: dict[str, Table] = {}
    for settings in project.settings:
        _put(top, settings.survey_table, dict(_entries(settings, wells)))
    for kind in Settings.by_key.values():
        # Such a table would turn the switch on, so it must say when that is off.
        for field in fields_of(kind).values():
            if field.parameter.implied and (table := _found(top, kind.survey_table)):
                table.update(dict.fromkeys(keys_of(field), getattr(project.get(kind), field.name)))
    _put(top, [WELLS], [{"name": name, **table} for name, table in wells.items() if table])
    return top


def _entries(values: Any, wells: dict[str, Table], always: str = "") -> Iterator[tuple[str, Any]]:
    for field in fields_of(type(values)).values():
        value, path, nested = getattr(values, field.name), path_of(field), {}
        if value == field.default and field.name != always:
            continue
        if not field.is_nested:
            unit = field.unit_in(values)
            yield (
                next(key for key, each in keys_of(field).items() if each is unit),
                written(field, value, unit),
            )
        elif is_by_well(field):
            for row in value:
                well = wells.setdefault(getattr(row, name_field(field.type)), {})
                _put(well, path[1:], dict(_entries(row, wells)))
        elif field.is_tuple:
            _put(nested, path, [dict(_entries(row, wells, name_field(field.type))) for row in value])
        else:
            _put(nested, path, dict(_entries(value, wells)))
        yield from nested.items()


def _put(table: Table, path: list[str], content: Table | list[Table]) -> None:
    """Makes no table that would be empty."""
    if not content:
        return
    for name in path if isinstance(content, dict) else path[:-1]:
        table = table.setdefault(name, {})
    table.update(content if isinstance(content, dict) else {path[-1]: content})


def _found(table: Table, path: list[str]) -> Table:
    for name in path:
        table = table.get(name, {})
    return table
