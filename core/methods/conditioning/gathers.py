"""What is done to the gathers before they are stacked."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...conditioning.flow import Flow, Preparation, conditioned_line, flat_gather, has_fold
from ...conditioning.routes import Route, examined_positions, ray_parameter_line
from ...conditioning.separation import LEAST_FOLD
from ...conditioning.stack_alignment import aligned_stacks, measure_stacks
from ...data import Coordinate, Mode, SeismicKind, SeismicLine
from ...data.units import MILLISECOND
from ...errors import InputError
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage, as_it_is
from ...notices import Topic, minor, serious
from ...project.project import Project
from ...signals.mistie import Mistie
from ..survey.sources import SEISMIC
from ..survey.volume import Fitted
from ..wells.stages import WELLS
from .moveout import MOVEOUTS, LineMoveout
from .settings import ConditioningSettings

_GATHERS = (SeismicKind.OFFSET_GATHERS, SeismicKind.ANGLE_GATHERS)


def why_not_gathers(line: SeismicLine) -> str:
    """Empty for gathers."""
    if line.kind in _GATHERS:
        return ""
    what = "a stack" if line.kind is SeismicKind.STACK else "angle stacks"
    return (
        f"The {line.mode.value} seismic is {what}. Multiples are told from primaries by their moveout, which "
        "stacking has erased: import gathers to condition them. Only the band-pass applies to stacks."
    )


def check_suits(line: SeismicLine, steps: Preparation, mutes_are_angles: bool) -> None:
    by_angle, nyquist = line.coordinate is Coordinate.ANGLE, 0.5 / line.axis.step
    if (steps.inner_mute or steps.outer_mute) and mutes_are_angles != by_angle:
        wanted = "degrees" if by_angle else "metres"
        raise InputError(f"{line.name} holds {line.coordinate.value} gathers: give its mutes in {wanted}")
    if steps.band is not None and steps.band[1] >= nyquist:
        raise InputError(
            f"the band-pass lies above all frequencies of {line.name}, which end at {nyquist:g} Hz"
        )


def _condition(mode: Mode, inputs: Inputs) -> SeismicLine:
    line, moveout = inputs.get(SEISMIC[mode]), inputs.get(MOVEOUTS[mode])
    flow = inputs.read(partial(_flow, mode))
    if line.kind not in _GATHERS:
        flow = Flow(Preparation(band=flow.preparation.band))
    by_angle = inputs.read(lambda project: project.get(ConditioningSettings).of(mode).mutes_are_angles)
    check_suits(line, flow.preparation, by_angle)
    if line.kind is SeismicKind.ANGLE_STACK:
        line = aligned_stacks(line, inputs.get(STACK_MISTIES[mode]))
    return conditioned_line(line, flow, moveout and moveout.moveout)


def _stack_misties(mode: Mode, inputs: Inputs) -> dict[float, Mistie]:
    line = inputs.maybe(SEISMIC[mode])
    if line is None or line.kind is not SeismicKind.ANGLE_STACK:
        return {}
    return measure_stacks(line, inputs.get(WELLS)) if inputs.fields(ConditioningSettings).match_stacks else {}


def mistie_figures(mistie: Mistie) -> dict[str, float]:
    """For report.json."""
    phase = float(np.degrees(mistie.phase))
    return {"shift_ms": mistie.shift / MILLISECOND, "phase_deg": phase, "polarity": mistie.polarity}


def _publish_misties(mode: Mode, misties: dict[float, Mistie]) -> Publication:
    stacks = [
        {"angle_deg": float(np.degrees(angle)), **mistie_figures(each)} for angle, each in misties.items()
    ]
    warnings = tuple(
        f"The {np.degrees(angle):g}° {mode.value} stack has {each} against the others, which is corrected."
        for angle, each in misties.items()
        if each != Mistie()
    )
    return Publication(
        {"angle_stacks": {mode.value.lower(): stacks}} if stacks else {}, warnings, topic=Topic.GATHERS
    )


def _routed(mode: Mode, inputs: Inputs) -> SeismicLine:
    line, moveout = inputs.get(GATHERS[mode]), inputs.get(MOVEOUTS[mode])
    if moveout is None or (route := inputs.fields(ConditioningSettings).route) is Route.RAY_TRACING:
        return line
    # A well has no PS time until the PS profiles exist, so only PP is calibrated here.
    return ray_parameter_line(line, moveout.moveout, route, inputs.get(WELLS) if mode is Mode.PP else ())


def _changed_share(
    recorded: SeismicLine, line: SeismicLine, moveout: LineMoveout | None, stretch_limit: float
) -> float:
    changed = whole = 0.0
    for position in examined_positions(line):
        before = flat_gather(recorded, position, moveout and moveout.moveout, stretch_limit)
        after = line.gather(position)
        changed += float(np.sum(np.square(after.values - before.values, dtype=float), where=after.live))
        whole += float(np.sum(np.square(before.values, dtype=float), where=after.live))
    return (changed / (whole or 1)) ** 0.5


def _warnings(line: SeismicLine, moveout: LineMoveout | None, settings: ConditioningSettings) -> list[str]:
    flow = settings.flow(line.mode)
    if reason := why_not_gathers(line):
        asked = settings.moveout or replace(flow.preparation, band=None) != Preparation()
        return [reason] * (asked or settings.demultiple or settings.diffractions or settings.trim > 0)
    warnings = []
    if settings.moveout and moveout is None:
        warnings.append(minor(f"{line.name} holds angle gathers, so no moveout was corrected."))
    if moveout is not None and moveout.source == "a semblance scan":
        warnings.append(f"The velocities of {line.name} were picked automatically on one gather: check them.")
    needs_fold = settings.demultiple or settings.diffractions or settings.trim
    if needs_fold and not all(has_fold(line.gather(position)) for position in examined_positions(line)):
        warnings.append(
            f"Gathers of {line.name} with fewer than {LEAST_FOLD} live traces got no Radon filter "
            "or trim statics."
        )
    if settings.diffractions:
        warnings.append(serious("Reflections were removed to show diffractions, so impedances mean nothing."))
    return warnings


def _account(mode: Mode, inputs: Inputs) -> Publication:
    recorded, line = inputs.get(SEISMIC[mode]), inputs.get(GATHERS[mode])
    moveout, settings = inputs.get(MOVEOUTS[mode]), inputs.settings(ConditioningSettings)
    warnings = tuple(_warnings(line, moveout, settings))
    if line is recorded:
        return Publication(warnings=warnings, topic=Topic.GATHERS)
    own = settings.of(line.mode)
    figures: dict[str, Any] = {
        "changed_rms_fraction": _changed_share(recorded, line, moveout, settings.stretch_limit)
    }
    if own.band is not None:
        figures["band_hz"] = own.band
    if line.kind in _GATHERS:
        figures |= {
            "demultiple": settings.demultiple,
            "neighbours": settings.neighbours,
            "trim_ms": settings.trim / MILLISECOND,
        }
    if settings.demultiple and line.kind in _GATHERS:
        cuts = [moveout / MILLISECOND for _, moveout in settings.flow(line.mode).finish.mute]
        figures |= {"radon": f"{settings.solver.value} {settings.curve.value}", "cut_ms": cuts}
    if moveout is not None:
        figures |= {
            "velocities_from": moveout.source,
            "stretch_limit": settings.stretch_limit,
            "route": settings.route.value,
        }
    return Publication({"conditioning": {line.mode.value.lower(): figures}}, warnings, topic=Topic.GATHERS)


def _flow(mode: Mode, project: Project) -> Flow:
    """A transform that nothing uses does not count, so that trying one leaves the line as it is."""
    flow = project.get(ConditioningSettings).flow(mode)
    if flow.finish.demultiple or flow.finish.diffractions:
        return flow
    return Flow(flow.preparation, finish=replace(Flow().finish, trim=flow.finish.trim))


PP_GATHERS = Stage("pp_gathers", "Conditioning PP gathers", partial(_condition, Mode.PP))
PS_GATHERS = Stage("ps_gathers", "Conditioning PS gathers", partial(_condition, Mode.PS))
STACK_MISTIES = {
    mode: Fitted(
        f"{mode.value.lower()}_stack_misties",
        "Matching the angle stacks",
        partial(_stack_misties, mode),
        partial(_publish_misties, mode),
    )
    for mode in Mode
}
"""How each angle stack, by its angle, differs from the others. Empty for other seismic."""
PP_STACK_MISTIES, PS_STACK_MISTIES = STACK_MISTIES.values()
GATHERS = {Mode.PP: PP_GATHERS, Mode.PS: PS_GATHERS}
"""Flat and conditioned."""
PP_ROUTED = Stage("pp_routed", "Mapping to ray parameter", partial(_routed, Mode.PP))
PS_ROUTED = Stage("ps_routed", "Mapping to ray parameter", partial(_routed, Mode.PS))
"""What profiles are stacked from: the gathers, or p gathers made of them."""
PP_CONDITIONING = Stage("pp_conditioning", "Conditioning PP gathers", partial(_account, Mode.PP), as_it_is)
PS_CONDITIONING = Stage("ps_conditioning", "Conditioning PS gathers", partial(_account, Mode.PS), as_it_is)
