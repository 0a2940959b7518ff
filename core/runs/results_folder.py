"""Putting a run's results in their folder. One without report.json holds an unfinished run."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import InputError
from ..io.exports import write_csv
from ..io.files import write_text
from ..io.segy import write_section
from ..methods.exports.settings import ExportSettings
from ..progress import checkpoint, step
from ..project.project import Project
from ..project_files.project_file import SUFFIX, as_saved, read_project, save_project
from .report import Report, describe_parameters

REPORT_NAME = "report.json"
PAGE_NAME = "report.html"
PROJECT_NAME = f"project{SUFFIX}"


def write_results(
    folder: Path, report: Report, project: Project, page: str, streamed: Mapping[str, Path] | None = None
) -> None:
    """`streamed` are complete files to move in, by their final names. report.json comes last."""
    inputs = project.survey.paths
    for kept in report.kept:
        project = project.with_settings(kept)
    _prepare(folder, report, project)
    with step("Writing results"):
        for index, (name, section) in enumerate(report.files.items()):
            checkpoint(index / len(report.files))
            write_section(
                project.get(ExportSettings).as_written(section),
                folder / name,
                describe_parameters(report),
                inputs,
            )
    for name, table in report.tables.items():
        write_csv(table, folder / name, inputs)
    save_project(project, folder / PROJECT_NAME)
    with _moved_in(streamed or {}, folder):
        write_text(folder / PAGE_NAME, page, inputs)
        write_text(folder / REPORT_NAME, report.to_json(), inputs)


@contextmanager
def _moved_in(parts: Mapping[str, Path], folder: Path) -> Iterator[None]:
    """After a failure they are put back, so that the next run finds all its blocks done."""
    moved: list[str] = []
    try:
        for name, part in parts.items():
            try:
                part.replace(folder / name)
            except OSError as error:
                raise _not_replaced(error, folder / name) from None
            moved.append(name)
        yield
    except BaseException:
        for name in moved:
            with suppress(OSError):
                (folder / name).replace(parts[name])
        raise


def _not_replaced(error: OSError, path: Path) -> InputError:
    advice = "if another program has it open, close it there and run again"
    return InputError(f"this file cannot be replaced ({error.strerror or error}); {advice}", path)


def check_names(folder: Path, report: Report, project: Project) -> None:
    inputs = {path.resolve() for path in project.survey.paths}
    for name in (*report.names, REPORT_NAME, PAGE_NAME, PROJECT_NAME):
        if (folder / name).resolve() in inputs:
            raise InputError(
                "this result would replace one of the inputs; choose another folder", folder / name
            )


def _prepare(folder: Path, report: Report, project: Project) -> None:
    """Make the folder, and remove the results of an earlier run that this one would not replace."""
    inputs = {path.resolve() for path in project.survey.paths}
    check_names(folder, report, project)
    _keep_saved_work(folder / PROJECT_NAME, project)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"results cannot be written here ({error.strerror or error})", folder) from None
    for name in (*_earlier_files(folder) - report.files.keys(), REPORT_NAME, PAGE_NAME):
        try:
            if (folder / name).resolve() not in inputs:
                (folder / name).unlink(missing_ok=True)
        except OSError as error:
            raise _not_replaced(error, folder / name) from None


def _keep_saved_work(path: Path, project: Project) -> None:
    """An earlier run's project may have been edited in the window since, so a different one is set aside."""
    try:
        if not path.exists() or as_saved(read_project(path), path) == as_saved(project, path):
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
