"""Typed access to a TOML file that a person wrote, with errors that say where and what to type instead."""

import difflib
import math
import os
import re
import tomllib
from collections.abc import Iterable, Mapping
from enum import Enum
from pathlib import Path
from typing import Any, TypeVar

from ..data.units import MILLISECOND
from ..errors import InputError
from .notes import Notes
from .text import read_text

T = TypeVar("T")
_Member = TypeVar("_Member", bound=Enum)
_LARGEST_FILE = 4 * 2**20


class Entries:
    """One table. Each getter returns None for a missing key; `allow` refuses keys that are not listed."""

    def __init__(self, values: Mapping[str, Any], path: Path, place: str = "") -> None:
        self.values, self.path, self.place = values, path, place

    @classmethod
    def load(cls, path: Path, notes: Notes) -> "Entries":
        text = read_text(path, notes, limit=_LARGEST_FILE)
        try:
            return cls(tomllib.loads(text), path)
        except (ValueError, RecursionError) as error:
            cause = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
            line = re.search(r"line (\d+)", cause)
            source = text.split("\n")[int(line[1]) - 1 if line else -1]
            hints = (
                ("\\\\", "; write paths with / or in 'single quotes'"),
                ("\u00a0", "; the line holds a no-break space, so type it again"),
                ("[“”‘’]", '; use plain " quotes'),
                (r"=\s*-?\d+,\d", "; write decimals with a point"),
            )
            hint = next((hint for pattern, hint in hints if re.search(pattern, source)), "")
            raise InputError(f"this is not valid TOML: {cause}{hint}", path) from None

    def error(self, key: str, cause: str) -> InputError:
        return InputError(cause, self.path, self._within(key))

    def allow(self, keys: Iterable[str]) -> None:
        keys = list(keys)
        for key in self.values:
            if key not in keys:
                raise self.error(key, f"unknown key; {_suggestion(key, keys)}")

    def require(self, key: str, value: T | None) -> T:
        if value is None or value == "":
            raise self.error(key, "this key is needed")
        return value

    def text(self, key: str) -> str | None:
        return self._typed(key, str, "text in quotes")

    def flag(self, key: str) -> bool | None:
        return self._typed(key, bool, "true or false")

    def integer(self, key: str, least: int = -(2**31), greatest: int = 2**31 - 1) -> int | None:
        value = self.number(key)
        if value is not None and (value % 1 or not least <= value <= greatest):
            raise self.error(key, f"expected a whole number from {least} to {greatest}, not {value:g}")
        return None if value is None else int(value)

    def number(self, key: str, unit: float = 1.0) -> float | None:
        """The value times `unit`."""
        return self._number(key, self.values[key]) * unit if key in self.values else None

    def milliseconds(self, key: str) -> float | None:
        """In seconds."""
        return self.number(key, MILLISECOND)

    def degrees(self, key: str) -> float | None:
        """In radians."""
        return self.number(key, math.radians(1))

    def numbers(self, key: str, unit: float = 1.0, count: int | None = None) -> tuple[float, ...] | None:
        values = self._typed(key, list, "a list of numbers in [brackets]")
        if values is not None and (not values or count not in (None, len(values))):
            raise self.error(key, f"expected {count or 'one or more'} numbers, not {len(values)}")
        return None if values is None else tuple(self._number(key, value) * unit for value in values)

    def choice(self, key: str, among: Mapping[str, T]) -> T | None:
        return self._chosen(key, self.values[key], among) if key in self.values else None

    def member(self, key: str, kind: type[_Member]) -> _Member | None:
        """The member of an enumeration, by its value."""
        return self.choice(key, {member.value: member for member in kind})

    def choices(self, key: str, among: Mapping[str, T]) -> tuple[T, ...]:
        return tuple(
            self._chosen(key, value, among) for value in self._typed(key, list, "a list in [brackets]") or ()
        )

    def file(self, key: str) -> Path:
        """A path that is needed, relative to the TOML file. Either kind of slash separates folders."""
        name = self.require(key, self.text(key))
        if re.search("[\0-\x1f]", name):
            raise self.error(key, f"{name!r} is not a file name; write paths with / or in 'single quotes'")
        path = self.path.parent / name.replace("\\", "/")
        return (
            Path(os.path.normpath(path.absolute()))
            if ".." not in path.parts
            else Path(os.path.realpath(path))
        )

    def table(self, key: str) -> "Entries":
        """Empty if missing."""
        return Entries(
            self._typed(key, dict, f"one table, [{key}] or {{ ... }}") or {}, self.path, self._within(key)
        )

    def tables(self, key: str, bare: str | None = None) -> list["Entries"]:
        """None, one or several tables. With `bare`, plain text stands for a table with that one key."""
        values = self.values.get(key, [])
        several = isinstance(values, list)
        found = []
        for number, value in enumerate(values if several else [values], 1):
            if bare is not None and isinstance(value, str):
                value = {bare: value}
            if not isinstance(value, dict):
                expected = f"a table, [[{key}]]" if bare is None else "a file name in quotes"
                raise self.error(key, f"expected {expected}, not {_shown(value)}")
            found.append(Entries(value, self.path, self._within(f"{key} {number}" if several else key)))
        return found

    def _within(self, key: str) -> str:
        return ", ".join(filter(None, (self.place, key)))

    def _typed(self, key: str, kind: type[T], expected: str) -> T | None:
        value = self.values.get(key)
        if value is not None and not isinstance(value, kind):
            raise self.error(key, f"expected {expected}, not {_shown(value)}")
        return value

    def _number(self, key: str, value: Any) -> float:
        if (
            isinstance(value, bool)
            or not isinstance(value, int | float)
            or not abs(value) < 1e300
            or math.isnan(value)
        ):
            raise self.error(key, f"expected a number, not {_shown(value)}")
        return float(value)

    def _chosen(self, key: str, value: Any, among: Mapping[str, T]) -> T:
        for name, meaning in among.items():
            if isinstance(value, str) and re.sub("[ _]", "-", value.strip().lower()) == name.lower():
                return meaning
        raise self.error(key, f"{_shown(value)} is not known; {_suggestion(_shown(value), list(among))}")


def _shown(value: Any) -> str:
    return {dict: "a table", list: "a list"}.get(type(value)) or (
        "a huge number" if isinstance(value, int) and abs(value) > 1e30 else repr(value)[:60]
    )


def _suggestion(word: str, known: list[str]) -> str:
    word = word.strip("'").lower()
    close = difflib.get_close_matches(word, known, 1, 0.7) or [
        name for name in known if word and name.lower().startswith(word)
    ]
    return f"did you mean {close[0]}?" if close else f"the choices are {', '.join(known)}"
