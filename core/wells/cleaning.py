"""What is believed of a well's logs: the interpreter's edits, and the removal of what is not formation."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Flags, Flaw, Floats, Integers, LogTrust, Role, Well, WellLogs
from ..data.trust import ELASTIC_ROLES
from ..errors import Unavailable
from ..notices import minor
from ..wording import count_of
from .editing import LogEdits, despike, gap_lengths
from .flaws import casing_arrivals, cycle_skips, enlarged_hole, mud_in_density, poor_pad_contact
from .path import vertical_depth

_FEWEST_SAMPLES = 10
_LARGEST_S_TO_P = np.sqrt(3) / 2
"""Beyond this ratio the bulk modulus is negative."""
_SHORTEST_ABSENCE, _ABSENT_STEPS = 3.0, 10
"""Rows are missing where depth jumps by over so many metres and so many of the usual steps."""
_HALF_TRUSTED_GAP = 10.0
"""Metres, about a tenth of a wavelength: the seismic hardly sees what a shorter bridge leaves out."""
_ESTIMATE_TRUST = 0.25
"""An estimate from Vp has the trend, and little of the detail that is the curve's own. A judgement."""
_BAD_HOLE_TRUST = 0.6
"""Of a reading that is kept although the hole is bad. A judgement."""
_NOTABLE_LENGTH = 10.0
"""Metres of a log that must be replaced before it is warned of."""


@dataclass(frozen=True, eq=False)
class CleanLogs:
    """Over the sonic's interval, with NaN where nothing is believed. `flaws` is as in `LogTrust`."""

    source: Well
    edits: LogEdits
    measured_depth: Floats
    depth: Floats
    original: dict[Role, Floats]
    logs: dict[Role, Floats]
    flaws: Integers
    notes: list[str]


def clean_logs(well: Well, edits: LogEdits) -> CleanLogs:
    table, absent = _with_missing_rows(well.logs)
    along, notes = table.measured_depth, []
    original = {role: _read_log(table, role) for role in ELASTIC_ROLES}
    logs = {role: values.copy() for role, values in original.items()}
    for rejection in edits.rejections:
        if rejection.role in logs:
            logs[rejection.role][(along >= rejection.top) & (along <= rejection.base)] = np.nan
    if edits.despike:
        logs = {
            role: despike(along, log, edits.spike_length, edits.spike_threshold) for role, log in logs.items()
        }
    impossible = logs[Role.VS] > _LARGEST_S_TO_P * logs[Role.VP]
    if impossible.any():
        _drop_impossible(logs, impossible)
        samples = count_of(impossible.sum(), "sample is", "samples are")
        notes.append(f"from {along[impossible][0]:.0f} m, {samples} not used: Vs is too high for the Vp.")
    flaws = np.tile(absent * int(Flaw.MISSING_ROWS), (3, 1))
    if edits.repair and np.isfinite(logs[Role.VP]).sum() >= _FEWEST_SAMPLES:
        notes += _drop_flawed(table, logs, flaws)
    sonic = np.isfinite(logs[Role.VP])
    if sonic.sum() < _FEWEST_SAMPLES:
        raise Unavailable("it has no sonic or P-velocity log.")
    depth = vertical_depth(well.deviation, along) - well.datum
    spanned = np.isfinite(gap_lengths(along, sonic))
    kept = spanned & (depth > np.append(-np.inf, np.maximum.accumulate(depth)[:-1])) & (depth >= 0)
    if (kept & sonic).sum() < _FEWEST_SAMPLES:
        raise Unavailable("its sonic log lies above the seismic datum or along a level hole.")
    if np.any(spanned & ~kept):
        samples = count_of(np.sum(spanned & ~kept), "sample is", "samples are")
        notes.append(minor(f"{samples} above the datum or in a rising hole, and not used."))
    original, logs = ({role: log[kept] for role, log in group.items()} for group in (original, logs))
    return CleanLogs(well, edits, along[kept], depth[kept], original, logs, flaws[:, kept], notes)


def trust_in(clean: CleanLogs) -> LogTrust:
    """Once the gaps are filled. A bridge of length L has trust 1/(1 + (L/10 m)²)."""
    values, flaws = np.where(clean.flaws & int(Flaw.WASHOUT), _BAD_HOLE_TRUST, 1.0), clean.flaws.copy()
    for row, role in enumerate(ELASTIC_ROLES):
        lengths = gap_lengths(clean.measured_depth, np.isfinite(clean.logs[role]))
        curve = clean.source.logs.with_role(role)
        estimated = np.full(len(lengths), curve is not None and curve.estimated)
        if role is not Role.VP:
            estimated |= lengths > clean.edits.longest_gap
        values[row] *= np.where(estimated, _ESTIMATE_TRUST, 1 / (1 + (lengths / _HALF_TRUSTED_GAP) ** 2))
        flaws[row] |= np.where(estimated, int(Flaw.ESTIMATED), (lengths > 0) * int(Flaw.BRIDGED))
    return LogTrust(values, flaws)


def _with_missing_rows(logs: WellLogs) -> tuple[WellLogs, Flags]:
    """Rows that a file leaves out become nulls, at the usual step. Also returns which those are."""
    depth, steps = logs.measured_depth, np.diff(logs.measured_depth)
    usual = float(np.median(steps)) if steps.size else 1.0
    jumps = np.flatnonzero(steps > max(_SHORTEST_ABSENCE, _ABSENT_STEPS * usual))
    # A stray depth far from the rest must not fill the memory.
    counts = np.minimum(np.rint(steps[jumps] / usual), 4 * len(depth)).astype(int)
    added = [np.linspace(depth[k], depth[k + 1], n + 1)[1:-1] for k, n in zip(jumps, counts, strict=True)]
    before = np.repeat(jumps + 1, counts - 1)
    curves = tuple(replace(c, values=np.insert(c.values.astype(float), before, np.nan)) for c in logs.curves)
    filled = WellLogs(np.insert(depth.astype(float), before, np.concatenate([[], *added])), curves)
    return filled, np.insert(np.zeros(len(depth), bool), before, True)


def _read_log(logs: WellLogs, role: Role) -> Floats:
    curve = logs.with_role(role)
    if curve is None:
        return np.full(len(logs.measured_depth), np.nan)
    return np.where(np.isfinite(curve.values) & (curve.values > 0), curve.values, np.nan)


def _drop_impossible(logs: dict[Role, Floats], impossible: Flags) -> None:
    """Of Vp and Vs, drop the one that lies further from the sound samples nearby."""
    sound = np.isfinite(logs[Role.VP] * logs[Role.VS]) & ~impossible
    blame_p = np.zeros_like(impossible)
    if sound.any():
        index = np.arange(len(sound))
        p_jump, s_jump = (
            np.abs(np.log(logs[role] / np.interp(index, index[sound], logs[role][sound])))
            for role in (Role.VP, Role.VS)
        )
        blame_p = impossible & (p_jump > s_jump)
    logs[Role.VP][blame_p] = np.nan
    logs[Role.VS][impossible] = np.nan


def _drop_flawed(table: WellLogs, logs: dict[Role, Floats], flaws: Integers) -> list[str]:
    """Mark `flaws`, and turn into gaps the readings that are surely not the formation's."""
    along, notes = table.measured_depth, []

    def drop(flaw: Flaw, where: Flags, roles: tuple[Role, ...], what: str) -> None:
        for role in roles:
            logs[role][where] = np.nan
            flaws[ELASTIC_ROLES.index(role), where] |= int(flaw)
        if (length := np.gradient(along)[where].sum()) > _NOTABLE_LENGTH:
            first, last = along[where][[0, -1]]
            notes.append(
                minor(f"{what} over {length:.0f} m between {first:.0f} and {last:.0f} m, and is not used.")
            )

    cased = casing_arrivals(along, logs[Role.VP], logs[Role.DENSITY])
    drop(Flaw.CASING, cased, ELASTIC_ROLES, "the sonic reads casing")
    drop(Flaw.CYCLE_SKIP, cycle_skips(along, logs), (Role.VP,), "the sonic skips cycles")
    enlarged = enlarged_hole(table)
    bad_hole = (enlarged | poor_pad_contact(table)) & np.isfinite(logs[Role.DENSITY])
    flaws[[0, 2]] |= np.array([enlarged, bad_hole]) * int(Flaw.WASHOUT)
    muddy = mud_in_density(logs[Role.VP], logs[Role.DENSITY], bad_hole)
    drop(Flaw.WASHOUT, muddy, (Role.DENSITY,), "density reads low in washouts")
    return notes
