"""Synthetic surveys on disk: the demo, and any other line of the generator."""

import hashlib
import os
import tempfile
import tomllib
from dataclasses import replace
from importlib import resources
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..io.files import write_text
from ..synthetic import Flaws, Recipe, SyntheticLine, SyntheticVolume, generate, generate_volume
from ..synthetic.files import SURVEY_FILE, write_files
from ..synthetic.wells import Slant

_MANIFEST = ".raylith-demo"
_MANIFEST_TITLE = "Checksums of the synthetic files that Raylith wrote here and may replace"


def _parameters() -> dict[str, Any]:
    return tomllib.loads(resources.files("raylith.resources").joinpath("demo.toml").read_text("utf-8"))


def demo_recipe(field_like: bool = False) -> Recipe:
    """`generate(demo_recipe())` is the demo in memory, with its truth."""
    parameters = _parameters()
    recipe, rough = Recipe(**parameters["recipe"]), parameters["field_like"]
    return (
        replace(recipe, flaws=Flaws.typical(rough["flaw_size"]), **rough["recipe"]) if field_like else recipe
    )


def demo_volume(field_like: bool = False) -> SyntheticVolume:
    """The 3D demo in memory, with its truth."""
    volume = _parameters()["volume"]
    changes = {**volume["recipe"], "wells": tuple(volume["recipe"]["wells"])}
    slants = tuple(Slant(*angles) if angles else None for angles in volume["slants"])
    recipe = replace(demo_recipe(field_like), **changes)
    return generate_volume(recipe, volume["inlines"], tuple(volume["well_lines"]), slants)


def write_demo(folder: Path | str, in_3d: bool = False, field_like: bool = False) -> Path:
    """Write the demo line, or the small 3D survey, as `write_synthetic` does.

    With `field_like` its gathers have the flaws that processing leaves, and its sands come and go.
    """
    parameters = _parameters()
    title = (parameters["volume"] if in_3d else parameters)["title"]
    demo = demo_volume(field_like) if in_3d else generate(demo_recipe(field_like))
    return write_synthetic(
        demo, folder, title + (parameters["field_like"]["title_ending"] if field_like else "")
    )


def write_synthetic(
    line: SyntheticLine | SyntheticVolume, folder: Path | str, title: str = "Synthetic line"
) -> Path:
    """Write SEG-Y, LAS, tables and a survey file, and return the survey file's path.

    A file is replaced only if it is still exactly as an earlier call left it. Otherwise `InputError` is
    raised, and nothing in the folder has changed.
    """
    folder = Path(folder).absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".raylith-", dir=folder) as staging:
            write_files(line, Path(staging), title)
            _move_in(Path(staging), folder)
    except OSError as error:
        raise InputError(f"the synthetic survey cannot be written ({error.strerror})", folder) from None
    return folder / SURVEY_FILE


def _checksum(path: Path) -> str:
    """Empty for what is not a plain file."""
    if path.is_symlink() or not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _refusal(path: Path) -> InputError:
    return InputError("this is not a demo's file, or it has been edited; choose an empty folder", path)


def _known_checksums(manifest: Path) -> set[str]:
    if not os.path.lexists(manifest):
        return set()
    lines = manifest.read_text("utf-8", "replace").splitlines() if _checksum(manifest) else []
    if lines[:1] != [_MANIFEST_TITLE]:
        raise _refusal(manifest)
    return set(filter(None, lines[1:]))


def _move_in(staging: Path, folder: Path) -> None:
    new = {path.name: _checksum(path) for path in staging.iterdir()}
    old = {name: _checksum(folder / name) for name in sorted(new) if os.path.lexists(folder / name)}
    ours = _known_checksums(folder / _MANIFEST) | set(new.values())
    for name, checksum in old.items():
        if checksum not in ours:
            raise _refusal(folder / name)
    # The manifest goes first and the survey file last, so an interrupted call can simply be repeated.
    write_text(folder / _MANIFEST, "\n".join([_MANIFEST_TITLE, *sorted(ours)]) + "\n")
    for name in sorted(new, key=lambda name: name == SURVEY_FILE):
        if old.get(name) != new[name]:
            (staging / name).replace(folder / name)
