"""A run from start to end: every result that the data allow, written to a folder."""

from collections.abc import Callable
from pathlib import Path

from ..graph.evaluation import Evaluation
from ..io.files import stamp_of
from ..methods.profiles.stages import WINDOW
from ..methods.survey.sources import PP_SEISMIC
from ..methods.survey.volume import VOLUME
from ..project.project import Project
from .html_report import report_html
from .report import Report, gather_report
from .results_folder import write_results
from .streaming.attempt import Attempt
from .streaming.journal import journal_in
from .streaming.own_cores import OwnCores
from .streaming.plan import LINE_SAMPLES, samples_a_position
from .streaming.survey_run import run_survey
from .streaming.whole_line import SharedOut
from .streaming.workers import Cluster, ThisProcess, workers_of

_FEW_BYTES = 256 * 2**20
"""Files of this size are soon read again, so a run on them keeps no journal."""


def run(
    project: Project | Evaluation,
    folder: Path | str,
    cluster: Cluster | None = None,
    tell: Callable[[str], None] = lambda text: None,
) -> Report:
    """Write the results of the whole line or 3D survey, the reports and the project into `folder`.

    Long work goes a block at a time, with a line of progress to `tell` for each, and goes on from where an
    earlier run of the same project on the same files stopped. No result is in the folder before all are
    computed, and report.json comes last.
    """
    evaluation = project if isinstance(project, Evaluation) else Evaluation(project)
    project, folder = evaluation.request.project, Path(folder)
    stamps = filter(None, (stamp_of(source.path) for source in project.survey.seismic))
    if large := sum(size for size, _ in stamps) > _FEW_BYTES:
        tell("Indexing the seismic")
    in_blocks = _exceeds_one_line(evaluation)
    if not (in_blocks or large or cluster):
        return run_line(evaluation, folder)
    with workers_of(cluster, OwnCores() if in_blocks else ThisProcess()) as workers:
        if not in_blocks and evaluation.maybe(WINDOW) is None:
            return run_line(evaluation, folder)
        with journal_in(folder, project) as journal:
            if journal.discarded:
                tell("The project or its files have changed since the unfinished run, so it starts anew")
            attempt = Attempt(workers, journal, tell)
            if in_blocks:
                return run_survey(evaluation, attempt, folder)
            return run_line(SharedOut(evaluation, attempt), folder)


def run_line(evaluation: Evaluation, folder: Path) -> Report:
    """The same for one line in memory; of a 3D survey, the line that the project shows."""
    report = gather_report(evaluation)
    write_results(folder, report, evaluation.request.project, report_html(evaluation, report))
    return report


def _exceeds_one_line(evaluation: Evaluation) -> bool:
    if evaluation.maybe(WINDOW) is None:
        return False
    if evaluation.maybe(VOLUME) is not None:
        return True
    return len(evaluation.get(PP_SEISMIC).geometry) * samples_a_position(evaluation) > LINE_SAMPLES
