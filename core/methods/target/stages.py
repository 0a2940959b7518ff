"""Target waveform inversion and net pay.

Only `TARGET_SOLUTION` is long. The window keeps its result in the project, and `TARGET` reads it from there.
"""

import hashlib
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from ...data import Geometry, Section
from ...data.units import MILLISECOND
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.long_runs import LongRun, Table
from ...graph.stage import Layer, Publication, Stage
from ...notices import Topic
from ...project.project import Project
from ...reservoir.kennett import Propagation
from ...reservoir.line import LineFit, invert_line
from ...reservoir.pay import NetPay, calibrated_pay, layer_pay
from ...reservoir.placement import Placement, TargetChoice, place_target
from ...reservoir.sections import FILE_NAMES, layer_sections
from ...reservoir.tables import layer_table, pay_table
from ...reservoir.target import Target, Tuning, prepare_target
from ...reservoir.trends import BRINE_SAND, GAS_SAND
from ...reservoir.waveform import Stop, Stopping
from ...reservoir.well_model import logged_pay
from ...ties.calibration import Calibration
from ..corrections.lateral import PP_BALANCED
from ..horizons.stages import HORIZONS
from ..ties.stages import PP_TIES
from .settings import (
    PaySettings,
    SavedTarget,
    TargetSettings,
)

OUT_OF_DATE = "The settings or the data have changed since this run. Press Run to bring it up to date."
_POOR_RESIDUAL = 0.3


@dataclass(frozen=True)
class WellPay:
    """Metres of gas sand that a well's facies give within the target."""

    name: str
    position: int
    logged: float


@dataclass(frozen=True, eq=False)
class TargetResult:
    """`current` is False if `target` is no longer what the layers were inverted from."""

    target: Target
    saved: SavedTarget
    fit: LineFit
    pay: NetPay
    least_gas_fraction: float
    wells: tuple[WellPay, ...]
    sections: tuple[Section, ...]
    current: bool
    warnings: tuple[str, ...]

    def tables(self) -> dict[str, Table]:
        if not self.current:
            raise Unavailable(OUT_OF_DATE)
        geometry, trends = self.target.geometry, self.target.trends
        pay = self.pay.factor * layer_pay(self.fit.layers, trends, self.least_gas_fraction)
        return {
            "net_pay": pay_table(geometry, self.fit, self.pay),
            "target_layers": layer_table(geometry, self.fit.layers, trends, pay),
        }


def _choice(project: Project) -> TargetChoice:
    settings = project.get(TargetSettings)
    return TargetChoice(*(getattr(settings, each.name) for each in fields(TargetChoice)))


def _tuning(project: Project) -> Tuning:
    settings = project.get(TargetSettings)
    return Tuning(
        settings.layers,
        float(settings.damping),
        float(settings.thickness_spread),
        settings.strip,
        Propagation(float(settings.p_quality), float(settings.s_quality)),
        Stopping(float(settings.residual_decibels), settings.iterations),
    )


def _placement(inputs: Inputs) -> Placement:
    if len(inputs.get(PP_BALANCED).profiles) < 2:
        raise Unavailable(
            "Waveform inversion tells gas from brine by the change of amplitude with ray parameter, which a "
            "stack does not have. Load gathers or angle stacks, with two ray parameters or more."
        )
    horizons, ties = inputs.get(HORIZONS), inputs.get(PP_TIES)
    return place_target(
        inputs.read(_choice), horizons, [well for well in ties.wells if well.position is not None]
    )


def _prepare(inputs: Inputs) -> Target:
    placement, profiles, ties = inputs.get(TARGET_PLACEMENT), inputs.get(PP_BALANCED), inputs.get(PP_TIES)
    return prepare_target(profiles, ties.wavelets, ties.misfits, placement, inputs.read(_tuning))


def _line_of(geometry: Geometry) -> str:
    return hashlib.sha256(np.array([geometry.numbers, geometry.x, geometry.y], "<f8").tobytes()).hexdigest()


def _solve(inputs: Inputs) -> SavedTarget:
    target, saved = inputs.get(TARGET_SETUP), inputs.settings(SavedTarget)
    line = _line_of(target.geometry)
    if (saved.line, saved.inputs) == (line, target.fingerprint):
        return saved
    return SavedTarget.of(line, target.fingerprint, target.prior.layers.count, invert_line(target).table())


def _well_pay(placement: Placement, ties: Calibration) -> tuple[WellPay, ...]:
    placed = ((well, well.position) for well in ties.wells if well.position is not None)
    found = ((well.name, at, logged_pay(well, *placement.span_at(at))) for well, at in placed)
    return tuple(WellPay(name, at, pay) for name, at, pay in found if pay is not None)


def _warnings(target: Target, fit: LineFit) -> list[str]:
    total, poor = len(fit.residual), int(np.sum(fit.residual > _POOR_RESIDUAL))
    skipped, well = int(np.isnan(fit.residual).sum()), target.placement.well
    checks = {
        f"The target has no picks or too little data at {skipped} of {total} positions.": skipped > 0,
        f"The target's layers leave over {_POOR_RESIDUAL:.0%} of the data's power unexplained at {poor} of "
        f"{total} positions.": poor > 0,
        f"The facies of {well.name} name no sand, so net pay rests on published trends.": not (
            {BRINE_SAND, GAS_SAND} & set(target.trends.calibrated)
        ),
        f"{well.name} has estimated logs, which the target's starting model and trends inherit.": bool(
            well.estimated
        ),
    }
    return [text for text, found in checks.items() if found]


def _result(inputs: Inputs, saved: SavedTarget) -> TargetResult:
    target, ties, settings = inputs.get(TARGET_SETUP), inputs.get(PP_TIES), inputs.settings(PaySettings)
    if saved.line != _line_of(target.geometry) or len(table := saved.table()) != len(target.geometry):
        raise Unavailable("Choose the target, then press Run in the Reservoir workspace to invert it.")
    fit, placement, current = LineFit.of_table(table), target.placement, saved.inputs == target.fingerprint
    wells = _well_pay(placement, ties)
    logged = placement.logged_pay if settings.well_pay is None else settings.well_pay
    inverted = layer_pay(fit.layers, target.trends, settings.least_gas_fraction).sum(axis=1)
    pay = calibrated_pay(
        inverted, placement.position, logged if settings.calibrate else None, target.tuning_thickness
    )
    sections = layer_sections(fit.layers, target.trends, target.axis, target.geometry)
    if not current:
        sections = tuple(replace(section, name=f"{section.name} (out of date)") for section in sections)
    warnings = (*pay.warnings, *_warnings(target, fit))
    return TargetResult(
        target, saved, fit, pay, settings.least_gas_fraction, wells, sections, current, warnings
    )


def _figures(result: TargetResult) -> dict[str, Any]:
    placement, fit, pay = result.target.placement, result.fit, result.pay
    return {
        "horizon": placement.horizon,
        "base_horizon": placement.base_horizon,
        "top_offset_ms": placement.top_offset / MILLISECOND,
        "base_offset_ms": placement.base_offset / MILLISECOND,
        "well": placement.well.name,
        "layers": fit.layers.count,
        "positions": int(np.isfinite(fit.residual).sum()),
        "median_residual_share": float(np.nanmedian(fit.residual)),
        "stopped": {stop.name.lower(): int(np.sum(fit.stop == stop)) for stop in Stop},
        "calibration_factor": pay.factor,
        "tuning_thickness_m": pay.tuning_thickness,
        "greatest_net_pay_m": float(np.nanmax(pay.thickness)),
        "wells": {
            well.name: {"logged_pay_m": well.logged, "net_pay_m": pay.thickness[well.position]}
            for well in result.wells
        },
    }


def _publish(result: TargetResult) -> Publication:
    files = {f"target_{name}": section for name, section in zip(FILE_NAMES, result.sections, strict=True)}
    return Publication({"target": _figures(result)}, result.warnings, files, topic=Topic.TARGET)


def _asked(project: Project) -> bool:
    return project.get(TargetSettings).run or bool(project.get(SavedTarget).values)


def _run(inputs: Inputs) -> TargetResult:
    if not inputs.read(_asked):
        raise Unavailable("The target inversion runs only where the survey file has a [target] table.")
    return _result(inputs, inputs.get(TARGET_SOLUTION))


TARGET_PLACEMENT = Stage("target_placement", "Placing the target", _placement)
TARGET_SETUP = Stage("target_setup", "Blocking the well in the target", _prepare)
TARGET_SOLUTION = Stage("target_solution", "Inverting the target", _solve)
TARGET = Stage("target", "Working out net pay", lambda inputs: _result(inputs, inputs.settings(SavedTarget)))
TARGET_RUN = Stage("target_run", "Working out net pay", _run, _publish)

LONG_RUNS = (
    LongRun("The target inversion", TARGET_RUN, _asked, TargetResult.tables, lambda result: result.saved),
)
LAYERS = (Layer("target", "Target layers", "Reservoir", TARGET, lambda result: result.sections),)
