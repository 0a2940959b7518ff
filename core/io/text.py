"""Decoding of text files, in one place for tables, logs and the survey file."""

import codecs
import re
import unicodedata
from pathlib import Path

from ..errors import InputError
from ..notices import minor
from .files import opened
from .notes import Notes
from .other_formats import refuse_other_formats

_MAXIMUM_TEXT_BYTES = 256 * 2**20
_MEBIBYTE = 2**20
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{3,}")


def read_text(path: Path, notes: Notes, encoding: str | None = None, limit: int = _MAXIMUM_TEXT_BYTES) -> str:
    """The file's text, with "\\n" line ends and without byte-order marks or a closing Ctrl-Z."""
    with opened(path) as file:
        refuse_other_formats(file.read(4096), path)
        size = file.seek(0, 2)
        if size > limit:
            cause = f"{size / _MEBIBYTE:.0f} MiB is more than the {limit // _MEBIBYTE} MiB read as text"
            raise InputError(cause, path)
        file.seek(0)
        raw = file.read()
    text = _decode(raw, encoding or marked_encoding(raw), path, notes)
    text = text.replace("\ufeff", "").rstrip("\x1a\0 \r\n").replace("\r\r\n", "\n")
    if control := _CONTROL.search(text, 0, 4096) or re.search("\0", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError("a control code shows a binary or damaged file, not text", path, f"line {line}")
    if not text.strip():
        raise InputError("the file is empty", path)
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, show."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros) and 0 not in letters:
            return encoding
    return None


def _decode(raw: bytes, encoding: str | None, path: Path, notes: Notes) -> str:
    try:
        return raw.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        if encoding is not None:
            raise InputError(f"the text is not valid {encoding}", path, f"line {line}") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a known text encoding", path) from None
    text = raw.decode("utf-8", "replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", text)) > text.count("\ufffd"):
        notes.warn(path, minor(f"line {line} holds a damaged character"))
        return text
    # Western words have an accent here and there; those of other scripts are such bytes throughout.
    foreign = _FOREIGN_WORD.findall(raw[:_MEBIBYTE])
    if 2 * sum(map(len, foreign)) > len(re.findall(rb"[\x80-\xff]", raw[:_MEBIBYTE])):
        advice = "if names look wrong, save it as UTF-8"
        notes.warn(path, f"line {line} is not UTF-8; read as Windows-1251, for Cyrillic ({advice})")
        return raw.decode("cp1251", "replace")
    # Other code pages cannot be told apart from a few names, and the numbers are the same in all of them.
    notes.warn(
        path, minor(f"line {line} is not UTF-8; read as Windows-1252 (set encoding if names look wrong)")
    )
    return raw.decode("cp1252", "replace")
