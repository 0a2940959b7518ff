"""The moveout of gathers that still have it: from picks, else from the velocity model, else from a scan."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...conditioning.moveout import Moveout
from ...conditioning.picks import Picks
from ...conditioning.routes import examined_gathers
from ...conditioning.velocity_scan import pick_velocities, scan_velocities
from ...data import Mode, SeismicKind, SeismicLine, VelocityModel
from ...errors import InputError
from ...gathers.profiles import largest_traced_offset, line_rays
from ...gathers.velocities import rms_velocities
from ...graph.request import Request
from ...graph.stage import Choose, Maybe, Read, Stage
from ...project.project import Project
from ..survey.sources import PP_SEISMIC, PS_SEISMIC
from ..velocities.stages import VELOCITY
from .settings import ConditioningSettings

SEISMIC = {Mode.PP: PP_SEISMIC, Mode.PS: PS_SEISMIC}
_SHOWN_VELOCITIES = 9


@dataclass(frozen=True, eq=False)
class LineMoveout:
    """`velocities` are the stacking velocities that `moveout` has, and `source` says where they are from."""

    moveout: Moveout
    velocities: Picks
    source: str


def _picked(line: SeismicLine, velocities: Picks, source: str = "picks") -> LineMoveout | None:
    if line.kind is not SeismicKind.OFFSET_GATHERS:
        return None
    return LineMoveout(
        Moveout.hyperbolic(velocities, line.axis, largest_traced_offset(line)), velocities, source
    )


def _estimated(line: SeismicLine, model: VelocityModel | None) -> LineMoveout | None:
    if line.kind is not SeismicKind.OFFSET_GATHERS:
        return None
    axis = line.axis
    if model is not None:
        times = np.linspace(axis.start, axis.end, _SHOWN_VELOCITIES)
        velocities = np.interp(
            times, model.vertical_time(axis.domain)[1:], rms_velocities(model, axis.domain)
        )
        picks = tuple(zip(times.tolist(), velocities.tolist(), strict=True))
        return LineMoveout(Moveout.along_rays(line_rays(line, model, axis)), picks, "the velocity model")
    gathers = examined_gathers(line)
    picks = pick_velocities(scan_velocities(gathers[len(gathers) // 2])) if gathers else ()
    if not picks:
        raise InputError(
            f"no reflection of {line.name} gives a stacking velocity: give velocities, or import a well"
        )
    return _picked(line, picks, "a semblance scan")


def _modelled(line: SeismicLine, model: VelocityModel | None) -> LineMoveout | None:
    return None if model is None else _estimated(line, model)


_NO_MOVEOUT: Stage[LineMoveout | None] = Stage("no_moveout", "Finding the moveout", lambda: None)


def moveout_input(name: str, mode: Mode, settings: Callable[[Project], ConditioningSettings]) -> Choose:
    """A `LineMoveout`, or None for flat gathers. Only an estimated one depends on the wells."""
    velocities = Read(lambda request: settings(request.project).of(mode).velocities)
    picked = Stage(f"{name}_picked", "Finding the moveout", _picked, (SEISMIC[mode], velocities))
    estimated = Stage(
        f"{name}_estimated", "Finding the moveout", _estimated, (SEISMIC[mode], Maybe(VELOCITY))
    )

    def pick(request: Request) -> Stage[LineMoveout | None]:
        if not settings(request.project).moveout:
            return _NO_MOVEOUT
        return picked if velocities.pick(request) else estimated

    return Choose(pick, (_NO_MOVEOUT, picked, estimated))


def moveout_to_restore(name: str, mode: Mode, settings: Callable[[Project], ConditioningSettings]) -> Choose:
    """As `moveout_input`, but also for gathers that came flat, of which a scan would tell nothing."""
    removed = moveout_input(name, mode, lambda project: replace(settings(project), moveout=True))
    modelled = Stage(f"{name}_modelled", "Finding the moveout", _modelled, (SEISMIC[mode], Maybe(VELOCITY)))

    def pick(request: Request) -> Stage[LineMoveout | None]:
        own = settings(request.project)
        return removed.pick(request) if own.moveout or own.of(mode).velocities else modelled

    return Choose(pick, (*removed.among, modelled))
