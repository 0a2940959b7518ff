"""Splitting lines into fields, and finding what separates them."""

import csv
import re
from collections import Counter
from collections.abc import Sequence

from ..aliases import aliases, plain_heading
from ..numbers import is_blank, is_number
from .spreadsheets import is_quantity

SPACES = " "
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')


def split_fields(line: str, separator: str) -> list[str]:
    """`SPACES` stands for any run of blanks and tabs. Quotes keep a name together."""
    if separator == SPACES:
        if '"' in line or "\u00a0" in line or "\u202f" in line:
            return [(quoted or bare).strip() for quoted, bare in _WORD.findall(line)]
        return line.split()
    fields = line.split(separator)
    if '"' in line and len(line) < csv.field_size_limit():
        fields = next(csv.reader([line.replace("\0", "")], delimiter=separator, skipinitialspace=True))
    return [field.strip() for field in fields]


def spread(items: Sequence[str], count: int = 200) -> Sequence[str]:
    """About `count` items from all through the sequence."""
    return items[:: max(len(items) // count, 1)]


def find_separator(lines: Sequence[str]) -> str:
    """The separator that leaves the largest share of fields as numbers."""
    sample = [line for line in spread(lines) if re.search("[0-9]", line)]

    def share(separator: str) -> float:
        rows = [[field for field in split_fields(line, separator) if field] for line in sample]
        counts = [sum(map(is_quantity, row)) / len(row) for row in rows if len(row) > 1]
        return sum(counts) / max(len(sample), 1)

    def is_regular(separator: str) -> bool:
        rows = [split_fields(line, separator) for line in sample]
        rows = [row for row in rows if len(row) > 1 and any(map(is_quantity, row))]
        # Blanks between numbers show that tabs were only used to line columns up.
        mixed = any(
            len(parts := field.split()) > 1 and not is_number(field) and all(map(is_number, parts))
            for row in rows
            for field in row
        )
        ragged = (
            separator == "\t"
            and len({len(row) for row in rows}) > 1
            and len({len([f for f in row if f]) for row in rows}) == 1
        )
        return 3 * len(rows) >= max(len(sample), 1) and not mixed and not ragged

    for separator in (";", "|", "\t"):
        if is_regular(separator):
            return separator
    return "," if share(",") >= share(SPACES) > 0 or share(",") > share(SPACES) else SPACES


def join_names(rows: list[list[str]], headings: Sequence[str]) -> list[list[str]]:
    """Put together names that hold unquoted blanks, in rows split at blanks.

    Headings show how many fields stand before and after the name. Without them the numbers show it:
    "Sand 1" ends in one, so the fewest after any name is the true count.
    """
    names = [
        column
        for column, heading in enumerate(headings)
        if plain_heading(heading) in aliases("columns")["name"]
    ]
    if names:
        before, after = names[-1], len(headings) - 1 - names[-1]
    else:
        sample = [row for row in rows[:: max(len(rows) // 200, 1)] if any(map(is_number, row))]
        shapes = Counter(shape for row in sample if (shape := _numbers_around_name(row)))
        if 2 * shapes.total() <= len(sample) or all(len(row) == len(headings) for row in sample):
            return rows
        before = shapes.most_common(1)[0][0][0]
        after = min((shape[1] for shape in shapes if shape[0] == before and sum(shape) > 0), default=0)

    def joined(row: list[str]) -> list[str]:
        head, name, tail = row[:before], row[before : len(row) - after], row[len(row) - after :]
        holds_name = len(row) > before + after + 1 and any(map(_is_text, name))
        return [*head, " ".join(name), *tail] if holds_name and any(map(is_number, head + tail)) else row

    return list(map(joined, rows))


def _is_text(field: str) -> bool:
    return not (is_number(field) or is_blank(field))


def _numbers_around_name(row: list[str]) -> tuple[int, int] | None:
    texts = [index for index, field in enumerate(row) if _is_text(field)]
    return (texts[0], len(row) - 1 - texts[-1]) if texts else None
