"""The line of a 3D survey to work on, and its arbitrary lines."""

from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...io.toml_entries import Entries
from ...parameters import Declared, Form, Unit, parameter, rows
from ...project.project import Settings
from ...volume.grid import Direction


def _read_names(entries: Entries, key: str, _: Unit) -> tuple[str, ...]:
    names: Any = entries.values[key]
    if not (isinstance(names, list) and all(isinstance(name, str) for name in names)):
        raise entries.error(key, 'expected a list of names, such as ["W1", "W2"]')
    return tuple(names)


@dataclass(frozen=True)
class ArbitraryLine(Declared):
    """It runs through the corners that `inlines` and `crosslines` give, or else through `wells`."""

    name: str = parameter("", "Name", "What the line is called.", group=())
    inlines: tuple[float, ...] = parameter((), "Inlines", "Of its corners, in order.", group=())
    crosslines: tuple[float, ...] = parameter((), "Crosslines", "Of the same corners.", group=())
    wells: tuple[str, ...] = parameter(
        (),
        "Wells",
        "In place of corners: the wells that it goes through, in order.",
        group=(),
        form=Form('["W1", "W2", …]', _read_names, lambda names, _: list(names)),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.inlines) != len(self.crosslines):
            raise InputError("each corner of a line needs an inline and a crossline")


@dataclass(frozen=True)
class ArbitraryLineSettings(Settings, key="arbitrary_lines", table="survey_lines"):
    lines: tuple[ArbitraryLine, ...] = rows("arbitrary", keep_blank=True)

    def named(self, name: str | None) -> ArbitraryLine | None:
        return next((line for line in self.lines if line.name == name), None)

    def with_line(self, line: ArbitraryLine) -> "ArbitraryLineSettings":
        return ArbitraryLineSettings(tuple({each.name: each for each in (*self.lines, line)}.values()))


@dataclass(frozen=True)
class LineSettings(Settings, key="line"):
    """The line of a 3D survey to work on: the nearest to `number` that has seismic, or else the middle one.

    `span` limits it to the traces from one number to another. `at_wells` asks instead for the calibration
    line, which strings together the traces round the wells, and `arbitrary` for the line of this name.
    """

    direction: Direction = Direction.INLINE
    number: int | None = None
    span: tuple[int, int] | None = None
    at_wells: bool = False
    arbitrary: str | None = None
