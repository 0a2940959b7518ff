"""The *.raylith file: versioned JSON with the survey and the interpreter's settings and edits.

Results are not stored. The stages are deterministic, so they follow from what is.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..data.survey import Survey
from ..errors import InputError
from ..io.files import opened, write_text
from ..methods.catalogue import settings_by_key
from ..project.codec import decode, encode
from ..project.project import Project

SUFFIX = ".raylith"
_FORMAT_VERSION = 1

_FORMAT = "raylith-project"
_LARGEST_FILE = 512 * 2**20


def save_project(project: Project, path: Path | str) -> None:
    """The file before stays whole until the new one is complete."""
    write_text(
        path, json.dumps(as_saved(project, path), indent=1, allow_nan=False) + "\n", project.survey.paths
    )


def as_saved(project: Project, path: Path | str) -> dict[str, Any]:
    """What a file at this path would hold."""
    folder = Path(path).resolve().parent
    return {
        "format": _FORMAT,
        "version": _FORMAT_VERSION,
        "survey": encode(project.survey, folder),
        "settings": {settings.key: encode(settings, folder) for settings in project.settings},
    }


def read_project(path: Path | str) -> Project:
    """The data files are not opened, so a project whose data has moved can still be read."""
    path = Path(path)
    content, folder = _content(path), path.resolve().parent
    try:
        project = Project(decode(Survey, content.get("survey"), folder, "survey"))
        saved, known = content.get("settings", {}), settings_by_key()
        if not isinstance(saved, dict):
            raise InputError("this is not a table", place="settings")
        for key, fields in saved.items():
            if key not in known:
                raise InputError(f"{key!r} is unknown; a newer Raylith may have written it", place="settings")
            project = project.with_settings(decode(known[key], fields, folder, f"settings.{key}"))
    except InputError as error:
        raise InputError(error.cause, path, error.place) from None
    return project


def _content(path: Path) -> Mapping[str, Any]:
    with opened(path) as file:
        if path.stat().st_size > _LARGEST_FILE:
            raise InputError("the file is far too large to be a project", path)
        text = file.read()
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not a whole Raylith project ({error.msg})", path, f"line {error.lineno}"
        ) from None
    except (ValueError, RecursionError):
        raise InputError("this is not a Raylith project", path) from None
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise InputError("this is not a Raylith project", path)
    version = content.get("version")
    if type(version) is not int or not 1 <= version <= _FORMAT_VERSION:
        raise InputError(
            f"the project has format version {str(version)[:20]}, and this Raylith reads up to "
            f"{_FORMAT_VERSION}; update Raylith to open it",
            path,
        )
    return content
