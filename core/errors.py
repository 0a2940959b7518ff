"""The errors that Raylith raises on purpose. Their text is written for the interpreter."""

from pathlib import Path


class RaylithError(Exception):
    """Base of every error whose message can be shown as it is, with no traceback."""


class InputError(RaylithError):
    """A file or a value cannot be used. The message names the file, the place in it and the cause."""

    def __init__(self, cause: str, path: Path | str | None = None, place: str | None = None) -> None:
        super().__init__(cause, path, place)
        self.cause = cause
        self.path = None if path is None else Path(path)
        self.place = place

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.path, self.place, self.cause) if part)


class DomainError(RaylithError):
    """Data in PP time, PS time or depth was used as if it were in another of them."""


class Unavailable(RaylithError):
    """The data do not support a result. Nothing is wrong; the message says what would be needed."""


class Cancelled(Exception):
    """The work was superseded or stopped by the user."""
