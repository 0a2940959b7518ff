"""The public names, signatures and command line against `public_names.json`, the first release's record.

Names may be added, and so may arguments that come last and have a default. Nothing may go or move.
"""

import dataclasses
import inspect
import json
from enum import Enum
from pathlib import Path

import pytest

from raylith.app.cli import main
from raylith.core import api, data, errors

RECORD = Path(__file__).with_name("public_names.json")
MODULES = {"api": api, "data": data, "errors": errors}


def plain(default):
    """A default as text that names no module."""
    if isinstance(default, Enum):
        return default.name
    if isinstance(default, tuple):
        return f"({', '.join(map(plain, default))})"
    if isinstance(default, float):
        return f"{default:.12g}"
    return repr(default) if isinstance(default, int | str | None) else "..."


def parameters(function):
    """Such as `path`, `nu=0.1`, `*rest` or, for one that must be named, `:inputs=()`."""
    marks = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**", "KEYWORD_ONLY": ":"}
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # An exception that keeps the built-in constructor.
        return []
    return [
        marks.get(each.kind.name, "")
        + each.name
        + ("" if each.default is each.empty else f"={plain(each.default)}")
        for each in found
    ]


def describe(name, value):
    """Flat: a callable gives its parameters, an enum's member its value, and anything else None."""
    if isinstance(value, type) and issubclass(value, Enum):
        return {name: None} | {f"{name}.{member.name}": member.value for member in value}
    if not (
        inspect.isfunction(value) or (isinstance(value, type) and value.__module__.startswith("raylith"))
    ):
        return {name: None}
    found = {name: parameters(value)}
    if isinstance(value, type):
        fields = [each.name for each in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        for member in (each for each in (*dir(value), *fields) if not each.startswith("_")):
            inner = getattr(value, member, None)
            is_method = inspect.isfunction(inner) or inspect.ismethod(inner)
            found[f"{name}.{member}"] = parameters(inner) if is_method else None
    return found


def is_kept(released, now):
    if not isinstance(released, list):
        return released is None or now == released
    if not isinstance(now, list):
        return False
    ordered, ordered_now = ([each for each in side if each[0] not in ":*"] for side in (released, now))
    added = [each for each in now if each not in released]
    return (
        ordered_now[: len(ordered)] == ordered
        and all(each in now or each.removeprefix(":") in now for each in released)
        and all("=" in each or each[0] == "*" for each in added)
    )


@pytest.mark.parametrize("module", MODULES)
def test_released_names_and_signatures_are_kept(module):
    released, now = json.loads(RECORD.read_bytes())[module], {}
    for name in released:
        if hasattr(MODULES[module], name):
            now |= describe(name, getattr(MODULES[module], name))
    assert [name for name in released if name not in now] == []
    assert {name: (was, now[name]) for name, was in released.items() if not is_kept(was, now[name])} == {}


@pytest.mark.parametrize(
    ("now", "kept"),
    [("a b=1 c=2", True), ("a b=1 :c=2", True), ("a c=2 b=1", False), ("a b=2", False), ("a b=1 :c", False)],
)
def test_only_trailing_defaults_may_be_added(now, kept):
    assert is_kept(["a", "b=1"], now.split()) is kept


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("", ["--version", "[file]"]),
        ("demo", ["--3d", "DIR"]),
        ("run", ["--out DIR", "--workers N", "--scheduler ADDRESS", "FILE"]),
        ("inspect", ["--json", "FILE"]),
    ],
)
def test_the_command_line_keeps_its_flags(command, words, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([*command.split(), "--help"])
    usage = " ".join(capsys.readouterr().out.split("\n\n")[0].split())
    assert [word for word in words if word not in usage] == []
