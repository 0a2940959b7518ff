"""The heights of a well's depth zero and of the seismic datum, from the survey and the well's own files."""

from dataclasses import replace
from pathlib import Path

from ..data import DepthKind, Well
from ..data.survey import SeismicDatum, WellSource
from ..errors import InputError
from ..wells.datums import elevation_of_time_zero, surface_at, timed_from_datum
from .notes import Notes

_SAME_LEVEL = 0.5
"""Metres: as between a kelly bushing and the rig floor."""
_ANOTHER_DATUM = 10.0
"""Metres. A header that differs from `datum_m` by less is taken as imprecise, not as a sign of land."""


def with_levels(
    well: Well, source: WellSource, datum: SeismicDatum, header: tuple[float, Path] | None, notes: Notes
) -> Well:
    """The well with its datums, its surface, and times that count from the seismic datum.

    `header` is the elevation of depth zero that one of its files states. Of that elevation, the seismic
    datum's and the height between them, any two give the third. What the survey says comes first.
    """
    elevation = source.elevation if source.elevation is not None else header and header[0]
    seismic = datum.elevation
    if source.datum is not None and source.elevation is not None:
        implied = source.elevation - source.datum
        if seismic is not None and abs(implied - seismic) > _SAME_LEVEL:
            raise InputError(
                f"elevation_m and datum_m of well {well.name} put the seismic datum at {implied:g} m, "
                f"but it is given as {seismic:g} m; leave one of them out"
            )
        seismic = implied if seismic is None else seismic
    if seismic is None:
        seismic = _unstated_datum(well, source, elevation, datum.replacement_velocity, notes)
    height = source.datum
    if height is None and elevation is not None:
        height = elevation - seismic
        if source.elevation is None and header is not None:
            taken = (
                f"the depth zero of {well.name}, {elevation:.2f} m above sea level, is taken from this file"
            )
            notes.warn(header[1], f"{taken} (or set elevation_m)")
    elif height is None and (seismic or _is_subsea(well)):
        unknown = f"the height of the depth zero of {well.name} is unknown, and taken as the seismic datum's"
        notes.warn(source.time_depth or source.logs[0], f"{unknown}; set elevation_m")
    well = replace(
        well, datum=height or 0.0, seismic_datum=seismic, replacement_velocity=datum.replacement_velocity
    )
    well = well if source.time_datum is None else timed_from_datum(well, source.time_datum)
    return replace(well, surface=surface_at(well, source))


def _is_subsea(well: Well) -> bool:
    return well.checkshots is not None and well.checkshots.depth_kind in (DepthKind.TVDSS, DepthKind.TVDSD)


def _unstated_datum(
    well: Well, source: WellSource, elevation: float | None, velocity: float | None, notes: Notes
) -> float:
    """Sea level, unless the well's times cannot have begun there."""
    if source.time_depth is None or well.checkshots is None or source.time_datum is not None:
        return 0.0
    advice = "set the elevation of seismic_datum"
    implied = None if elevation is None or source.datum is None else elevation - source.datum
    zero = elevation_of_time_zero(well.checkshots, velocity)
    if zero is None:
        if implied is not None and implied > _ANOTHER_DATUM and well.checkshots.depth_kind is DepthKind.TVDSS:
            differ = (
                f"depth zero is {elevation:g} m above sea level by a header, and datum_m is {source.datum:g}"
            )
            notes.warn(source.time_depth, f"{differ}; if time does not count from sea level, {advice}")
        return 0.0
    late = "the times are too late to count from sea level"
    # A `datum_m` as large as the datum's own height was surely measured from sea level.
    if (elevation is None) if source.datum is None else (source.datum > zero / 2):
        notes.warn(source.time_depth, f"{late}, and reach zero about {zero:g} m above it; {advice}")
        return 0.0
    found = implied if implied is not None and zero / 2 < implied < 2 * zero else zero
    notes.warn(source.time_depth, f"{late}; the seismic datum is taken as {found:g} m above it (or {advice})")
    return found
