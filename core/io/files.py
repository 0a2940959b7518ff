"""Opening inputs, noticing that they changed, and replacing outputs in one step."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError

Stamp = tuple[int, int]
"""A file's size in bytes and the time of its last change in nanoseconds."""


def stamp_of(path: Path) -> Stamp | None:
    """None for a file that is gone."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_size, status.st_mtime_ns


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """The file, for reading. Failures of the system, then or later, become `InputError`."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a file name")
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise InputError("this is a folder or a device, not a file", path)
        with path.open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError("there is no such file", path) from None
    except OSError as error:
        raise InputError(f"the file cannot be read ({error.strerror or error})", path) from None


@contextmanager
def replacing(path: Path | str, inputs: Iterable[Path] = ()) -> Iterator[BinaryIO]:
    """A file to write that takes the place of `path` only when it is complete and on the disk.

    A path that is one of `inputs`, under any name, is refused. After any failure the old file is intact.
    """
    target = Path(os.path.realpath(path))
    if any(_same_file(target, source) for source in inputs):
        raise InputError("this file is one of the project's inputs; choose another name", path)
    temporary = target.parent / f".{target.name[:40]}.{secrets.token_hex(4)}.part"
    try:
        if target.exists() and not target.is_file():
            raise InputError("this is a folder or a device, not a file", path)
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError("the file is read-only; choose another name", path)
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
        _flush_folder(target.parent)
    except OSError as error:
        raise InputError(f"the file cannot be written ({error.strerror or error})", path) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(path: Path | str, text: str, inputs: Iterable[Path] = ()) -> None:
    """Write UTF-8 through `replacing`."""
    with replacing(path, inputs) as file:
        file.write(text.encode("utf-8", "replace"))


def _same_file(target: Path, source: Path) -> bool:
    try:
        return target.samefile(source)
    except OSError:
        return target == Path(os.path.realpath(source))


def _flush_folder(folder: Path) -> None:
    # Windows and some network drives cannot open or flush a folder.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
