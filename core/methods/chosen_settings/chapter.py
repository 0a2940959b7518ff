"""The settings that differ from their defaults, under their survey-file keys."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage
from ...project.settings_tables import Table, settings_tables
from ...reporting.markup import Html, paragraph, table
from ..chapter import Chapter, Material


def _chosen(inputs: Inputs) -> Table:
    return settings_tables(inputs.read(lambda project: project))


def _publish(tables: Table) -> Publication:
    return Publication({"settings": tables})


def _rows(values: Mapping[str, Any], place: str = "") -> Iterator[tuple[str, str, str]]:
    for key, value in values.items():
        inner = f"{place}.{key}" if place else key
        if isinstance(value, dict):
            yield from _rows(value, inner)
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for row in value:
                (_, name), *rest = row.items()
                yield from _rows(dict(rest or row), f"{inner} ({name})")
        else:
            yield place, key, json.dumps(value, ensure_ascii=False)


def _settings(material: Material) -> Iterator[Html]:
    if rows := list(_rows(material.figures.get("settings", {}))):
        yield paragraph("These differ from their defaults. They are named as in the survey file.")
        yield table(("Table", "Key", "Value"), rows)
    else:
        yield paragraph("Every parameter is at its default, or was estimated from the data.")


CHOSEN_SETTINGS = Stage("chosen_settings", "Listing the settings", _chosen, publish=_publish)
CHAPTERS = (Chapter("Settings", 75, _settings, ("settings",), complete=True),)
