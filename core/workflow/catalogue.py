"""Every stage, layer and kind of settings, found in the modules of `stages`."""

import importlib
import pkgutil
from functools import cache
from types import ModuleType
from typing import Any

from . import stages as stage_modules
from .graph import Choose, Layer, Maybe, Stage
from .long_runs import LongRun
from .project import Settings

_FIRST_GROUPS = ("Seismic", "Impedance", "Elastic", "Lithology", "Registration", "Reflectivity", "Background")


@cache
def _modules() -> tuple[ModuleType, ...]:
    names = sorted(module.name for module in pkgutil.iter_modules(stage_modules.__path__))
    return tuple(importlib.import_module(f"{stage_modules.__name__}.{name}") for name in names)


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


def settings_by_key() -> dict[str, type[Settings]]:
    _modules()
    return dict(Settings.by_key)
