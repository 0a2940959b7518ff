"""A project from whichever file the user names."""

from pathlib import Path

from ..data.survey import SeismicSource, Survey
from ..errors import InputError
from ..io.detect import FileKind, detect_kind
from ..io.segy import SegyFile, sample_of, scan_headers
from ..project.project import Project
from .project_file import read_project
from .survey_file import read_survey


def open_project(path: Path | str) -> Project:
    """From a saved project, a survey file, or a SEG-Y file taken as PP seismic."""
    path = Path(path).absolute()
    kind = detect_kind(path)
    if kind is FileKind.PROJECT:
        return read_project(path)
    if kind is FileKind.SURVEY:
        return read_survey(path)
    if kind is not FileKind.SEISMIC:
        raise InputError(
            f"this file holds {kind.value}; open a survey file, a project or a SEG-Y file, then import it",
            path,
        )
    file = sample_of(path)
    file = file if scan_headers(file).is_volume else SegyFile(path)
    source = SeismicSource(path, kind=scan_headers(file).kind)
    return Project(Survey(seismic=(source,), title=path.name, synthetic=file.synthetic))
