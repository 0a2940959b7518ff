"""The conditioning that is applied to the line, and the draft of it that the preview shows."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

from ...conditioning.flow import Finish, Flow, Preparation
from ...conditioning.moveout import STRETCH_LIMIT
from ...conditioning.picks import Picks, check_picks
from ...conditioning.radon import PREWHITENING, Curve
from ...conditioning.routes import Route
from ...conditioning.separation import CUT, Solver, Transform
from ...data import Mode
from ...data.units import MILLISECOND
from ...errors import InputError
from ...io.toml_entries import Entries
from ...parameters import Declared, DockGroup, Form, Range, Unit, parameter, part
from ...project.project import Project, Settings

__all__ = [
    "ConditioningSettings",
    "Curve",
    "DraftSettings",
    "ModeConditioning",
    "Picks",
    "Route",
    "Solver",
    "draft_of",
    "with_draft",
]

LEAST_VELOCITY = 300.0
LEAST_CUT = 0.004

_MULTIPLES = DockGroup("Multiples", ("Condition",), 10)
_TRANSFORM = DockGroup("Radon transform", ("Condition",), 20, folded=True)
TRACES_GROUP = DockGroup("Mutes, filter and trim", ("Condition",), 30)
_MOVEOUT_GROUP = DockGroup("Moveout", ("Condition",), 40)


def _read_picks(entries: Entries, key: str, unit: Unit) -> Picks:
    listed = entries.values[key]
    if not (isinstance(listed, list) and all(isinstance(row, list) for row in listed)):
        raise entries.error(
            key, "expected pairs of a time in ms and a value, such as [[1000, 20], [2000, 40]]"
        )
    pairs = (Entries({key: row}, entries.path, entries.place).numbers(key, count=2) for row in listed)
    return tuple((pair[0] * MILLISECOND, pair[1] * unit.size) for pair in pairs if pair)


def _written_picks(picks: Picks, unit: Unit) -> list[list[float]]:
    return [[Unit.MILLISECOND.shown(time), unit.shown(value)] for time, value in picks]


_line = partial(parameter, (), group=(), form=Form("[[time in ms, value], …]", _read_picks, _written_picks))
_mute = partial(_line, unit=Unit.METRE, unit_if=("mutes_are_angles", Unit.DEGREE))


def _require(met: bool, cause: str) -> None:
    if not met:
        raise InputError(cause)


@dataclass(frozen=True)
class ModeConditioning(Declared):
    """What differs between PP and PS. Picks are (time, value) pairs in the mode's own time.

    The mutes hold offsets, or angles if `mutes_are_angles`. `radon_mute` holds moveouts, and takes the place
    of the constant cut. `band` is four corners in Hz.
    """

    velocities: Picks = _line(
        "Stacking velocities",
        "They correct the moveout, and so need `moveout = true`.",
        unit=Unit.METRE_PER_SECOND,
        valid=Range(LEAST_VELOCITY, below=math.inf),
        key="velocities",
    )
    band: tuple[float, ...] | None = parameter(
        None,
        "band-pass",
        "Four corners, such as 3, 6, 60, 80. Left empty, all frequencies pass.",
        unit=Unit.HERTZ,
        unset="off",
        group=TRACES_GROUP,
        row=1,
        count=4,
    )
    inner_mute: Picks = _mute("Inner mute", "The nearest offset, or angle, that is kept.")
    outer_mute: Picks = _mute("Outer mute", "The farthest offset, or angle, that is kept.")
    mutes_are_angles: bool = False
    radon_mute: Picks = _line(
        "Radon mute",
        "A cut that changes with time, in place of the constant one.",
        unit=Unit.MILLISECOND,
        valid=Range(LEAST_CUT / MILLISECOND, below=math.inf),
        name="Radon mute",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        check_picks(self.velocities, "the stacking velocities")
        check_picks(self.inner_mute, "the inner mute")
        check_picks(self.outer_mute, "the outer mute")
        check_picks(self.radon_mute, "the Radon mute")
        band = self.band
        _require(
            band is None or (len(band) == 4 and 0 <= band[0] <= band[1] < band[2] <= band[3] < math.inf),
            "a band-pass is four frequencies that ascend from 0 or more",
        )


@dataclass(frozen=True)
class ConditioningSettings(Settings, key="conditioning", group=_TRANSFORM):
    """`moveout` says that the offset gathers still have theirs. Times are seconds.

    `cut` and `greatest_moveout` are measured at a gather's far trace. `neighbours` is the number of gathers
    on each side that join a super gather, and `trim` the largest trim static.
    """

    demultiple: bool = parameter(
        False,
        "Remove multiples",
        "Subtract the curves that lie beyond the mute in the Radon transform.",
        group=_MULTIPLES,
    )
    diffractions: bool = parameter(
        False,
        "Keep only diffractions",
        "Subtract the reflections, to show what scatters. For looking at: such gathers cannot be inverted.",
    )
    solver: Solver = parameter(
        Solver.SPARSE,
        "Solver",
        "Sparse keeps amplitude against offset and leaves noise alone. Weighted is several times faster and "
        "takes some noise with the multiples. Damped least squares also weakens near and far amplitudes.",
        row=1,
    )
    curve: Curve = parameter(
        Curve.PARABOLIC,
        "Curve",
        "Parabolas suit multiples after moveout correction, hyperbolas long offsets, and lines linear noise.",
        row=2,
    )
    cut: float = parameter(
        CUT,
        "Cut",
        "The most moveout, at the far trace, that a primary may have. A smaller cut removes multiples with "
        "less moveout, and primaries that are not quite flat. Moving it straightens a mute that was drawn.",
        unit=Unit.MILLISECOND,
        valid=Range(LEAST_CUT / MILLISECOND, 2000),
        slider=(4, 400),
        logarithmic=True,
        group=_MULTIPLES,
    )
    greatest_moveout: float | None = parameter(
        None,
        "Greatest moveout",
        "Where the transform ends. It must hold all multiples; more than that costs time and resolution. "
        "Estimated for each gather from its coherent events.",
        unit=Unit.MILLISECOND,
        valid=Range(most=4000),
        slider=(100, 2000),
        logarithmic=True,
        row=3,
    )
    prewhitening: float = parameter(
        PREWHITENING,
        "α  Radon pre-whitening",
        "The damping of the weighted and damped solvers. More is steadier and fits the gather less closely. "
        "The sparse solver measures the noise instead.",
        valid=Range(1e-4, 10),
        slider=(1e-4, 1),
        logarithmic=True,
        name="Radon pre-whitening α",
        row=4,
    )
    moveout: bool = parameter(
        False,
        "Gathers still have moveout",
        "Correct it first, with the picks on the Moveout page; without any, with the imported velocities "
        "or the wells; without those, with a semblance scan.",
        group=_MOVEOUT_GROUP,
    )
    stretch_limit: float = parameter(
        STRETCH_LIMIT,
        "Stretch limit",
        "Mute where the correction makes a wavelet this many times longer. A higher limit keeps wider "
        "angles, at a lower frequency.",
        valid=Range(above=1, most=10),
        slider=(1.05, 3),
        group=_MOVEOUT_GROUP,
    )
    route: Route = parameter(
        Route.RAY_TRACING,
        "Route to p",
        "Ray tracing relies on the velocities. Tau-p and local slopes take p from the moveout of the "
        "gathers: tau-p sums traces and is calibrated at the wells, and slopes map them one by one.",
        options={"Ray tracing": Route.RAY_TRACING, "Tau-p": Route.TAU_P, "Local slopes": Route.SLOPES},
        group=_MOVEOUT_GROUP,
    )
    neighbours: int = parameter(
        0,
        "Super gather: each side",
        "Gathers on each side that are averaged in. More lowers the noise, and smears dips and faults.",
        valid=Range(0, 10),
        name="neighbours in a super gather",
        group=TRACES_GROUP,
    )
    trim: float = parameter(
        0.0,
        "Largest trim static",
        "How far a trace may shift to line up with the others; 0 is off. Keep it below a third of a period, "
        "or noise lines up too.",
        unit=Unit.MILLISECOND,
        valid=Range(0, 50),
        slider=(0, 20),
        group=TRACES_GROUP,
    )
    pp: ModeConditioning = part(ModeConditioning(), "PP", "pp")
    ps: ModeConditioning = part(ModeConditioning(), "PS", "ps", needs_ps=True)
    match_stacks: bool = parameter(
        True,
        "Match angle stacks",
        "Give angle stacks one shift, phase and polarity. Turn it off if they should differ, as over a short "
        "record whose AVO reverses polarity.",
        group=TRACES_GROUP,
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        greatest = self.greatest_moveout
        _require(greatest is None or self.cut < greatest, "the greatest moveout must exceed the cut")
        _require(
            self.moveout or self.route is Route.RAY_TRACING,
            "tau-p and slopes are for gathers that still have moveout; flat ones need ray tracing",
        )

    def of(self, mode: Mode) -> ModeConditioning:
        return self.pp if mode is Mode.PP else self.ps

    def edited(self, mode: Mode, **fields: Any) -> Self:
        """For example `settings.edited(Mode.PS, band=(3, 6, 40, 50))`."""
        return replace(self, **{mode.value.lower(): replace(self.of(mode), **fields)})

    def flow(self, mode: Mode) -> Flow:
        own = self.of(mode)
        return Flow(
            Preparation(self.stretch_limit, self.neighbours, own.band, own.inner_mute, own.outer_mute),
            Transform(self.solver, self.curve, self.greatest_moveout, self.prewhitening),
            Finish(self.demultiple, self.diffractions, own.radon_mute or ((0.0, self.cut),), self.trim),
        )


@dataclass(frozen=True)
class DraftSettings(Settings, key="conditioning_draft"):
    """Conditioning that is being tried on one gather. None while it is the same as the applied one."""

    conditioning: ConditioningSettings | None = None


def draft_of(project: Project) -> ConditioningSettings:
    return project.get(DraftSettings).conditioning or project.get(ConditioningSettings)


def with_draft(project: Project, draft: ConditioningSettings) -> Project:
    return project.with_settings(DraftSettings(None if draft == project.get(ConditioningSettings) else draft))
