"""One log file as curves in SI on ascending measured depth."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...data import DepthKind, WellLogs
from ...data.arrays import Floats, Integers
from ...data.survey import Column, LogOptions, TableOptions
from ...errors import InputError
from ...notices import minor, serious
from ...wording import count_of
from ..aliases import aliases, plain_heading
from ..grids import Grid, read_grid
from ..headings import read_heading
from ..notes import Notes
from ..numbers import parse_number
from ..unit_names import DEEPEST, LENGTHS, TIMES, Measure, plain_unit
from ..well_names import rows_of_well
from .checks import flag_faults
from .curves import CurveFacts, make_curves
from .merge import merge_logs
from .roles import named

_NULLS = (-999.0, -999.25, -999.99, -9999.0, -9999.25, -9999.99, -99999.0, -999999.0)
_POSITIVE_NULLS = (999.25, 9999.0, 9999.25, 99999.0)
_VERTICAL = (Column.TVD, Column.TVDSS, Column.TVDSD)
_BUSHING, _FLOOR = ("EKB", "KB", "RKB", "KBE"), ("EDF", "DF", "DFE", "ERT", "RTE")
_ABOVE_PERMANENT = ("APD", "APDAT")
_RIG_WORDS = ("KB", "RKB", "KELLY", "DF", "DRILL", "DERRICK", "RIG", "RT", "ROTARY")


@dataclass(frozen=True, eq=False)
class LogFile:
    """The logs, with what an import dialog shows.

    `datum` is the height of depth zero above sea level (m), where the header gives it. `index` holds the
    file's own depths; if they are vertical, `logs` takes the hole as vertical too.
    Without `states_depth_unit`, metres were assumed.
    """

    logs: WellLogs
    well: str
    datum: float | None
    depth_curve: str
    depth_unit: str
    curves: tuple[CurveFacts, ...]
    index: Floats
    depth_kind: DepthKind
    states_depth_unit: bool = True


def read_logs(path: Path | str, options: LogOptions | None = None, notes: Notes | None = None) -> WellLogs:
    """The curves of a LAS or delimited file."""
    return read_log_file(path, options, notes).logs


def read_log_file(
    path: Path | str, options: LogOptions | None = None, notes: Notes | None = None, well: str | None = None
) -> LogFile:
    """`well` picks the rows of one well from a table of several."""
    path, options, notes = Path(path), options or LogOptions(), notes or Notes()
    grid = read_grid(
        path, TableOptions(decimal=options.decimal, encoding=options.encoding, sheet=options.sheet), notes
    )
    if grid.holds not in (None, "logs"):
        raise InputError(f"this is a {grid.layout} file, which holds no logs", path)
    if not any(grid.headings):
        raise InputError("this is not LAS (no ~ sections), nor a table with a row of curve names", path)
    grid = _one_well(grid, well, options, notes)
    names = [name for each in (grid, *grid.further) for name in _unique(each.headings)]
    for name in (*(choice.name for choice in options.curves), *filter(None, [options.depth_curve])):
        if name.upper() not in map(str.upper, names):
            raise InputError(f"there is no curve {name!r}; the file has {', '.join(names[:60])}", path)
    file = _with_further(_section(grid, options, notes), grid.further, options, notes)
    flag_faults(file.logs, path, notes)
    described = [
        {
            "name": c.name,
            "role": c.role.value if c.role else None,
            "unit": c.unit,
            "count": c.count,
            "mean": c.mean,
        }
        for c in file.curves
    ]
    span = file.logs.measured_depth[[0, -1]].tolist()
    notes.describe(path, "logs", well=file.well, datum_m=file.datum, depth_m=span, curves=described)
    return file


def _section(grid: Grid, options: LogOptions, notes: Notes) -> LogFile:
    names = _unique(grid.headings)
    index = _depth_column(grid, names, options, notes)
    stated_unit = _depth_unit(grid, index, options, notes)
    depth_unit = stated_unit or "m"
    kind, datum = _depth_kind(grid, index), _datum(grid, depth_unit, options)
    stated, rows = _depths(grid, index, LENGTHS[depth_unit], options, notes)
    columns = {
        name: (column, _values(grid, column, options, notes)[rows])
        for column, name in enumerate(names)
        if column != index
        and grid.is_numeric(column)
        and (grid.headings[column] or any(grid.columns[column]))
    }
    curves, facts = make_curves(columns, grid, options, notes)
    logs = WellLogs(stated + (datum or 0.0) * (kind is DepthKind.TVDSS), curves)
    well = grid.items.get("WELL", ("", ""))[0]
    return LogFile(logs, well, datum, names[index], depth_unit, facts, stated, kind, bool(stated_unit))


def _with_further(first: LogFile, grids: tuple[Grid, ...], options: LogOptions, notes: Notes) -> LogFile:
    """Later sections are merged as further files would be."""
    runs = [first]
    for grid in grids:
        try:
            run = _section(grid, options, notes)
            if run.depth_kind is not first.depth_kind:
                raise InputError("their depth is of another kind")
            runs.append(run)
        except InputError as error:
            notes.warn(grid.path, f"the logs from line {grid.lines[0]} are left out: {error.cause}")
    if len(runs) == 1:
        return first
    logs, shift = merge_logs([run.logs for run in runs]), first.logs.measured_depth[0] - first.index[0]
    facts = tuple(curve for run in runs for curve in run.curves)
    return replace(first, logs=logs, curves=facts, index=logs.measured_depth - shift)


def _one_well(grid: Grid, well: str | None, options: LogOptions, notes: Notes) -> Grid:
    for heading, names in zip(grid.headings, grid.columns, strict=True):
        if plain_heading(heading) in aliases("columns")["well"]:
            rows = rows_of_well(names, well, options.select, grid.path, notes).tolist()
            columns = [[cells[row] for row in rows] for cells in grid.columns]
            return replace(grid, columns=columns, lines=[grid.lines[row] for row in rows])
    return grid


def _unique(headings: list[str]) -> list[str]:
    """Repeated mnemonics become GR:1, GR:2."""
    names = [heading or f"COLUMN{column + 1}" for column, heading in enumerate(headings)]
    return [
        f"{name}:{names[: column + 1].count(name)}" if names.count(name) > 1 else name
        for column, name in enumerate(names)
    ]


def _depth_column(grid: Grid, names: list[str], options: LogOptions, notes: Notes) -> int:
    if options.depth_curve is not None and options.depth_curve.upper() in map(str.upper, names):
        return [name.upper() for name in names].index(options.depth_curve.upper())
    plain = [plain_heading(heading).upper() for heading in grid.headings]
    roles = [grid.heading(column).role for column in range(len(names))]
    depths = [column for column, name in enumerate(plain) if name in aliases("curves")["depth"]]
    depths = [column for column in depths if grid.heading(column).measure is not Measure.TIME]
    depths += [column for column, role in enumerate(roles) if role is Column.MD]
    depths += [
        column for column, role in enumerate(roles) if role in _VERTICAL and grid.heading(column).datum
    ]
    if depths:
        if (kind := _depth_kind(grid, depths[0])) is not DepthKind.MD:
            taken = f"is a vertical depth ({kind.name}), and is turned into measured depth"
            notes.warn(grid.path, f"{names[depths[0]]} {taken} (or set depth_curve)")
        return depths[0]
    if (
        plain_unit(grid.units[0]) in TIMES
        or plain[0] in ("TIME", "TWT", "ETIM")
        or named(names[0])
        or not grid.is_numeric(0)
    ):
        raise InputError(f"no depth curve was found ({names[0]} is not one); set depth_curve", grid.path)
    kind = _depth_kind(grid, 0)
    taken = "measured depth" if kind is DepthKind.MD else f"{kind.name}, and turned into measured depth"
    notes.warn(grid.path, f"the first curve, {names[0]}, is taken as {taken} (or set depth_curve)")
    return 0


def _depth_kind(grid: Grid, index: int) -> DepthKind:
    return grid.heading(index).datum or DepthKind.MD


def _depth_unit(grid: Grid, index: int, options: LogOptions, notes: Notes) -> str | None:
    in_header = plain_unit(grid.items.get("STRT", ("", ""))[1])
    unit = (
        plain_unit(options.depth_unit or grid.heading(index).unit or _unknown_unit(grid, index)) or in_header
    )
    if not unit:
        notes.warn(grid.path, "depth has no unit, and is taken as metres (or set depth_unit)")
        return None
    if unit not in LENGTHS:
        raise InputError(f'{unit!r} is not a unit of depth; set depth_unit = "m" or "ft"', grid.path)
    if options.depth_unit is None and LENGTHS.get(in_header, LENGTHS[unit]) != LENGTHS[unit]:
        notes.warn(
            grid.path,
            f"depth is in {unit} by ~C but in {in_header} by STRT; {unit} is used (or set depth_unit)",
        )
    return unit


def _unknown_unit(grid: Grid, index: int) -> str:
    """What stands in the unit's place, unless it is the kind of depth: "Depth (MD)"."""
    return "" if read_heading("", grid.units[index]).datum else grid.units[index]


def _declared_nulls(grid: Grid, options: LogOptions) -> list[float]:
    nulls = (options.null, parse_number(grid.items.get("NULL", ("", ""))[0]))
    return [null for null in nulls if null is not None and np.isfinite(null)]


def _depths(
    grid: Grid, index: int, unit: float, options: LogOptions, notes: Notes
) -> tuple[Floats, Integers]:
    stored = grid.numbers(index)
    known = np.flatnonzero(
        np.isfinite(stored) & ~np.isin(stored, [*_NULLS, *filter(None, _declared_nulls(grid, options))])
    )
    if not known.size:
        raise InputError("no row has a depth", grid.path)
    stop = parse_number(grid.items.get("STOP", ("", ""))[0])
    steps = np.diff(stored[known])
    if (
        stop is not None
        and stop not in _declared_nulls(grid, options)
        and steps.size
        and (stop - stored[known[-1]]) * np.sign(steps[-1]) > max(10 * abs(steps[-1]), 1)
    ):
        notes.warn(
            grid.path,
            f"the data end at {stored[known[-1]]:g} but STOP is {stop:g}; the file may be cut short",
        )
    above_the_sea = _depth_kind(grid, index) is DepthKind.TVDSS and steps.sum() > 0
    if np.median(stored[known]) < 0 and not above_the_sea:
        notes.warn(grid.path, "the depths are negative, and are taken as counting downwards")
        stored = 0.0 - stored
    depth, firsts = np.unique(stored[known] * unit, return_index=True)
    if np.abs(depth).max() > DEEPEST:
        raise InputError(
            f"a depth of {np.abs(depth).max():g} m is not credible; set depth_unit or depth_curve", grid.path
        )
    if len(depth) < len(stored):
        rows = count_of(len(stored) - len(depth), "row is", "rows are")
        notes.warn(grid.path, minor(f"{rows} left out for a missing or repeated depth"))
    if (steps > 0).any() and (steps < 0).any():
        text = "the rows are not in order of depth, and were sorted"
        if _depth_kind(grid, index) is DepthKind.MD:
            notes.warn(grid.path, minor(text))
        else:
            notes.warn(grid.path, serious(f"{text}; a hole that turns upwards needs a curve of MD"))
    return depth, known[firsts]


def _values(grid: Grid, column: int, options: LogOptions, notes: Notes) -> Floats:
    values, declared = grid.numbers(column), _declared_nulls(grid, options)
    values[np.isin(values, declared)] = np.nan
    nulls = np.isin(values, _NULLS)
    # A velocity or a time can pass through 9999; as a null it stands apart from the rest.
    for null in _POSITIVE_NULLS:
        if (values == null).any() and np.count_nonzero(
            (values != null) & (np.abs(values - null) < 0.1 * null)
        ) < 3:
            nulls |= values == null
    if declared:
        for null in np.unique(values[nulls]):
            notes.warn(grid.path, minor(f"{null:g} is not the declared null, but is taken as one"))
    values[nulls] = np.nan
    return values


def _datum(grid: Grid, depth_unit: str, options: LogOptions) -> float | None:
    """The height of depth zero. APD counts from the permanent datum, which on land is not sea level."""
    nulls = (*_NULLS, *_declared_nulls(grid, options))

    def height(*names: str) -> float | None:
        for value, unit in (grid.items.get(name, ("", "")) for name in names):
            number = parse_number(value)
            if number and abs(number) < DEEPEST and number not in nulls:
                return number * LENGTHS.get(plain_unit(unit), LENGTHS[depth_unit])
        return None

    above, permanent = height(*_ABOVE_PERMANENT), height("EPD", "EPDAT")
    reference = "".join(grid.items.get(name, ("", ""))[0] for name in ("LMF", "DREF")).upper()
    from_floor = reference.replace(".", "").startswith(("DF", "DRILL"))
    rig = (*_FLOOR, *_BUSHING) if from_floor else (*_BUSHING, *_FLOOR)
    # A bare elevation is often the ground's, so it counts only where it is said to be the rig's.
    of_rig = grid.items.get("ELEV_TYPE", ("", ""))[0].upper().replace(".", "").startswith(_RIG_WORDS)
    rig += ("ELEV",) * of_rig
    return height("EREF") or (above + permanent if above and permanent else height(*rig) or above)
