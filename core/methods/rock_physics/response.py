"""The chosen scenario at one bed of a well: its gathers, its amplitude curves and its wedge."""

from dataclasses import dataclass, replace

import numpy as np

from ...data import Axis, Floats, Mode, TimedWell, Wavelet
from ...data.units import MILLISECOND
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...lithology.labels import runs
from ...physics.reflection import Medium
from ...rock_physics.response import Wedge, amplitude_curve, angle_gather, unit_wavelet, wedge
from ...wavelets.analytic import ricker
from ..lithology.facies_logs import LABELLED_WELLS, LOGGED_SAMPLES
from ..lithology.training import TRAINED
from ..registration.converted import PS_TIES
from ..ties.stages import PP_TIES
from .settings import ScenarioSettings
from .stages import CHOSEN_SCENARIO, Modelled, mean_of

GATHER_ANGLES, CURVE_ANGLES = np.radians(np.arange(0, 41, 10)), np.radians(np.arange(0, 41))

_STEP = 2 * MILLISECOND
_MARGIN = 160 * MILLISECOND
_CAP_TIME = 12 * MILLISECOND
_MOST_BEDS = 20
_USUAL_FREQUENCIES = {Mode.PP: 30.0, Mode.PS: 20.0}


@dataclass(frozen=True, eq=False)
class Bed:
    """One of `offered`, which are the thickest. `times` are those of its top and base.

    `wells` and `rocks` are as logged and as modelled. `cap` is the mean rock just above.
    """

    name: str
    offered: tuple[str, ...]
    modelled: Modelled
    wells: tuple[TimedWell, TimedWell]
    times: tuple[float, float]
    cap: Medium
    rocks: tuple[Medium, Medium]


def _bed(inputs: Inputs) -> Bed:
    modelled, samples, labels = (
        inputs.get(CHOSEN_SCENARIO),
        inputs.get(LOGGED_SAMPLES),
        inputs.get(LABELLED_WELLS),
    )
    depths, beds = samples.measured_depth, {}
    stretches = runs(np.where(samples.facies == modelled.source, samples.well, -1))
    for first, stop in sorted(stretches, key=lambda run: samples.time[run[0]] - samples.time[run[1] - 1]):
        if samples.facies[first] == modelled.source and len(beds) < _MOST_BEDS:
            well = samples.wells[samples.well[first]]
            beds[f"{well.name}, {depths[first]:.0f}–{depths[stop - 1]:.0f} m"] = first, stop
    wanted = inputs.fields(ScenarioSettings).bed
    name = wanted if wanted in beds else next(iter(beds))
    first, stop = beds[name]
    index, top, base = int(samples.well[first]), float(samples.time[first]), float(samples.time[stop - 1])
    well = labels.wells[index]
    beside = (well.pp_time < top) & (well.pp_time > top - _CAP_TIME)
    beside = beside if beside.any() else (well.pp_time > base) & (well.pp_time < base + _CAP_TIME)
    if not beside.any():
        raise Unavailable(
            f"The logs of {well.name} hold no other rock than this bed, so it has no reflection."
        )
    rocks = mean_of(samples.rock, slice(first, stop)), mean_of(modelled.logged, slice(first, stop))
    wells = well, modelled.wells[index]
    return Bed(name, tuple(beds), modelled, wells, (top, base), mean_of(Medium.of(well), beside), rocks)


def _wavelet(inputs: Inputs, mode: Mode) -> Wavelet:
    """Named for the user."""
    ties = inputs.maybe(PP_TIES if mode is Mode.PP else PS_TIES)
    if ties is None:
        return ricker(_USUAL_FREQUENCIES[mode], _STEP, 40)
    return replace(ties.common, name="tied wavelet" if ties.absolute else "estimated wavelet")


@dataclass(frozen=True, eq=False)
class Response:
    """For each mode, `gathers` is (case, angle, sample) in PP time, and `curves` (case, angle).

    The cases are as logged and as modelled. `wavelets` names those used.
    """

    bed: Bed
    axis: Axis
    gathers: dict[Mode, Floats]
    curves: dict[Mode, Floats]
    wavelets: dict[Mode, str]


def _response(inputs: Inputs) -> Response:
    bed, wavelets = inputs.get(BED), {mode: _wavelet(inputs, mode) for mode in Mode}
    (top, base), cap = bed.times, bed.cap
    axis = Axis(top - _MARGIN, _STEP, round((base - top + 2 * _MARGIN) / _STEP) + 1)
    squeezes = {Mode.PP: 1.0, Mode.PS: float(1 + cap.p_velocity / cap.s_velocity) / 2}
    rays, gathers, curves = np.sin(GATHER_ANGLES) / cap.p_velocity, {}, {}
    for mode in Mode:
        wavelet = unit_wavelet(wavelets[mode], _STEP, squeezes[mode])
        gathers[mode] = np.array([angle_gather(well, axis, rays, mode, wavelet) for well in bed.wells])
        curves[mode] = np.array([amplitude_curve(cap, rock, CURVE_ANGLES, mode) for rock in bed.rocks])
    return Response(bed, axis, gathers, curves, {mode: each.name for mode, each in wavelets.items()})


@dataclass(frozen=True, eq=False)
class ScenarioWedge:
    """`probability` is the classifier's for the scenario at each thickness, or None without a classifier.

    From `thinnest` (m) upwards the scenario is the likeliest facies; None if not even the thickest bed is.
    """

    bed: Bed
    wedge: Wedge
    wavelet: str
    probability: Floats | None
    thinnest: float | None

    @property
    def verdict(self) -> str:
        tuning, name = f"Tuning at {self.wedge.tuning_thickness:.0f} m.", self.bed.modelled.scenario.name
        if self.probability is None:
            return tuning
        if self.thinnest is None:
            return f"{tuning} Not even a thick bed of this rock would be classified as “{name}”."
        return f"{tuning} At best, a bed is classified as “{name}” from {self.thinnest:.0f} m."


def _wedge(inputs: Inputs) -> ScenarioWedge:
    bed, wavelet, trained = inputs.get(BED), _wavelet(inputs, Mode.PP), inputs.maybe(TRAINED)
    found, name = wedge(bed.cap, bed.rocks[1], wavelet), bed.modelled.scenario.name
    if trained is None or name not in trained.names:
        return ScenarioWedge(bed, found, wavelet.name, None, None)
    times, own = np.full(len(found.thickness), np.mean(bed.times)), trained.names.index(name)
    alone = replace(trained.classifier, renewal=None)
    probabilities = alone.probabilities(trained.features_of(found.resolved), times)
    first = int(np.flatnonzero(probabilities.argmax(axis=0) != own).max(initial=0)) + 1
    thinnest = float(found.thickness[first]) if first < len(times) else None
    return ScenarioWedge(bed, found, wavelet.name, probabilities[own], thinnest)


BED = Stage("scenario_bed", "Modelling the scenario", _bed)
RESPONSE = Stage("scenario_response", "Modelling the scenario", _response)
WEDGE = Stage("scenario_wedge", "Modelling the wedge", _wedge)
