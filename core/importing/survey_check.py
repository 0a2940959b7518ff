"""Reading an input as the project will, before it joins the project, and saying what was found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..data import Role, Well
from ..data.survey import HorizonSource, SeismicSource, Survey, VelocitySource, WellSource
from ..data.units import MILLISECOND
from ..errors import InputError
from ..graph.cache import Cache
from ..graph.evaluation import Evaluation
from ..methods.survey.inputs import INPUTS
from ..methods.survey.sources import PP_SEISMIC, PS_SEISMIC, WELL_FILES
from ..methods.survey.volume import GRID
from ..methods.velocities.stages import VELOCITY_CHECK, VelocityCheck
from ..methods.wells.stages import PREPARED_WELLS
from ..project.project import Project
from ..wording import count_of
from .survey_edits import Source

_COUNTED = ("positions", "traces", "samples", "points", "stations", "tops", "intervals", "functions")
_SENTENCES = {
    "seismic": "{mode} {seismic_kind}; {positions}, {traces} of {samples} at "
    "{interval_ms:g} ms from {start_ms:g} ms",
    "logs": "{curves} from {depth_m[0]:.1f} to {depth_m[1]:.1f} m MD",
    "time-depth": "{points} from {depth_m[0]:.0f} to {depth_m[1]:.0f} m {depth_name}, "
    "{time_ms[0]:.0f} to {time_ms[1]:.0f} ms two-way",
    "deviation": "{stations} to {depth_m[1]:.0f} m MD, inclined by up to {greatest_inclination_deg:.1f}°",
    "tops": "{tops} from {depth_m[0]:.0f} to {depth_m[1]:.0f} m MD",
    "facies": "{intervals} of {facies_names}",
    "horizon": "{points} from {time_ms[0]:.0f} to {time_ms[1]:.0f} ms",
    "velocities": "{picks}; {functions}, {functions_used} of them used",
}


@dataclass(frozen=True, eq=False)
class Findings:
    """With an `error` the input cannot be imported as it stands."""

    summary: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    error: InputError | None = None
    velocities: VelocityCheck | None = None


def check_sources(survey: Survey, sources: Sequence[Source], cache: Cache) -> Findings:
    """Read `sources` against the seismic of `survey`, which holds them.

    Other inputs are left out, and so is other seismic that cannot be read, so that one bad file does not
    stand in the way of mending another.
    """
    own = {path for source in sources for path in source.paths}
    alone = replace(
        survey,
        doubts=(),
        wells=tuple(source for source in sources if isinstance(source, WellSource)),
        horizons=tuple(source for source in sources if isinstance(source, HorizonSource)),
        velocities=next((source for source in sources if isinstance(source, VelocitySource)), None),
    )
    try:
        return _read(Evaluation(Project(alone), cache), sources, own)
    except InputError as error:
        readable = tuple(each for each in survey.seismic if each.path != error.path or each in sources)
        if readable == survey.seismic:
            return Findings(error=error)
        return check_sources(replace(survey, seismic=readable), sources, cache)


def _read(evaluation: Evaluation, sources: Sequence[Source], own: set[Path]) -> Findings:
    inputs, survey = evaluation.get(INPUTS), evaluation.request.project.survey
    files = [facts for facts in inputs.files if Path(facts["path"]) in own]
    others = tuple(f"{each.path.name}: " for each in survey.seismic if each.path not in own)
    warnings = [warning for warning in inputs.warnings if not warning.startswith(others)]
    summary, check = [], None
    if survey.wells:
        warnings += evaluation.get(PREPARED_WELLS).warnings
        # What the well lacks can be given in its dialog, and matters more than the notes on its files.
        warnings.sort(key=lambda warning: not warning.startswith("Well "))
        summary += [text for well in evaluation.get(WELL_FILES) for text in _describe_well(well, evaluation)]
    if survey.velocities and (check := evaluation.get(VELOCITY_CHECK)).notes is not None:
        files, warnings = check.notes.inputs, warnings + check.notes.warnings
    summary = [*map(_describe_file, files), *summary]
    if isinstance(sources[0], SeismicSource) and (
        line := evaluation.maybe(PP_SEISMIC) or evaluation.maybe(PS_SEISMIC)
    ):
        numbers, end = line.geometry.numbers, line.axis.end / MILLISECOND
        summary.append(
            f"The line: {line.geometry.label} {numbers[0]} to {numbers[-1]}, to {end:g} ms {line.mode.value}"
        )
        if grid := evaluation.maybe(GRID):
            inlines, crosslines = grid.inlines, grid.crosslines
            summary.append(
                f"It is the middle of a 3D survey: inlines {inlines[0]} to {inlines[-1]}, "
                f"crosslines {crosslines[0]} to {crosslines[-1]}"
            )
    return Findings(tuple(summary), tuple(dict.fromkeys(warnings)), _nothing_on_line(files), check)


def _describe_file(facts: dict[str, Any]) -> str:
    words = {
        "seismic_kind": facts.get("seismic_kind", "").replace("-", " "),
        "curves": count_of(len(facts.get("curves", ())), "curve"),
        "picks": count_of(facts.get("points", 0), "pick"),
        **{key: count_of(facts[key], key.removesuffix("s")) for key in _COUNTED if key in facts},
        "depth_name": facts.get("depth_kind", "").upper(),
        "facies_names": ", ".join(facts.get("names", ())[:12]),
    }
    text = _SENTENCES[facts["kind"]].format_map(facts | words)
    if facts.get("layout", "").endswith(" grid"):
        covered = count_of(facts.get("points_on_line", facts.get("points_in_survey", 0)), "position")
        text += f"; it covers {covered} of the seismic"
    elif "points_on_line" in facts:
        text += f"; {facts['points_on_line']:,} of {facts['horizon']} fall on the line"
        text += f" and {facts['points_off_line']:,} do not"
    elif "points_in_survey" in facts:
        text += f"; {facts['points_in_survey']:,} of {facts['horizon']} fall on the survey"
        text += f" and {facts['points_off_survey']:,} do not"
    return f"{Path(facts['path']).name}: {text}"


def _describe_well(well: Well, evaluation: Evaluation) -> Iterator[str]:
    names = {Role.VP: "Vp", Role.VS: "Vs", Role.DENSITY: "density"}
    curves = {name: well.logs.with_role(role) for role, name in names.items()}
    text = ", ".join(f"{name} from {curve.name}" if curve else f"no {name}" for name, curve in curves.items())
    text += f"; depth zero {well.datum:g} m above the seismic datum"
    text += f", which is {well.seismic_datum:g} m above sea level" if well.seismic_datum else ""
    line = evaluation.maybe(PP_SEISMIC) or evaluation.maybe(PS_SEISMIC)
    if (grid := evaluation.maybe(GRID)) and well.cell is not None:
        text += f"; at inline {grid.inlines[well.cell[0]]}, crossline {grid.crosslines[well.cell[1]]}"
    elif line is not None and well.position is not None:
        text += f"; at {line.geometry.label} {line.geometry.numbers[well.position]}"
    yield f"{well.name}: {text}"


def _nothing_on_line(files: Sequence[dict[str, Any]]) -> InputError | None:
    """Of a file of several horizons, some may miss the line; if all do, it is being misread."""
    counts = [facts[key] for facts in files for key in ("points_on_line", "points_in_survey") if key in facts]
    if counts and not any(counts):
        cause = "no point falls on the line; check which columns hold the trace, inline, crossline, X and Y"
        return InputError(cause, files[0]["path"])
    return None
