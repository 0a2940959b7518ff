"""Every block of a 3D survey, or of a very long line, through the stages and into the result files."""

import json
import re
import time
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from ...data import Section
from ...graph.evaluation import Evaluation
from ...io.segy.volume_index import VolumeIndex
from ...methods.exports.settings import ExportSettings
from ...methods.registration.warp import REGISTRATION
from ...methods.survey.settings import LineSettings
from ...methods.survey.sources import WELL_FILES
from ...methods.survey.volume import GRID, VOLUME
from ...reporting.markup import Html, join, paragraph, warning_list
from ..html_report import report_chapters, report_page
from ..report import Report, describe_parameters, gather_report
from ..results_folder import check_names, write_results
from .attempt import Attempt
from .blocks import STREAMED, BlockWork, Stretch, indexes_around, with_indexes
from .long_line import as_survey
from .part_files import PartFiles
from .plan import STRETCH_SAMPLES, Plan, samples_a_position

_JOB = "survey"
_COMMIT_INTERVAL = 2.0
_MOST_NAMED = 6


@dataclass(frozen=True, eq=False)
class _Tuning:
    """What one line settles for the whole run: the report, what the blocks share, and the files' form."""

    plan: Plan
    line: str
    report: Report
    chapters: list[tuple[str, Html]]
    work: BlockWork
    parts: PartFiles


def run_survey(evaluation: Evaluation, attempt: Attempt, folder: Path) -> Report:
    project, tuning = evaluation.request.project, _tune(evaluation, attempt, folder)
    blocks = tuning.plan.blocks(with_neighbours=REGISTRATION.name in tuning.work.stages)
    job = f"{_JOB} {len(blocks)} {sorted(tuning.work.axes)}"
    resumed = _stream(job, blocks, tuning, attempt) if tuning.work.axes else 0
    warnings, positions = _warnings(job, blocks, tuning, attempt), int(tuning.plan.grid.present.sum())
    figures = {"positions": positions, "blocks": len(blocks), "resumed": resumed, "figures_of": tuning.line}
    report = replace(
        tuning.report,
        figures={**tuning.report.figures, "volume_run": figures},
        warnings=(*tuning.report.warnings, *warnings),
    )
    extent = paragraph(
        f"The results cover {positions} positions. Wavelets, ties and well checks hold for them all; "
        f"the sections and other figures of this report are those of {tuning.line}."
    )
    chapter = ("The whole survey", join([extent, warning_list(warnings)] if warnings else [extent]))
    attempt.journal.require_unchanged()
    tuning.parts.complete()
    write_results(
        folder, report, project, report_page(report, [chapter, *tuning.chapters]), tuning.parts.paths
    )
    return report


def _tuned_line(whole: Evaluation, attempt: Attempt) -> tuple[Plan, Evaluation]:
    """The line that the project shows; of a 2D line, the stretch of its first well."""
    request, volume = whole.request, whole.maybe(VOLUME)
    line, position, given = request.project.get(LineSettings), None, {VOLUME: whole.outcome(VOLUME)}
    if volume is None:
        line, given = LineSettings(), as_survey(whole, attempt)
        position = next((well.position for well in whole.get(WELL_FILES) if well.position is not None), None)
    grid = Evaluation(request, given=given).get(GRID)
    plan = Plan(grid, volume, STRETCH_SAMPLES // samples_a_position(whole))
    request = replace(request, project=request.project.with_settings(plan.stretch_of(line, position)))
    # With a cache of its own, its memory is free again before the blocks begin.
    return plan, Evaluation(request, given=given)


def _tune(whole: Evaluation, attempt: Attempt, folder: Path) -> _Tuning:
    project = whole.request.project
    plan, evaluation = _tuned_line(whole, attempt)
    attempt.tell("Calibrating at the wells")
    line, report = evaluation.request.project.get(LineSettings), gather_report(evaluation)
    sections: dict[str, Section] = {}
    stages = [stage for stage in STREAMED if evaluation.maybe(stage) is not None]
    for stage in stages:
        assert stage.publish is not None
        sections |= {f"{name}.sgy": each for name, each in stage.publish(evaluation.get(stage)).files.items()}
    report = _named_for_line(report, plan.name_of(line), tuple(sections))
    report = replace(report, kept=()) if line.span else report
    check_names(folder, report, project)
    volume = plan.volume and with_indexes(plan.volume, indexes_around(plan.volume, [Stretch(line, 0, 0)]))
    axes = {name: section.axis for name, section in sections.items()}
    work = BlockWork(project, evaluation.survey_results(), volume, tuple(s.name for s in stages), axes)
    count = int(plan.grid.present.sum())
    written = {name: project.get(ExportSettings).as_written(each) for name, each in sections.items()}
    parts = PartFiles(attempt.journal.folder, written, describe_parameters(report), count)
    return _Tuning(plan, plan.name_of(line), report, report_chapters(evaluation, report), work, parts)


def _named_for_line(report: Report, line: str, streamed: tuple[str, ...]) -> Report:
    """What is fitted to one line is written for that line alone, and its name says so."""
    ending = re.sub(r"\W+", "_", line.lower())

    def renamed(name: str) -> str:
        return f"{Path(name).stem}_{ending}{Path(name).suffix}"

    files = {renamed(name): section for name, section in report.files.items() if name not in streamed}
    tables = {renamed(name): table for name, table in report.tables.items()}
    return replace(report, files=files, tables=tables, streamed=streamed)


def _stream(job: str, blocks: list[list[Stretch]], tuning: _Tuning, attempt: Attempt) -> int:
    """Returns how many blocks an earlier attempt had done."""
    journal, plan, parts = attempt.journal, tuning.plan, tuning.parts
    done, places, committed = {number for number, _ in journal.done(job)}, plan.places(), 0.0
    if not (done and parts.intact):
        done = set()
        journal.forget(_JOB)
        parts.begin()

    def item_of(number: int) -> tuple[list[Stretch], tuple[VolumeIndex, ...]]:
        return blocks[number], indexes_around(plan.volume, blocks[number]) if plan.volume else ()

    title = "Running the volume" if plan.volume else "Running the line"
    try:
        with closing(attempt.map(title, tuning.work, item_of, len(blocks), done)) as finished:
            for number, results in finished:
                for stretch, result in zip(blocks[number], results, strict=True):
                    parts.write(places[stretch.cells(plan.grid)][stretch.first : stretch.stop], result.traces)
                journal.note(job, number, json.dumps([result.warnings for result in results]).encode())
                if time.monotonic() - committed > _COMMIT_INTERVAL:
                    # The journal must never be ahead of the disk.
                    parts.flush()
                    journal.commit()
                    committed = time.monotonic()
    finally:
        parts.flush()
        journal.commit()
    return len(done)


def _warnings(job: str, blocks: list[list[Stretch]], tuning: _Tuning, attempt: Attempt) -> list[str]:
    """One for each kind that stretches gave. What all of them said, and the report says, is not repeated."""
    kinds: dict[str, list[tuple[Stretch, str]]] = {}
    for number, content in attempt.journal.done(job):
        for stretch, texts in zip(blocks[number], json.loads(content), strict=True):
            for text in texts:
                kinds.setdefault(re.sub(r"\(.*?\)|\d+%|\d+ ms", "", text), []).append((stretch, text))
    warnings, count = [], sum(map(len, blocks))
    for cases in kinds.values():
        if len(cases) < count or any(text not in tuning.report.warnings for _, text in cases):
            names = [tuning.plan.name_of(stretch.line) for stretch, _ in cases[:_MOST_NAMED]]
            others = ", ".join(names[1:]) + " and more" * (len(cases) > _MOST_NAMED)
            alike = f" Likewise {others}: {len(cases)} of {count} in all." if others else ""
            warnings.append(f"On {names[0]}: {cases[0][1]}{alike}")
    return warnings
