"""survey.toml: the short file in which a person lists a survey's data and first settings."""

import math
from collections.abc import Iterable
from dataclasses import fields
from enum import Enum
from pathlib import Path
from typing import Any, TypeVar

from ..data import Anchor, Mode, Role, SeismicKind
from ..data.survey import (
    NEAR_SURFACE_VELOCITIES,
    VELOCITY_KINDS,
    WELL_TABLES,
    ByteOrder,
    Column,
    CurveChoice,
    FaultSource,
    HorizonSource,
    LogOptions,
    SegyOptions,
    SeismicDatum,
    SeismicSource,
    Survey,
    TableOptions,
    VelocitySource,
    WellSource,
)
from ..errors import InputError
from ..io.logs.roles import DERIVED, recognise
from ..io.notes import Notes
from ..io.segy.positions import ANGLE_UNITS, OFFSET_UNITS
from ..io.tables import PRESETS
from ..io.toml_entries import Entries
from ..io.unit_names import DEEPEST
from ..methods.conditioning.settings import ConditioningSettings
from ..notices import split_notes
from ..project.project import Project
from .settings_keys import settings_keys
from .settings_reader import with_settings

E = TypeVar("E", bound=Enum)

_BYTES = ("inline_byte", "crossline_byte", "x_byte", "y_byte", "offset_byte")
_LEVELS = (
    *("datum_m", "elevation_m", "time_datum_m", "ground_m", "water_depth_m"),
    *("water_velocity_m_s", "cover_velocity_m_s"),
)
_LAST_WORD = 237
_DECIMALS = {".": ".", ",": ","}


def read_survey(path: Path | str) -> Project:
    """The project that a survey file describes. The data files are not opened yet."""
    top = Entries.load(Path(path), notes := Notes())
    keys = settings_keys()
    files = ("seismic", "wells", "horizons", "faults", "velocities")
    top.allow(dict.fromkeys(("title", "synthetic", "seismic_datum", *files, *keys)))
    survey = Survey(
        tuple(map(_seismic, top.tables("seismic"))),
        tuple(_well(well, keys.table(["wells"])) for well in top.tables("wells")),
        tuple(map(_horizon, top.tables("horizons"))),
        top.text("title") or "",
        top.flag("synthetic") or False,
        _velocities(top.table("velocities")) if "velocities" in top.values else None,
        _seismic_datum(top.table("seismic_datum")),
        tuple(FaultSource(each.file("path"), _table_options(each)) for each in top.tables("faults", "path")),
        tuple(map(str, split_notes(notes.warnings)[0])),
    )
    if not (survey.seismic or survey.wells):
        raise InputError("the survey lists no [[seismic]] and no [[wells]]", path)
    for key, sources in (("wells", survey.wells), ("horizons", survey.horizons)):
        names = [source.name for source in sources]
        if repeated := [name for name in names if names.count(name) > 1]:
            raise top.error(key, f"the name {repeated[0]!r} is used twice")
    project = with_settings(Project(survey), top)
    for mode in Mode:
        table = top.table("conditioning").table(mode.value.lower())
        if "velocities" in table.values and not project.get(ConditioningSettings).moveout:
            raise table.error("velocities", "these correct moveout, so they need moveout = true")
    return project


def _by_value(kind: type[E]) -> dict[str, E]:
    return {member.value: member for member in kind}


def _seismic(entries: Entries) -> SeismicSource:
    overrides = [
        {"interval": "interval_ms", "start": "start_ms"}.get(field.name, field.name)
        for field in fields(SegyOptions)
    ]
    entries.allow(("path", "mode", "kind", "angle_deg", "trace_byte", *overrides))
    angle = entries.degrees("angle_deg")
    kind = entries.member("kind", SeismicKind) or (
        SeismicKind.STACK if angle is None else SeismicKind.ANGLE_STACK
    )
    if (kind is SeismicKind.ANGLE_STACK) != (angle is not None):
        raise entries.error("angle_deg", 'this key and kind = "angle-stack" go together')
    if angle is not None and not 0 <= angle < math.pi / 2:
        raise entries.error("angle_deg", "an angle of incidence is at least 0 and below 90")
    mode = entries.member("mode", Mode) or Mode.PP
    return SeismicSource(
        entries.file("path"),
        mode,
        kind,
        angle,
        entries.integer("trace_byte", 1, _LAST_WORD),
        _segy_options(entries),
    )


def _segy_options(entries: Entries) -> SegyOptions:
    interval = entries.milliseconds("interval_ms")
    if interval is not None and not 1e-7 <= interval <= 1:
        raise entries.error("interval_ms", "the sample interval must be above 0 and at most 1000 ms")
    if "inline" in entries.values and "crossline" in entries.values:
        raise entries.error("crossline", "a line is either an inline or a crossline; give one of them")
    return SegyOptions(
        *(entries.integer(key, 1, _LAST_WORD) for key in _BYTES),
        coordinate_scalar=entries.integer("coordinate_scalar", -10000, 10000),
        interval=interval,
        start=entries.milliseconds("start_ms"),
        byte_order=entries.member("byte_order", ByteOrder),
        sample_format=entries.integer("sample_format", 1, 16),
        offset_unit=entries.choice("offset_unit", {unit: unit for unit in (*OFFSET_UNITS, *ANGLE_UNITS)}),
        whole_traces_only=entries.flag("whole_traces_only") or False,
        inline=entries.integer("inline"),
        crossline=entries.integer("crossline"),
        reverse_polarity=entries.flag("reverse_polarity"),
    )


def _well(entries: Entries, of_settings: Iterable[str]) -> WellSource:
    entries.allow(("name", "logs", *WELL_TABLES, "anchor", *_LEVELS, "trace", "x", "y", *of_settings))
    logs = entries.require("logs", entries.tables("logs", "path") or None)
    log_options = tuple(map(_log_options, logs))
    x, y = entries.number("x"), entries.number("y")
    if (x is None) != (y is None):
        raise entries.error("x" if x is None else "y", "x and y go together")
    tables: dict[str, Any] = {}
    for key in WELL_TABLES:
        tables[key], tables[f"{key}_options"] = _table(entries, key)
    return WellSource(
        entries.require("name", entries.text("name")),
        tuple(log.file("path") for log in logs),
        anchor=_anchor(entries.table("anchor")) if "anchor" in entries.values else None,
        trace=entries.integer("trace"),
        x=x,
        y=y,
        log_options=log_options if set(log_options) != {LogOptions()} else (),
        **tables,
        **_levels(entries, _LEVELS),
    )


def _seismic_datum(entries: Entries) -> SeismicDatum:
    keys = ("elevation_m", "replacement_velocity_m_s")
    entries.allow(keys)
    return SeismicDatum(**_levels(entries, keys))


def _levels(entries: Entries, keys: tuple[str, ...]) -> dict[str, Any]:
    """Heights and velocities by their fields, which are the keys without the unit."""
    for key in keys:
        least, greatest = NEAR_SURFACE_VELOCITIES if key.endswith("_m_s") else (-DEEPEST, DEEPEST)
        least = 0 if key == "water_depth_m" else least
        if (value := entries.number(key)) is not None and not least <= value <= greatest:
            raise entries.error(key, f"expected a number from {least:g} to {greatest:g}")
    return {key.removesuffix("_s").removesuffix("_m"): entries.number(key) for key in keys}


def _anchor(entries: Entries) -> Anchor:
    entries.allow(("md_m", "twt_ms"))
    return Anchor(
        entries.require("md_m", entries.number("md_m")),
        entries.require("twt_ms", entries.milliseconds("twt_ms")),
    )


def _log_options(entries: Entries) -> LogOptions:
    entries.allow(("path", *(field.name for field in fields(LogOptions))))
    curves, choices = entries.table("curves"), []
    for name in curves.values:
        curve, known = curves.table(name), recognise(name)
        curve.allow(("role", "unit"))
        role = known.role if known else None
        if "role" in curve.values:
            role = curve.choice("role", {**_by_value(Role), "none": None})
        # A name that is not listed needs the file's description to tell its role.
        unit_only = "role" not in curve.values and (known is None or known.rank >= DERIVED)
        choices.append(CurveChoice(name, role, curve.text("unit"), unit_only))
    return LogOptions(
        tuple(choices),
        entries.text("depth_curve"),
        entries.text("depth_unit"),
        entries.number("null"),
        entries.choice("decimal", _DECIMALS),
        entries.text("encoding"),
        entries.text("select"),
        entries.text("sheet"),
    )


def _table(owner: Entries, key: str) -> tuple[Path | None, TableOptions]:
    """A file name, or a table of `path` and how to read it."""
    found = owner.tables(key, "path")
    if len(found) > 1:
        raise owner.error(key, "expected one file, not several")
    if not found:
        return None, TableOptions()
    options = _table_options(found[0])
    return found[0].file("path"), options


def _table_options(entries: Entries) -> TableOptions:
    entries.allow(("path", *(field.name for field in fields(TableOptions))))
    return TableOptions(
        columns=entries.choices("columns", _by_value(Column)),
        preset=entries.choice("preset", {name: name for name in PRESETS}),
        depth_unit=entries.text("depth_unit"),
        time_unit=entries.text("time_unit"),
        velocity_unit=entries.text("velocity_unit"),
        select=entries.text("select"),
        null=entries.number("null"),
        separator=entries.text("separator"),
        decimal=entries.choice("decimal", _DECIMALS),
        encoding=entries.text("encoding"),
        skip_lines=entries.integer("skip_lines", 0) or 0,
        sheet=entries.text("sheet"),
    )


def _velocities(entries: Entries) -> VelocitySource:
    entries.allow(("pp", "ps", "kind"))
    (pp, pp_options), (ps, ps_options) = _table(entries, "pp"), _table(entries, "ps")
    kind = entries.choice("kind", VELOCITY_KINDS)
    return VelocitySource(entries.require("pp", pp), ps, pp_options, ps_options, kind)


def _horizon(entries: Entries) -> HorizonSource:
    entries.allow(("name", "pp", "ps", "background"))
    (pp, pp_options), (ps, ps_options) = _table(entries, "pp"), _table(entries, "ps")
    entries.require("pp", pp or ps)
    name, guides = entries.require("name", entries.text("name")), entries.flag("background") is not False
    return HorizonSource(name, pp, ps, pp_options, ps_options, guides)
