"""Every stage, layer and kind of settings, found in the modules of `stages`."""

import importlib
import pkgutil
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from ..graph.long_runs import LongRun
from ..graph.stage import Choose, Layer, Maybe, Stage
from ..project.project import Settings
from .chapter import Chapter

_FIRST_GROUPS = ("Seismic", "Impedance", "Elastic", "Lithology", "Registration", "Reflectivity", "Background")


@cache
def _modules() -> tuple[ModuleType, ...]:
    found = pkgutil.walk_packages([str(Path(__file__).parent)], f"{__package__}.")
    return tuple(importlib.import_module(module.name) for module in found)


def upstream_of(stage: Stage[Any]) -> tuple[Stage[Any], ...]:
    """The stages that this one can read directly."""
    found: list[Stage[Any]] = []
    for source in stage.inputs:
        if isinstance(source, Choose):
            found.extend(source.among)
        elif isinstance(source, Stage | Maybe):
            found.append(source.stage if isinstance(source, Maybe) else source)
    return tuple(found)


@cache
def all_stages() -> tuple[Stage[Any], ...]:
    """In the order that data flows."""
    ordered: dict[Stage[Any], None] = {}

    def visit(stage: Stage[Any]) -> None:
        if stage not in ordered:
            for source in upstream_of(stage):
                visit(source)
            ordered[stage] = None

    for module in _modules():
        for value in vars(module).values():
            if isinstance(value, Stage):
                visit(value)
    return tuple(ordered)


@cache
def all_layers() -> tuple[Layer[Any], ...]:
    """Each stage module lists its layers in `LAYERS`."""
    layers = [layer for module in _modules() for layer in getattr(module, "LAYERS", ())]
    groups = [*_FIRST_GROUPS, *sorted({layer.group for layer in layers} - set(_FIRST_GROUPS))]
    return tuple(
        sorted(layers, key=lambda layer: (groups.index(layer.group), all_stages().index(layer.stage)))
    )


@cache
def long_runs() -> dict[Stage[Any], LongRun[Any]]:
    """By their stages."""
    return {each.stage: each for module in _modules() for each in getattr(module, "LONG_RUNS", ())}


def all_chapters() -> list[Chapter]:
    return [chapter for module in _modules() for chapter in getattr(module, "CHAPTERS", ())]


def settings_by_key() -> dict[str, type[Settings]]:
    _modules()
    return dict(Settings.by_key)
