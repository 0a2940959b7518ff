"""The moveout of gathers that still have it: from picks, else from the velocity model, else from a scan."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...conditioning.flow import Flow, conditioned_line
from ...conditioning.moveout import Moveout
from ...conditioning.picks import Picks
from ...conditioning.routes import examined_gathers
from ...conditioning.velocity_scan import pick_velocities, scan_velocities
from ...data import Geometry, Mode, Section, SeismicKind, SeismicLine, VelocityModel
from ...errors import InputError
from ...gathers.profiles import full_stack, largest_traced_offset, line_rays
from ...gathers.velocities import rms_velocities
from ...graph.inputs import Inputs
from ...io.volumes import Volume
from ...project.project import Project
from ..survey.sources import SEISMIC
from ..survey.volume import Fitted
from ..velocities.stages import VELOCITY
from .settings import ConditioningSettings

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


def moveout_of(
    inputs: Inputs, mode: Mode, settings: Callable[[Project], ConditioningSettings]
) -> LineMoveout | None:
    """None for flat gathers. Only an estimated moveout depends on the wells."""
    if not inputs.read(lambda project: settings(project).moveout):
        return None
    line, picks = (
        inputs.get(SEISMIC[mode]),
        inputs.read(lambda project: settings(project).of(mode).velocities),
    )
    return _picked(line, picks) if picks else _estimated(line, inputs.maybe(VELOCITY))


def moveout_to_restore(
    inputs: Inputs, mode: Mode, settings: Callable[[Project], ConditioningSettings]
) -> LineMoveout | None:
    """As `moveout_of`, but also for gathers that came flat, of which a scan would tell nothing."""
    known = inputs.read(
        lambda project: settings(project).moveout or bool(settings(project).of(mode).velocities)
    )
    if not known and inputs.maybe(VELOCITY) is None:
        return None
    return moveout_of(inputs, mode, lambda project: replace(settings(project), moveout=True))


def _applied(mode: Mode, inputs: Inputs) -> LineMoveout | None:
    return moveout_of(inputs, mode, lambda project: project.get(ConditioningSettings))


def flat_line(volume: Volume, mode: Mode, moveout: LineMoveout | None, geometry: Geometry) -> SeismicLine:
    """Gathers with their moveout corrected and no other conditioning, which is quick."""
    return conditioned_line(volume.line(mode, geometry), Flow(), moveout and moveout.moveout)


def stack_reader(volume: Volume, mode: Mode, moveout: LineMoveout | None) -> Callable[[Geometry], Section]:
    return lambda geometry: full_stack(flat_line(volume, mode, moveout, geometry))


MOVEOUTS = {
    mode: Fitted(f"{mode.value.lower()}_moveout", "Finding the moveout", partial(_applied, mode))
    for mode in Mode
}
