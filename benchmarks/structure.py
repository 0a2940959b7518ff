"""What horizons and faults do to the result: python benchmarks/structure.py

Penobscot, with the picks of ../shared/cases/penobscot_picks: the largest step in ln Ip between neighbouring
traces (RMS over 2300-2750 ms) as a multiple of the median. One of its horizons was bridged across the fault.

Synthetic faulted lines: the Ip error as in accuracy.py, with the horizons as picked, and with the top of the
reservoir a cycle too low from a trace on: in unbroken beds, or at the fault. Then the error within five
traces of the fault, without horizons, with the fault left to be found and with a stick on the true fault.
"""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from accuracy import DATA, Truth

from raylith.core.api import ELASTIC, HORIZONS, BackgroundSettings, Evaluation, read_survey
from raylith.core.data import Domain, Flags, Floats
from raylith.core.graph.cache import Cache
from raylith.core.methods.background.stages import HORIZON_CHECK
from raylith.core.methods.faults.settings import FaultSettings, NamedFault, Stick
from raylith.core.methods.horizons.settings import HorizonSettings
from raylith.core.project.project import Project
from raylith.core.project_files.demo import write_synthetic
from raylith.core.synthetic import Recipe, SyntheticLine, generate

PENOBSCOT = DATA.parent / "cases" / "penobscot_picks" / "survey.toml"
RECIPES = {
    "two wells": Recipe(seed=2, positions=120),
    "large throw": Recipe(seed=3, positions=120, throw=70, wells=(0.35,), signal_to_noise=2),
    "noisy": Recipe(seed=5, positions=120, signal_to_noise=0.7, wells=(0.15, 0.5)),
}
_BESIDE = 5


def largest_step(evaluation: Evaluation) -> float:
    model = evaluation.get(ELASTIC).model
    steps = np.diff(np.log(model.p_impedance[:, model.axis.between(2.3, 2.75)]), axis=0)
    sizes = np.sqrt(np.mean(steps**2, axis=1))
    return float(sizes.max() / np.median(sizes))


def penobscot() -> None:
    project, cache = read_survey(PENOBSCOT), Cache()
    for name, use in (("with its horizons", True), ("without", False)):
        evaluation = Evaluation(project.changed(BackgroundSettings, use_horizons=use), cache)
        print(f"Penobscot {name}: largest step {largest_step(evaluation):.1f} times the median")
    check = Evaluation(project, cache).get(HORIZON_CHECK)
    print("  flagged:", {each.horizon.name: check.stretches(each) for each in check.agreements})


def ip_error(evaluation: Evaluation, line: SyntheticLine, where: Flags | None = None) -> float:
    model, true = evaluation.get(ELASTIC).model, line.truth.model
    rock, scored = (
        np.array([true.p_velocity, true.s_velocity, true.density]),
        (true.axis.start + 0.16, true.axis.end - 0.16),
    )
    truth, inside = (
        Truth(rock, true.axis, scored, line.truth.ps_time),
        true.axis.between(model.axis.start, model.axis.end),
    )
    if where is None:
        return truth.error(model.p_impedance, true.p_impedance[:, inside], model.axis)
    miss: Floats = truth.miss(model.p_impedance, true.p_impedance[:, inside], model.axis)
    return 100 * float(np.sqrt(np.mean(miss[where[:, true.axis.between(*scored)]] ** 2)))


def fault_stick(line: SyntheticLine) -> tuple[Floats, Floats]:
    """Positions and times of a straight stick through the places where the true horizons break."""
    breaks = []
    for horizon in line.truth.horizons:
        if horizon.domain is Domain.PP_TIME:
            picked = np.flatnonzero(np.isfinite(horizon.times))
            ends = picked[np.diff(horizon.times[picked]).argmax() + np.arange(2)]
            breaks.append((horizon.times[ends].mean(), ends.mean()))
    times = line.recipe.axis.values[[0, -1]]
    return np.polyval(np.polyfit(*np.transpose(breaks), 1), times), times


def skipping(project: Project, line: SyntheticLine, first: int, cache: Cache) -> Project:
    horizons = Evaluation(project, cache).get(HORIZONS)
    top = next(each for each in horizons if (each.name, each.domain) == ("Top reservoir", Domain.PP_TIME))
    skipped = replace(top, times=top.times + (np.arange(len(top.times)) >= first) / line.recipe.pp_frequency)
    return project.with_settings(HorizonSettings().with_picks(top, skipped, line.pp.geometry))


def faulted_line(name: str, recipe: Recipe, folder: Path) -> None:
    line, cache = generate(recipe), Cache()
    project, (positions, times) = read_survey(write_synthetic(line, folder / name)), fault_stick(line)
    at_fault = round(positions.mean())
    for case, first in (("as picked", None), ("skip in the beds", 100), ("skip at the fault", at_fault)):
        evaluation = Evaluation(project if first is None else skipping(project, line, first, cache), cache)
        check = evaluation.get(HORIZON_CHECK)
        flagged = {each.horizon.name: found for each in check.agreements if (found := check.stretches(each))}
        print(f"{name:12}{case:18} Ip error {ip_error(evaluation, line):.3f}%  flagged {flagged}")
    stick = Stick.on(line.pp.geometry, positions, times)
    beside = np.abs(np.arange(recipe.positions)[:, None] - np.interp(recipe.axis.values, times, positions))
    for case, use in (("with horizons", True), ("without", False)):
        found = project.changed(BackgroundSettings, use_horizons=use)
        picked = found.with_settings(FaultSettings((NamedFault("True", (stick,)),)))
        errors = [ip_error(Evaluation(each, cache), line, beside <= _BESIDE) for each in (found, picked)]
        print(f"{name:12}{case:18} beside the fault {errors[0]:.3f}%, once it is picked {errors[1]:.3f}%")


def main() -> None:
    if PENOBSCOT.exists():
        penobscot()
    with tempfile.TemporaryDirectory() as folder:
        for name, recipe in RECIPES.items():
            faulted_line(name, recipe, Path(folder))


if __name__ == "__main__":
    main()
