"""Each scenario applied to the wells' logs."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Flags, Floats, Role, TimedWell
from ...data.units import GIGAPASCAL, MEGAPASCAL, PERCENT
from ...errors import InputError, RaylithError, Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Publication, Stage, as_it_is
from ...lithology.labels import CURVE_PREFIX, curve_attributes, curve_values, merged_name
from ...lithology.samples import LogSamples, log_samples
from ...notices import Topic
from ...physics.reflection import Medium
from ...rock_physics.fluids import Fluid
from ..lithology.facies_logs import LABELLED_WELLS, LOGGED_SAMPLES, SAMPLING
from ..lithology.settings import FaciesLogSettings
from ..survey.volume import Fitted
from .settings import PoreFluid, Scenario, ScenarioSettings

_RESERVOIR_WORDS = "sand|reservoir|pay|chalk|lime|dolo"
_NOTED_FAILURES = 0.05


@dataclass(frozen=True, eq=False)
class Modelled:
    """A `scenario`, filled in, in the wells. `source` indexes the facies that it is made from.

    `wells` have the substituted logs at their old times. `logged` and `upscaled` are their rock at the rows
    of the wells' two tables of samples. The rest are means over the facies within the window: `rocks`,
    `porosities` and `fluids` as logged and as modelled.
    """

    scenario: Scenario
    source: int
    wells: tuple[TimedWell, ...]
    logged: Medium
    upscaled: Medium
    depth: float
    rocks: tuple[Medium, Medium]
    porosities: tuple[float, float]
    fluids: tuple[Fluid, Fluid]
    warnings: tuple[str, ...]

    def rock_at(self, samples: LogSamples) -> Medium:
        return self.logged if samples.step is None else self.upscaled


@dataclass(frozen=True, eq=False)
class Scenarios:
    """`refused` says, by name, why a scenario could not be modelled."""

    modelled: tuple[Modelled, ...]
    refused: dict[str, RaylithError]


def mean_of(rock: Medium, members: Flags | slice) -> Medium:
    return Medium(*np.exp(np.log(np.array(rock)[:, members]).mean(axis=1)).tolist())


def likeliest_source(scenario: Scenario, samples: LogSamples) -> str | None:
    """A reservoir by its name, with another fluid than the scenario's, and else the commonest facies."""
    counts = dict(
        zip(samples.names, np.bincount(samples.facies + 1, minlength=len(samples.names) + 1)[1:], strict=True)
    )

    def rank(name: str) -> tuple[Any, ...]:
        reservoir, other = (
            re.search(_RESERVOIR_WORDS, name.lower()),
            PoreFluid.named_in(name) is not scenario.fluid,
        )
        return bool(reservoir), "sand" in name.lower(), other, counts[name]

    return max((name for name in counts if counts[name] and name != scenario.name), key=rank, default=None)


def _porosity_log(well: TimedWell, name: str | None) -> Floats:
    """As a fraction. A curve whose values are mostly above 1 is in percent."""
    values = curve_values(well, _as_curve(name)) if name else np.full(len(well.depth), np.nan)
    return values * PERCENT if np.sum(values > 1) > np.sum(values <= 1) else values


def _as_curve(name: str) -> str:
    return CURVE_PREFIX + name.removeprefix(CURVE_PREFIX)


def _checked(inputs: Inputs, scenario: Scenario, samples: LogSamples) -> Scenario:
    wanted = scenario.facies and merged_name(scenario.facies, inputs.fields(FaciesLogSettings).merged)
    facies, place = wanted or likeliest_source(scenario, samples), f"scenario {scenario.name!r}"
    if facies is None or not samples.names:
        raise InputError("no well has a facies to make it from", place=place)
    if facies not in samples.names:
        raise InputError(
            f"no well has the facies {facies!r}; they have {', '.join(samples.names)}", place=place
        )
    if scenario.porosity_log and _as_curve(scenario.porosity_log) not in curve_attributes(samples.wells):
        raise InputError(f"no well has the curve {scenario.porosity_log!r}", place=place)
    if not np.any(samples.facies == samples.names.index(facies)):
        raise Unavailable(
            f"Scenario “{scenario.name}” is left out: no well has “{facies}” within the window."
        )
    return scenario.filled_in(facies)


def _model(inputs: Inputs, scenario: Scenario) -> Modelled:
    labels, samples, (window, axis) = (
        inputs.get(LABELLED_WELLS),
        inputs.get(LOGGED_SAMPLES),
        inputs.get(SAMPLING),
    )
    scenario = _checked(inputs, scenario, samples)
    source, wells, facts, failed = labels.names.index(scenario.facies), [], [], {}
    for index, (well, codes) in enumerate(zip(labels.wells, labels.codes, strict=True)):
        own, logs = codes == source, np.array(Medium.of(well))
        rock, depth, porosity = (
            Medium(*logs[:, own]),
            well.depth[own],
            _porosity_log(well, scenario.porosity_log)[own],
        )
        result = scenario.applied_to(rock, depth, porosity)
        used = np.isin(well.measured_depth[own], samples.measured_depth[samples.well == index])
        facts.append(np.array([depth, scenario.porosity_of(rock, depth, porosity), result.porosity])[:, used])
        failed = {check: failed.get(check, 0) + flags[used].sum() for check, flags in result.failed.items()}
        logs[:, own] = result.rock
        wells.append(replace(well, p_velocity=logs[0], s_velocity=logs[1], density=logs[2]))
    changed, members = replace(labels, wells=tuple(wells)), samples.facies == source
    logged, (depth, old, new) = log_samples(changed, window).rock, np.hstack(facts).mean(axis=1).tolist()
    warnings = [
        f"{count / members.sum():.0%} of “{scenario.facies}” has {check}, and is held at that limit."
        for check, count in failed.items()
        if count > _NOTED_FAILURES * members.sum()
    ]
    return Modelled(
        scenario,
        source,
        changed.wells,
        logged,
        log_samples(changed, window, axis).rock,
        depth,
        (mean_of(samples.rock, members), mean_of(logged, members)),
        (old, new),
        (
            scenario.pore_fluid(scenario.fluid_in_place, scenario.saturation_in_place, depth),
            scenario.pore_fluid(scenario.fluid, scenario.saturation, depth),
        ),
        (
            *warnings,
            *filter(None, (samples.estimate_note(role, members) for role in (Role.VS, Role.DENSITY))),
        ),
    )


def _scenarios(inputs: Inputs) -> Scenarios:
    modelled, refused = [], {}
    for scenario in inputs.fields(ScenarioSettings).scenarios:
        try:
            modelled.append(_model(inputs, scenario))
        except RaylithError as reason:
            refused[scenario.name] = reason.with_traceback(None)
    return Scenarios(tuple(modelled), refused)


def _chosen(inputs: Inputs) -> Modelled:
    name = inputs.read(lambda project: (chosen := project.get(ScenarioSettings).chosen) and chosen.name)
    if name is None:
        raise Unavailable(
            "A scenario puts gas, oil, brine or another porosity into a facies of the wells, and the "
            "classifier then looks for it. Press Add under “Scenarios”."
        )
    scenarios = inputs.get(SCENARIOS)
    if name in scenarios.refused:
        raise Unavailable(str(scenarios.refused[name]))
    return next(each for each in scenarios.modelled if each.scenario.name == name)


def _figures(modelled: Modelled) -> dict[str, Any]:
    scenario = modelled.scenario
    pressure, temperature = scenario.conditions(modelled.depth)
    cases = zip(("logged", "modelled"), modelled.rocks, modelled.porosities, modelled.fluids, strict=True)
    return {
        "facies": scenario.facies,
        "fluid": scenario.fluid.value,
        "depth_m": modelled.depth,
        "pressure_mpa": pressure / MEGAPASCAL,
        "temperature_c": temperature,
        "minerals_percent": {name: share / PERCENT for name, share in scenario.minerals},
        **{
            case: {
                "vp_m_s": rock.p_velocity,
                "vs_m_s": rock.s_velocity,
                "density_kg_m3": rock.density,
                "porosity_percent": porosity / PERCENT,
                "fluid_modulus_gpa": fluid.bulk_modulus / GIGAPASCAL,
                "fluid_density_kg_m3": fluid.density,
            }
            for case, rock, porosity, fluid in cases
        },
    }


def _report(inputs: Inputs) -> Publication:
    """The window carries on without a scenario that names no facies of the wells, but a run stops."""
    scenarios = inputs.get(SCENARIOS)
    for reason in scenarios.refused.values():
        if isinstance(reason, InputError):
            raise InputError(reason.cause, place=reason.place)
    warnings = [
        f"Scenario “{each.scenario.name}”: {text}" for each in scenarios.modelled for text in each.warnings
    ]
    figures = {each.scenario.name: _figures(each) for each in scenarios.modelled}
    return Publication(
        {"scenarios": figures} if figures else {},
        (*map(str, scenarios.refused.values()), *warnings),
        topic=Topic.SCENARIOS,
    )


SCENARIOS = Stage("scenarios", "Substituting fluids", _scenarios)
CHOSEN_SCENARIO = Stage("chosen_scenario", "Substituting fluids", _chosen)
SCENARIO_REPORT = Fitted("scenario_report", "Substituting fluids", _report, as_it_is)
