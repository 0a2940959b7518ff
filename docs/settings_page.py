"""Writes settings.md from the declarations of the parameters: `python docs/settings_page.py`."""

import json
from collections.abc import Iterator
from enum import Enum
from pathlib import Path

from raylith.core.parameters import Field
from raylith.core.project.settings_tables import keys_of, word_for, written
from raylith.core.project_files.settings_keys import Keys, settings_keys

PAGE = Path(__file__).with_name("settings.md")
_HEAD = """# Settings

Every parameter, under its key in the [survey file](survey-file.md#settings). Each is optional, and *auto*
is estimated from the data. `python docs/settings_page.py` writes this page from the declarations.
"""


def _values(field: Field, key: str) -> str:
    declared, unit = field.parameter, keys_of(field)[key]
    valid = declared.valid.text(unit) if declared.valid else unit.symbol
    if declared.form:
        kind = f"`{declared.form.example}`"
    elif field.is_tuple:
        kind = f"a list of {field.count or 'one or more'}"
    elif issubclass(field.type, Enum):
        return ", ".join(f'`"{word_for(member)}"`' for member in field.type)
    else:
        kind = {bool: "`true`, `false`", str: "text", int: "whole number"}.get(field.type, "")
    return ", ".join(filter(None, (kind, "" if valid == "finite" else valid))) or unit.symbol or "number"


def _default(field: Field) -> str:
    if field.parameter.implied:
        return "`true` if the table is there"
    if field.default is None:
        return field.parameter.unset.lower()
    value = written(field, field.default, field.parameter.unit)
    if isinstance(value, float):
        return f"{value:g}"
    return "" if field.default in ("", ()) else f"`{json.dumps(value)}`"


def _sections(keys: Keys, path: tuple[str, ...], seen: dict[Field, str]) -> Iterator[str]:
    """The keys that a table shares with an earlier one are not listed again."""
    name = "`{}`".format(("[[{}]]" if keys.repeated else "[{}]").format(".".join(path)))
    fields = {key: field for key, field in keys.items() if isinstance(field, Field)}
    if fields:
        yield f"\n## {name}\n\n"
    own = {key: field for key, field in fields.items() if field not in seen}
    for other in dict.fromkeys(seen[field] for field in fields.values() if field in seen):
        yield f"The keys of {other}{', and:' if own else '.'}\n" + "\n" * bool(own)
    if own:
        yield "| key | in the window | default | values | meaning |\n| --- | --- | --- | --- | --- |\n"
    for key, field in own.items():
        label, meaning = " ".join(field.parameter.label.split()), field.parameter.help
        yield f"| `{key}` | {label} | {_default(field)} | {_values(field, key)} | {meaning} |\n"
    seen.update(dict.fromkeys(own.values(), name))
    for key, inner in sorted(keys.items()):
        if isinstance(inner, Keys):
            yield from _sections(inner, (*path, key), seen)


def page_text() -> str:
    return _HEAD + "".join(_sections(settings_keys(), (), {}))


if __name__ == "__main__":
    PAGE.write_text(page_text(), "utf-8")
