"""A parameter is a dataclass field that says what it is: `cutoff: float = parameter(8.0, "Cut-off", ...)`.

The annotation chooses the control and the survey file's spelling: bool, int, float, str, an enumeration or
a tuple of floats, any of which may also be None. Other types need a `Form`, and a control from the views.
"""

import dataclasses
import inspect
import math
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from enum import Enum
from functools import cache
from typing import Any, Concatenate, ParamSpec, TypeVar

from ..errors import InputError
from .ranges import Range, Unit

T = TypeVar("T")
_Details = ParamSpec("_Details")


@dataclass(frozen=True)
class DockGroup:
    """A heading of the parameter dock, in these workspaces. Groups of lower `order` stand higher."""

    title: str
    workspaces: tuple[str, ...]
    order: int = 50
    folded: bool = False
    needs_ps: bool = False


@dataclass(frozen=True)
class Form:
    """How the survey file spells an unusual type: `read(entries, key, unit)` and `write(value, unit)`."""

    example: str
    read: Callable[[Any, str, Unit], Any]
    write: Callable[[Any, Unit], Any]


@dataclass(frozen=True, eq=False)
class Parameter:
    """`help` says what the parameter trades. The field holds SI; `valid` and `slider` are in `unit`."""

    label: str
    help: str
    _: KW_ONLY
    unit: Unit = Unit.NONE
    valid: Range | None = None
    """Of the number, or of each in a tuple."""
    slider: tuple[float, float] | None = None
    """By default the valid range."""
    logarithmic: bool = False
    ends: tuple[str, str] = ("", "")
    """A word for the result at each end of the slider."""
    options: Mapping[str, Any] | None = None
    """What the user reads, and the value for each. By default an enumeration's own values."""
    unset: str = "auto"
    """What the user reads for None."""
    name: str = ""
    """In messages and comparisons, if the label makes no sense outside its group."""

    group: DockGroup | tuple[DockGroup, ...] | None = None
    """By default that of the class. With `()` the dock has no control for it."""
    row: int = 99
    """Lower rows stand higher in the group; equal ones keep the order of the fields."""
    needs_ps: bool = False
    """Hides the control while the survey has no PS seismic, unless the value has been changed."""
    shown_if: tuple[Any, ...] = ()
    """Another field's name, then the values of it for which the control is shown."""

    key: str | None = None
    """In the survey file. By default the field's name and the unit's suffix."""
    count: int | None = None
    """The length of a tuple, if its annotation leaves that open."""
    sort: bool = False
    """The survey file may list the numbers in any order."""
    implied: bool = False
    """A switch that its table turns on by being in the survey file, even if empty."""
    unit_if: tuple[str, Unit] | None = None
    """A switch of the same class, and the unit while it is on. The suffix of the key sets that switch."""
    form: Form | None = None
    keep_blank: bool = False
    """Of `rows`: one with nothing but its name still means something."""

    @property
    def limits(self) -> tuple[float, float]:
        """Of the slider or the spin box, in the display unit. They may be infinite."""
        return self.slider or (self.valid.ends if self.valid else (-math.inf, math.inf))

    def value_at(self, along: float) -> float:
        """In SI, so far along the slider from 0 to 1, to the three digits that its box shows."""
        low, high = self.limits
        shown = low * (high / low) ** along if self.logarithmic else low + along * (high - low)
        return float(f"{round(shown, 12):.3g}") * self.unit.size

    def place_of(self, value: float) -> float:
        """The inverse of `value_at`. A value beyond the slider lies at its end."""
        low, high = self.limits
        shown = min(max(value / self.unit.size, low), high)
        return math.log(shown / low, high / low) if self.logarithmic else (shown - low) / (high - low)


@dataclass(frozen=True, eq=False)
class Field:
    """A declared field of the class `owner`. `type` is its annotation without None, or that of its items."""

    owner: type
    name: str
    type: Any
    is_tuple: bool
    count: int | None
    default: Any
    parameter: Parameter

    @property
    def title(self) -> str:
        """What it is called within a sentence."""
        first, *rest = self.parameter.label.split() or [""]
        plain = len(first) > 1 and first[1:].islower()
        return self.parameter.name or " ".join([first.lower() if plain else first, *rest])

    @property
    def is_nested(self) -> bool:
        return isinstance(self.type, type) and issubclass(self.type, Declared)

    @property
    def options(self) -> Mapping[str, Any] | None:
        if self.parameter.options or not (isinstance(self.type, type) and issubclass(self.type, Enum)):
            return self.parameter.options
        named = {str(each.value)[0].upper() + str(each.value)[1:]: each for each in self.type}
        return named if self.default is not None else {self.parameter.unset: None, **named}

    def unit_in(self, values: Any) -> Unit:
        other = self.parameter.unit_if
        return other[1] if other and getattr(values, other[0]) else self.parameter.unit

    def check(self, value: Any, place: str | None = None) -> None:
        """Of a tuple of pairs, such as a time and a velocity, the second of each is checked."""
        valid, unit = self.parameter.valid, self.parameter.unit
        if valid is None or (value is None and self.default is None):
            return
        items: Any = value if self.is_tuple else (value,)
        for item in items:
            number = item[-1] if typing.get_origin(self.type) is tuple else item
            if not valid.holds(number, unit):
                given = unit.after(f"{number / unit.size:.10g}")
                raise InputError(f"{self.title} must be {valid.text(unit)}, not {given}", place=place)


class Declared:
    """Base of a frozen dataclass with parameters. A `__post_init__` of its own calls this one first."""

    def __post_init__(self) -> None:
        for field in fields_of(type(self)).values():
            field.check(getattr(self, field.name), self._place())

    def _place(self) -> str | None:
        """Where errors say that the value lies."""
        return None


def _as_field(describe: Callable[_Details, Parameter]) -> Callable[Concatenate[Any, _Details], Any]:
    def declare(default: Any, /, *arguments: _Details.args, **details: _Details.kwargs) -> Any:
        return dataclasses.field(default=default, metadata={Parameter: describe(*arguments, **details)})

    return declare


parameter = _as_field(Parameter)
"""Takes the field's default, then the arguments of `Parameter`."""


def part(default: T, label: str = "", key: str = "", needs_ps: bool = False) -> T:
    """A field that holds another `Declared`, whose keys stand in the table `key`, or else in this one."""
    return parameter(default, label, "", key=key, needs_ps=needs_ps)


def rows(key: str, group: DockGroup | None = None, keep_blank: bool = False) -> Any:
    """A tuple of `Declared`, each named by its first field, which the survey file lists as `[[key]]`.

    With a key such as "wells.log_edits", that name is a well's, and the table stands under its `[[wells]]`.
    """
    return parameter((), "", "", key=key, group=group, keep_blank=keep_blank)


@cache
def fields_of(kind: Any) -> Mapping[str, Field]:
    """The declared fields, by name. Those that hold what is drawn or computed are not declared."""
    hints, found = typing.get_type_hints(kind), {}
    for field in dataclasses.fields(kind):
        if declared := field.metadata.get(Parameter):
            hint = hints[field.name]
            if typing.get_origin(hint) in (types.UnionType, typing.Union):
                hint = next(each for each in typing.get_args(hint) if each is not type(None))
            items = typing.get_args(hint) if typing.get_origin(hint) is tuple else ()
            count = declared.count or (len(items) if items and items[-1] is not Ellipsis else None)
            owner = next(base for base in kind.__mro__ if field.name in inspect.get_annotations(base))
            # A subclass shares the fields that it inherits.
            found[field.name] = (owner is not kind and fields_of(owner)[field.name]) or Field(
                owner, field.name, items[0] if items else hint, bool(items), count, field.default, declared
            )
    return found
