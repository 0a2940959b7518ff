"""A table whose columns have roles and units, and its preview for the import dialogs."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...data.arrays import Flags, Floats
from ...data.survey import Column, TableOptions
from ...errors import InputError
from ...notices import minor
from ...wording import count_of
from ..grids import read_grid
from ..headings import ANGLES, DEPTHS, MEASURES, TIMES, VELOCITY_COLUMNS, Heading, read_heading
from ..notes import Notes
from ..numbers import parse_number
from ..unit_names import DEEPEST, LENGTHS, UNITS, Measure, measure_of, plain_unit
from .columns import DOUBTFUL_NULLS, NULLS, TableKind, assign_roles

_LARGE_NULLS = (99999.0, 999999.0, 9999900.0, 9999999.0, -9999900.0)
"""No depth, time or velocity is so large, though a coordinate may be."""
_LONGEST_RECORD = 20.0
"""Seconds. Times beyond it are milliseconds."""
_DATUM = re.compile(
    r"(?:WELL DATUM|KELLY BUSHING|\b(?:E?KB|RKB|RT)\b)[^:=\n]{0,60}[:=]\s*(-?\d+(?:[.,]\d+)?)\s*\(?(\w*)",
    re.IGNORECASE,
)
_STATED_DEPTH_UNIT = re.compile(
    r"(?:DEPTH.{0,30} GIVEN IN |\b(?:depth|md) units?\s*[:=]\s*|\bdepths? (?:are )?in |Unit in depth:\s*)"
    r"(\w+)",
    re.IGNORECASE,
)
_VERTICAL = re.compile(
    r"\b(?:(?:z|vertical|depth|time)[ _-]?units?|units? (?:in|of) (?:depth|time|z)|domain)\s*[:=]\s*(\w+)",
    re.IGNORECASE,
)
_DOMAINS = {"depth": Measure.LENGTH, "time": Measure.TIME, "twt": Measure.TIME}
_PREVIEW_ROWS = 50


class Table:
    """`roles` has one entry a column. Columns that share a role are read row by row as further records."""

    def __init__(
        self,
        path: Path | str,
        kind: TableKind,
        options: TableOptions | None = None,
        notes: Notes | None = None,
    ) -> None:
        self.path, self.kind = Path(path), kind
        self.options, self.notes = options or TableOptions(), notes or Notes()
        self.grid = read_grid(self.path, self.options, self.notes)
        # Logs may carry a well's path, times or facies as curves.
        if self.grid.holds not in (None, "logs", kind.value):
            raise InputError(
                f"this is a {self.grid.layout} file, and cannot be read as {kind.value}", self.path
            )
        self.roles = assign_roles(self.grid, kind, self.options, self.notes)
        counts = {
            self.roles.count(role)
            for role in self.roles
            if role not in (Column.SKIP, Column.WELL, Column.NAME)
        }
        if len(counts) > 1:
            found = ", ".join(role.value for role in self.roles)
            raise InputError(f"some roles are repeated and others not ({found}); set columns", self.path)
        self.lines = np.repeat(self.grid.lines, max(counts, default=1))

    def __contains__(self, role: Column) -> bool:
        return role in self.roles

    def first_of(self, *roles: Column) -> Column:
        """The first of these roles that the table has. It must have one."""
        for role in roles:
            if role in self:
                return role
        wanted = " or ".join(role.value for role in roles)
        found = (
            ", ".join(filter(None, self.grid.headings))[:200] or f"{len(self.roles)} columns without headings"
        )
        raise InputError(
            f"no {wanted} column was found among {found}; set columns to say what each holds", self.path
        )

    def texts(self, role: Column) -> list[str]:
        cells = self.grid.columns[self.roles.index(self.first_of(role))]
        return [cell for cell in cells for _ in range(len(self.lines) // len(cells))]

    def values(self, role: Column) -> Floats:
        """SI, with NaN for nulls. Depths and times that the file counts negative downwards are turned."""
        values = self._stored(role)
        unit = self.unit(role)
        if (
            role in (*DEPTHS, *TIMES)
            and self.kind is not TableKind.WAVELET
            and self._counts_upwards(role, values)
        ):
            values = 0.0 - values
        values = values * _units_of(role).get(unit, 1.0)
        if role in DEPTHS and (wrong := np.flatnonzero(np.abs(values) > DEEPEST)).size:
            cause = f"a depth of {values[wrong[0]]:g} m is not credible; set depth_unit, null or columns"
            raise InputError(cause, self.path, f"line {self.lines[wrong[0]]}")
        return values

    def unit(self, role: Column) -> str:
        """The unit that a column is read in: the user's, the file's, or the one that suits its values."""
        known = _units_of(role)
        if not known:
            return ""
        options, column = self.options, self.roles.index(self.first_of(role))
        chosen = (
            options.depth_unit
            if role in DEPTHS
            else options.time_unit
            if role in TIMES
            else options.velocity_unit
            if role in VELOCITY_COLUMNS
            else None
        )
        heading = read_heading(role.value, chosen) if chosen else self.heading(role)
        if heading.unit in known:
            return heading.unit
        if chosen or heading.measure in (Measure.LENGTH, Measure.TIME):
            depth = "; a horizon or table in depth cannot stand for one in time" if role in TIMES else ""
            cause = f"{chosen or heading.unit!r} is not a unit of {role.value}{depth}"
            raise InputError(cause, self.path, f"column {column + 1}")
        return self._usual_unit(role)

    def heading(self, role: Column) -> Heading:
        return self.grid.heading(self.roles.index(self.first_of(role)))

    @property
    def stated_depth_unit(self) -> str | None:
        """That which the user, any depth's heading or the header gives."""
        stated = [self.options.depth_unit or "", *_STATED_DEPTH_UNIT.findall(self.grid.preamble)]
        stated += [self.heading(role).unit for role in self.roles if role in DEPTHS]
        return next((plain_unit(unit) for unit in stated if plain_unit(unit) in LENGTHS), None)

    @property
    def datum(self) -> float | None:
        """The height of the well's depth zero above sea level (m), where the header states it."""
        match = _DATUM.search(self.grid.preamble)
        height = parse_number(match[1].replace(",", ".")) if match else None
        if match is None or height is None:
            return None
        return height * LENGTHS.get(
            plain_unit(match[2]), LENGTHS[self.unit(Column.MD)] if Column.MD in self else 1.0
        )

    def require_time(self) -> None:
        """Refuses a horizon that its headings or header show to be in depth, unless the user overrules."""
        headings = [self.grid.heading(column) for column in range(len(self.roles))]
        if not any(role in self for role in TIMES):
            in_depth, key = any(heading.role in DEPTHS for heading in headings), "columns"
        else:
            key = "time_unit"
            heading, stated = self.heading(self.first_of(*TIMES)), _VERTICAL.findall(self.grid.preamble)
            domains = {_DOMAINS.get(each.lower()) or measure_of(each) for each in stated}
            by_header = Measure.LENGTH in domains and Measure.TIME not in domains
            by_header &= not (heading.role in TIMES or heading.unit or self.options.columns)
            in_depth = (heading.measure is Measure.LENGTH or by_header) and not self.options.time_unit
        if in_depth:
            advice = f"export it in two-way time or, if it is in time, set {key}"
            raise InputError(f"the file says that it is in depth; {advice}", self.path)

    def note_incomplete(self, rows: Flags) -> None:
        """For tables in which nulls are usual."""
        if rows.any():
            lacking = count_of(
                np.count_nonzero(rows), "row lacks a value and is", "rows lack a value and are"
            )
            self.notes.warn(self.path, minor(f"{lacking} left out, from line {self.lines[rows][0]}"))

    def describe(self, **facts: object) -> None:
        used = [role for role in dict.fromkeys(self.roles) if role is not Column.SKIP]
        columns = {role.value: self.unit(role) for role in used}
        self.notes.describe(self.path, self.kind.value, layout=self.grid.layout, columns=columns, **facts)

    def _counts_upwards(self, role: Column, values: Floats) -> bool:
        """Most of a land well may lie above sea level, so TVDSS is judged by the way that it runs."""
        guide = next((other for other in (Column.MD, Column.TVD, *TIMES) if other in self), None)
        if role is Column.TVDSS and guide is not None:
            downwards = np.abs(self._stored(guide))
            known = np.isfinite(values + downwards)
            if known.sum() > 1 and (trend := np.cov(values[known], downwards[known])[0, 1]):
                return bool(trend < 0)
        return bool((values < 0).sum() > (values > 0).sum())

    def _stored(self, role: Column) -> Floats:
        self.first_of(role)
        columns = [self.grid.numbers(column) for column, held in enumerate(self.roles) if held is role]
        values = np.column_stack(columns).ravel()
        declared = parse_number(self.grid.items.get("NULL", ("", ""))[0])
        values[
            np.isin(
                values,
                (
                    *NULLS,
                    *_LARGE_NULLS * (role in MEASURES),
                    np.nan if declared is None else declared,
                    np.nan if self.options.null is None else self.options.null,
                ),
            )
        ] = np.nan
        # -999 is a fair depth or time where those count negative downwards.
        doubtful = np.isin(values, DOUBTFUL_NULLS)
        others = values[~doubtful & np.isfinite(values)]
        if not others.size or np.median(others) > 0:
            values[doubtful] = np.nan
        else:
            values[doubtful & ((values < others.min() * 1.5) | (values > others.max() / 1.5))] = np.nan
        return values

    def _usual_unit(self, role: Column) -> str:
        if role in ANGLES:
            return "deg"
        if role in DEPTHS:
            return self.stated_depth_unit or "m"
        largest = np.nanmax(np.abs(self._stored(role)), initial=0)
        if role in VELOCITY_COLUMNS:
            return "km/s" if largest < 20 else "m/s"
        return "s" if largest < (2 if self.kind is TableKind.WAVELET else _LONGEST_RECORD) else "ms"


def _units_of(role: Column) -> dict[str, float]:
    return UNITS[MEASURES[role]] if role in MEASURES else {}


@dataclass(frozen=True)
class TablePreview:
    """The first rows as written, and how each column will be read.

    `choices` are the wells or horizons in the file, for `TableOptions.select`. `problem` says why the
    roles or units cannot be used as they stand; the rows are still given, so that the user can settle it.
    """

    layout: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    row_count: int
    roles: tuple[Column, ...]
    units: tuple[str, ...]
    datum: float | None
    choices: tuple[str, ...]
    notes: tuple[str, ...]
    problem: str | None = None
    sheets: tuple[str, ...] = ()


def preview_table(path: Path | str, kind: TableKind, options: TableOptions | None = None) -> TablePreview:
    """Raises `InputError` only if the file cannot be split into rows and columns at all."""
    notes, problem, datum, choices = Notes(), None, None, ()
    try:
        table = Table(path, kind, options, notes)
        grid, roles = table.grid, table.roles
        if kind is TableKind.HORIZON:
            table.require_time()
        # A depth unit that is not stated is settled later, by the well's other files.
        units = ["" if role in DEPTHS and not table.stated_depth_unit else table.unit(role) for role in roles]
        datum = table.datum
        chooser = Column.NAME if kind is TableKind.HORIZON else Column.WELL
        choices = tuple(dict.fromkeys(table.texts(chooser))) if chooser in table else ()
    except InputError as error:
        grid, problem = read_grid(Path(path), options or TableOptions(), notes), str(error)
        roles, units = [Column.SKIP] * len(grid.columns), grid.units
    rows = tuple(zip(*(column[:_PREVIEW_ROWS] for column in grid.columns), strict=True))
    return TablePreview(
        grid.layout,
        tuple(grid.headings),
        rows,
        len(grid.lines),
        tuple(roles),
        tuple(units),
        datum,
        choices,
        tuple(notes.warnings),
        problem,
        grid.sheets,
    )
