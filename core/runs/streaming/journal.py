"""The record of the blocks that are done, from which an interrupted run goes on."""

import hashlib
import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ...errors import InputError
from ...io.files import stamp_of
from ...methods.maps.settings import MapSettings
from ...methods.survey.settings import ArbitraryLineSettings, LineSettings
from ...methods.zones.settings import ZoneSettings
from ...project.codec import encode
from ...project.project import Project
from .code_identity import code_identity

UNFINISHED = "unfinished"

_NAME = "journal.sqlite"
_TABLES = """
    PRAGMA locking_mode = EXCLUSIVE;
    BEGIN EXCLUSIVE;
    CREATE TABLE IF NOT EXISTS blocks (job TEXT, number INTEGER, content BLOB, PRIMARY KEY (job, number));
    CREATE TABLE IF NOT EXISTS run (fingerprint TEXT);
    COMMIT;
"""
_ON_SHOW = (ArbitraryLineSettings, LineSettings, MapSettings, ZoneSettings)


def fingerprint(project: Project) -> str:
    """Of the program, the project, and each input's size and time. What is merely on show does not count."""
    settings = [each for each in project.settings if not isinstance(each, _ON_SHOW)]
    root = Path(project.survey.paths[0].anchor)
    facts = [encode(each, root) for each in (project.survey, *settings)]
    facts += [[each.key for each in settings], list(map(stamp_of, project.survey.paths)), code_identity()]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


class Journal:
    """`folder` holds the unfinished files. `discarded` says that it held another run's."""

    def __init__(self, folder: Path, database: sqlite3.Connection, project: Project) -> None:
        self.folder, self._database, self._project = folder, database, project
        self._fingerprint = fingerprint(project)
        earlier = database.execute("SELECT fingerprint FROM run").fetchone()
        self.discarded = earlier not in (None, (self._fingerprint,))
        if earlier != (self._fingerprint,):
            with database:
                database.execute("DELETE FROM blocks")
                database.execute("DELETE FROM run")
                database.execute("INSERT INTO run VALUES (?)", (self._fingerprint,))

    def done(self, job: str) -> Iterator[tuple[int, bytes]]:
        """Each block's number, ascending, and what was noted of it."""
        return self._database.execute("SELECT number, content FROM blocks WHERE job = ? ORDER BY 1", (job,))

    def note(self, job: str, number: int, content: bytes) -> None:
        """It counts once it is committed."""
        self._database.execute("REPLACE INTO blocks VALUES (?, ?, ?)", (job, number, content))

    def commit(self) -> None:
        self._database.commit()

    def forget(self, prefix: str) -> None:
        """Every job whose name starts so."""
        with self._database:
            self._database.execute("DELETE FROM blocks WHERE job LIKE ?", (f"{prefix}%",))

    def require_unchanged(self) -> None:
        if fingerprint(self._project) != self._fingerprint:
            raise InputError("an input changed during the run, so its results are not kept; run again")


@contextmanager
def journal_in(results: Path, project: Project) -> Iterator[Journal]:
    """Locks the folder against other runs. The journal is removed if the run ends well."""
    folder = results / UNFINISHED
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with closing(_opened(folder / _NAME)) as database:
            yield Journal(folder, database, project)
            for part in folder.glob("*.sgy.part"):
                part.unlink()
        for name in (_NAME, f"{_NAME}-journal"):
            (folder / name).unlink(missing_ok=True)
    except (OSError, sqlite3.Error) as error:
        if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
            raise InputError("another run is writing to this folder", results) from None
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"results cannot be written here ({cause})", results) from None
    with suppress(OSError):
        folder.rmdir()


def _opened(path: Path, mend: bool = True) -> sqlite3.Connection:
    """A damaged journal is begun anew."""
    database = sqlite3.connect(path, timeout=0)
    try:
        database.executescript(_TABLES)
    except sqlite3.Error as error:
        database.close()
        if not mend or error.sqlite_errorcode not in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
            raise
        path.unlink()
        return _opened(path, mend=False)
    return database
