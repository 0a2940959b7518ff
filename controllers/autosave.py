"""Copies of unsaved work, kept until it is saved or given up, so that a crash loses seconds at most."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QElapsedTimer, QLockFile, QObject, QTimer, Signal, Slot

from ..core.errors import InputError
from ..core.io.files import write_text
from ..core.project_files.project_file import SUFFIX, save_project
from .document import Document
from .user_folders import user_folder

_PAUSE_MS, _LONGEST_WAIT_MS = 3000, 30_000
_ORIGIN, _LOCK = ".origin", ".lock"


@dataclass(frozen=True)
class Recovery:
    """Work that a Raylith which is no longer running left unsaved. `origin` is its project file, if any."""

    path: Path
    origin: Path | None
    saved_at: datetime

    def discard(self) -> None:
        _remove(self.path)


def _remove(path: Path) -> None:
    for each in (path, path.with_suffix(_ORIGIN)):
        with suppress(OSError):
            each.unlink()


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(_LOCK)))
    lock.setStaleLockTime(0)  # Stale only when its process is gone, however old it is.
    return lock


def recoveries() -> list[Recovery]:
    """The newest first. The copies of windows that are still open are left out."""
    found = []
    for path in user_folder("autosave").glob(f"*{SUFFIX}"):
        lock = _lock_for(path)
        if not lock.tryLock(0):
            continue
        lock.unlock()
        with suppress(OSError):
            note = path.with_suffix(_ORIGIN)
            origin = note.read_text("utf-8", "replace") if note.exists() else ""
            found.append(
                Recovery(path, Path(origin) if origin else None, datetime.fromtimestamp(path.stat().st_mtime))
            )
    return sorted(found, key=lambda recovery: recovery.saved_at, reverse=True)


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._path = user_folder("autosave") / f"{secrets.token_hex(6)}{SUFFIX}"
        self._lock = _lock_for(self._path)
        self._timer = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._waited = QElapsedTimer()
        self._timer.timeout.connect(self.save_now)
        document.changed.connect(self._schedule)
        document.history.cleanChanged.connect(self._follow_saving)

    @Slot()
    def save_now(self) -> bool:
        """Whether the work is now safe."""
        self._timer.stop()
        if not self._document.modified:
            return True
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_text(self._path.with_suffix(_ORIGIN), str(self._document.path or ""))
            save_project(self._document.project, self._path)
        except (OSError, InputError) as error:
            self.failed.emit(f"Autosave failed: {error}")
            return False
        return True

    @Slot()
    def discard(self) -> None:
        self._timer.stop()
        _remove(self._path)
        self._lock.unlock()

    @Slot()
    def _schedule(self) -> None:
        """Wait for a pause, since writing to the disk would jolt a drag."""
        if not self._timer.isActive():
            self._waited.start()
        if not self._waited.hasExpired(_LONGEST_WAIT_MS):
            self._timer.start()

    @Slot(bool)
    def _follow_saving(self, clean: bool) -> None:
        if clean:
            self.discard()
