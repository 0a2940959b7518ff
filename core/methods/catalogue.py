"""Every stage, layer, chapter and kind of settings, found in the methods' folders."""

import importlib
import pkgutil
import sys
from functools import cache
from types import ModuleType
from typing import Any

from ..graph.long_runs import LongRun
from ..graph.stage import Layer, Stage
from ..project.project import Settings
from .chapter import Chapter

_FIRST_GROUPS = (
    "Seismic",
    "Ip, Is and Vp/Vs",
    "RI, CRI and EI",
    "Lithology",
    "Registration",
    "Reflectivity",
    "Background",
)


def _rank(module: ModuleType) -> int:
    folder = module.__name__.removeprefix(f"{__package__}.").split(".")[0]
    return _FIRST_METHODS.index(folder) if folder in _FIRST_METHODS else len(_FIRST_METHODS)


@cache
def _modules() -> tuple[ModuleType, ...]:
    found = pkgutil.walk_packages(sys.modules[__name__.rpartition(".")[0]].__path__, f"{__package__}.")
    return tuple(sorted((importlib.import_module(module.name) for module in found), key=_rank))


@cache
def all_stages() -> tuple[Stage[Any], ...]:
    """Those that have a name in some module, as any must that publishes or is a layer."""
    values = (value for module in _modules() for value in vars(module).values())
    return tuple(dict.fromkeys(value for value in values if isinstance(value, Stage)))


@cache
def all_layers() -> tuple[Layer[Any], ...]:
    """Each stage module lists its layers in `LAYERS`."""
    layers = [layer for module in _modules() for layer in getattr(module, "LAYERS", ())]
    groups = [*_FIRST_GROUPS, *sorted({layer.group for layer in layers} - set(_FIRST_GROUPS))]
    return tuple(sorted(layers, key=lambda layer: groups.index(layer.group)))


@cache
def long_runs() -> dict[Stage[Any], LongRun[Any]]:
    """By their stages."""
    return {each.stage: each for module in _modules() for each in getattr(module, "LONG_RUNS", ())}


def all_chapters() -> list[Chapter]:
    return [chapter for module in _modules() for chapter in getattr(module, "CHAPTERS", ())]


def settings_by_key() -> dict[str, type[Settings]]:
    _modules()
    return dict(Settings.by_key)


_FIRST_METHODS = (
    *("survey", "wells", "horizons", "velocities", "conditioning", "profiles", "ties", "background"),
    *("registration", "corrections", "reflectivity", "inversion", "impedance"),
    *("lithology", "rock_physics", "quality"),
)
"""In the order that data flows, which is that of the report's warnings. Any other method follows them."""
