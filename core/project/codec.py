"""Frozen dataclasses to and from JSON values, led by their type annotations. Nothing in a file names code."""

import dataclasses
import math
import os
import types
import typing
from contextlib import suppress
from enum import Enum
from pathlib import Path
from typing import Any

from ..errors import InputError
from .project import Settings

_NOT_FINITE = ("nan", "inf", "-inf")
_LARGEST_INTEGER = 2**63


def encode(value: Any, folder: Path) -> Any:
    """Paths become relative to `folder`, so that a project can move together with its data."""
    if dataclasses.is_dataclass(value):
        return {item.name: encode(getattr(value, item.name), folder) for item in dataclasses.fields(value)}
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, tuple):
        # Settings kept within other settings are of any kind, so each goes under its key.
        return [
            {item.key: encode(item, folder)} if isinstance(item, Settings) else encode(item, folder)
            for item in value
        ]
    if isinstance(value, Path):
        return _relative(value, folder).as_posix()
    if hasattr(value, "item"):  # A numpy scalar.
        value = value.item()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _relative(path: Path, folder: Path) -> Path:
    """The way that climbs least. A link or a mapped drive gives a folder two names, so both are tried."""
    ways = []
    for spelling in (path, *(Path(os.path.realpath(up)) / path.relative_to(up) for up in path.parents[::-1])):
        with suppress(ValueError):  # On another drive.
            ways.append(Path(os.path.relpath(spelling, folder)))
    return min(ways, key=lambda way: way.parts.count(".."), default=path)


def decode(kind: Any, value: Any, folder: Path, place: str) -> Any:
    """The value of type `kind`. An absent field takes its default; `place` says where errors lie."""
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (types.UnionType, typing.Union):
        return _decode_union(parts, value, folder, place)
    if origin is typing.Literal and value in parts:
        return value
    if origin is tuple and isinstance(value, list):
        kinds = [parts[0]] * len(value) if parts[-1] is Ellipsis else parts
        if len(kinds) == len(value):
            pairs = enumerate(zip(kinds, value, strict=True))
            return tuple(decode(part, item, folder, f"{place}[{index}]") for index, (part, item) in pairs)
    if kind is Settings:
        return _decode_settings(value, folder, place)
    if dataclasses.is_dataclass(kind) and isinstance(value, dict):
        return _decode_fields(kind, value, folder, place)
    if isinstance(kind, type) and issubclass(kind, Enum) and value in [member.value for member in kind]:
        return kind(value)
    if kind is Path and isinstance(value, str) and "\0" not in value:
        return Path(os.path.normpath(folder / value))
    if type(value) is int and abs(value) >= _LARGEST_INTEGER:
        raise InputError("the number is too large", place=place)
    if kind is float and (type(value) in (int, float) or value in _NOT_FINITE):
        return float(str(value))
    if type(value) is kind:
        return value
    raise InputError(f"{str(value)[:40]!r} is not a valid {getattr(kind, '__name__', 'value')}", place=place)


def _decode_union(kinds: tuple[Any, ...], value: Any, folder: Path, place: str) -> Any:
    if value is None and type(None) in kinds:
        return None
    *others, last = (kind for kind in kinds if kind is not type(None))
    for kind in others:
        try:
            return decode(kind, value, folder, place)
        except InputError:
            continue
    return decode(last, value, folder, place)


def _decode_settings(value: Any, folder: Path, place: str) -> Settings:
    key = next(iter(value)) if isinstance(value, dict) and len(value) == 1 else None
    if key is None or key not in Settings.by_key or key in place.split("."):
        raise InputError(f"{str(key)[:40]!r} names no settings that can be kept here", place=place)
    return decode(Settings.by_key[key], value[key], folder, f"{place}.{key}")


def _decode_fields(kind: Any, values: dict[str, Any], folder: Path, place: str) -> Any:
    hints = typing.get_type_hints(kind)
    fields = {item.name: item for item in dataclasses.fields(kind)}
    for name in values.keys() - fields.keys():
        raise InputError(f"{name!r} is unknown; a newer Raylith may have written it", place=place)
    for name, item in fields.items():
        if name not in values and item.default is item.default_factory is dataclasses.MISSING:
            raise InputError(f"{name!r} is missing", place=place)
    decoded = {name: decode(hints[name], value, folder, f"{place}.{name}") for name, value in values.items()}
    try:
        return kind(**decoded)
    except InputError as error:
        raise InputError(error.cause, place=place) from None
