"""A run from start to end: every result that the data allow, written to a folder."""

import json
from pathlib import Path

from ..errors import InputError
from ..io.exports import write_csv
from ..io.files import write_text
from ..io.segy import write_section
from ..progress import checkpoint, step
from .evaluation import Evaluation
from .html_report import report_html
from .project import Project
from .project_file import SUFFIX, read_project, save_project
from .report import Report, gather_report

REPORT_NAME = "report.json"
PAGE_NAME = "report.html"
PROJECT_NAME = f"project{SUFFIX}"


def run(project: Project | Evaluation, folder: Path | str) -> Report:
    """Write the results, the reports and the project into `folder`.

    Nothing is written until everything is computed, and report.json comes last: a folder without it
    holds an unfinished run.
    """
    evaluation = project if isinstance(project, Evaluation) else Evaluation(project)
    project, folder = evaluation.request.project, Path(folder)
    inputs = project.survey.paths
    report = gather_report(evaluation)
    page = report_html(evaluation, report)
    for kept in report.kept:
        project = project.with_settings(kept)
    _prepare(folder, report, project)
    with step("Writing results"):
        for index, (name, section) in enumerate(report.files.items()):
            checkpoint(index / len(report.files))
            write_section(section, folder / name, describe_parameters(report, project), inputs)
    for name, table in report.tables.items():
        write_csv(table, folder / name, inputs)
    save_project(project, folder / PROJECT_NAME)
    write_text(folder / PAGE_NAME, page, inputs)
    write_text(folder / REPORT_NAME, report.to_json(), inputs)
    return report


def describe_parameters(report: Report, project: Project) -> list[str]:
    """Lines for a SEG-Y text header."""
    parameters = json.loads(report.to_json()).get("parameters", {})
    lines = [f"{name} = {value}" for name, value in parameters.items()]
    return (["FROM SYNTHETIC DATA"] if project.survey.synthetic else []) + lines


def _prepare(folder: Path, report: Report, project: Project) -> None:
    """Make the folder, and remove the results of an earlier run that this one would not replace."""
    inputs = {path.resolve() for path in project.survey.paths}
    for name in (*report.files, *report.tables, REPORT_NAME, PAGE_NAME, PROJECT_NAME):
        if (folder / name).resolve() in inputs:
            raise InputError(
                "this result would replace one of the inputs; choose another folder", folder / name
            )
    _keep_saved_work(folder / PROJECT_NAME, project)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name in _earlier_files(folder) - report.files.keys():
            if (folder / name).resolve() not in inputs:
                (folder / name).unlink(missing_ok=True)
        for name in (REPORT_NAME, PAGE_NAME):
            (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"results cannot be written here ({error.strerror or error})", folder) from None


def _keep_saved_work(path: Path, project: Project) -> None:
    """An earlier run's project may have been edited in the window since, so a different one is set aside."""
    try:
        if not path.exists() or read_project(path) == project:
            return
    except InputError:
        pass
    names = (path.with_name(f"project-earlier-{number}{SUFFIX}") for number in range(1, 10**6))
    write_text(next(name for name in names if not name.exists()), path.read_text("utf-8", "replace"))


def _earlier_files(folder: Path) -> set[str]:
    try:
        names = json.loads((folder / REPORT_NAME).read_bytes())["files"]
        return {name for name in names if Path(name).name == name and name.endswith((".sgy", ".csv"))}
    except (OSError, ValueError, KeyError, TypeError):
        return set()
