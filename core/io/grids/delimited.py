"""A text file as rows of cells under headings, whatever stands above and between them."""

import re
from collections import Counter
from pathlib import Path

from ...data.survey import Column, TableOptions
from ...errors import InputError
from ...notices import minor
from ...wording import count_of
from ..aliases import aliases, plain_heading
from ..headings import read_heading
from ..notes import Notes
from ..numbers import is_blank, is_marked_number, is_number
from ..unit_names import OTHER_LOG_UNITS, is_unit, plain_unit
from .fields import SPACES, find_separator, join_names, split_fields
from .grid import MAXIMUM_COLUMNS, Grid
from .spreadsheets import WIDE_DIGITS, is_total, join_broken_cells, strip_cell_units
from .vendors import Line, declared_headings, rewrite_vendor_rows

# A spreadsheet's error values start as comments do.
_COMMENT = re.compile(r'\s*("?)(?:#(?!N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)|!|//|%|\*)+\s*')
_PHRASES = re.compile(
    r"\b(?:(?:two|one)[ -]way(?: travel)? time|(?:measured|true vertical) depth"
    r"|(?:rms|interval) velocity|(?:well|curve|formation|horizon|surface|marker|top) name)\b",
    re.IGNORECASE,
)
_HEADING_REACH = 6
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")


def parse_grid(text: str, path: Path, options: TableOptions, notes: Notes) -> Grid:
    text = text if text.isascii() else text.translate(WIDE_DIGITS)
    lines = list(enumerate(text.split("\n"), 1))[options.skip_lines :]
    lines = join_broken_cells(lines) if '"' in text else lines
    lines = [(number, line) for number, line in lines if line.strip(' \t,;|"\u00a0')]
    separator = options.separator
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?', lines[0][1])):
        separator, lines = separator or declared[1], lines[1:]
    if separator is not None and (len(separator) != 1 or separator in '"\r\n'):
        raise InputError(f"a separator is one character other than a quote, not {separator!r}", path)
    layout, headings, lines, vendor_preamble = rewrite_vendor_rows(lines, path)
    body, comments = _without_comments(lines)
    separator = separator or find_separator([line for _, line in body])
    rows = [split_fields(line, separator) for _, line in body]
    if separator == SPACES and not any('"' in line for _, line in body[-20:]):
        rows = join_names(rows, headings or _likely_headings([*comments[:200], *body[:20]]))
    cell_units = strip_cell_units(rows, path)
    first, width = _find_data(rows, path)
    above = sorted([*body[:first], *(line for line in comments if line[0] < body[first][0])])
    preamble = "\n".join([*vendor_preamble, *(line for _, line in above)])
    headings = headings or declared_headings(preamble)
    units, headed = [""] * width, 0
    if not headings:
        headings, units, headed = _find_headings(above, separator, width, path, notes)
    if _lacks_name_heading(headings, rows[first]):
        headings, units = ["Name", *headings], ["", *units]
    unread = [line for line in body[:first] if 0 < headed < line[0]]
    _name_unread_rows(
        unread, [line for line in comments if line[0] > headed], rows[first], separator, path, notes
    )
    if len(headings) > width:
        width = len(headings) if separator != SPACES else width
    headings, units = ([*cells, *[""] * width][:width] for cells in (headings, units))
    kept, numbers = _data_rows(
        rows[first:], [number for number, _ in body[first:]], width, separator, path, notes
    )
    units = [cell_units.get(column, unit) for column, unit in enumerate(units)]
    columns = [list(column) for column in zip(*kept, strict=True)]
    named = list(map(_name_and_unit, headings))
    units = [(unit or own).strip("()[] ") for unit, (_, own) in zip(units, named, strict=True)]
    return Grid(path, columns, numbers, [name for name, _ in named], units, preamble, layout, options.decimal)


def _lacks_name_heading(headings: list[str], row: list[str]) -> bool:
    """OpendTect puts the horizon's name before the columns that it heads."""
    return (
        0 < _filled_width(headings) == _filled_width(row) - 1
        and not (is_number(row[0]) or (row[0] and is_blank(row[0])))
        and read_heading(_name_and_unit(headings[0])[0]).role in (Column.X, Column.INLINE)
    )


def _name_unread_rows(
    above: list[Line], comments: list[Line], row: list[str], separator: str, path: Path, notes: Notes
) -> None:
    """Lines between the headings and the data, and comments that have the form of the data's `row`."""
    form = list(map(is_number, row))

    def is_like_data(line: str) -> bool:
        cells = split_fields(line, separator)
        if separator == SPACES and not form[0] and len(row) < len(cells) < len(row) + 3:
            cells = cells[-len(row) :]
        return list(map(is_number, cells)) == form and not re.search("[:=]", line)

    if worded := [number for number, line in above if re.search(r"[^\W_]", line)]:
        notes.warn(path, f"line {worded[0]}, under the headings, is not a row of data and is left out")
    if marked := [number for number, line in comments if is_like_data(line)]:
        rows = count_of(
            len(marked), "row starts with a comment mark and is", "rows start with a comment mark and are"
        )
        notes.warn(path, f"{rows} left out, from line {marked[0]}")


def _is_figure(cell: str) -> bool:
    return is_number(cell) or is_marked_number(cell)


def _heads_angles(cells: list[str]) -> bool:
    """Wavelets side by side may be headed by their angles alone: "Time, 10, 20, 30"."""
    timed = read_heading(*_name_and_unit(cells[0])).role is Column.TWO_WAY_TIME
    return timed and len(cells) > 2 and all(map(is_number, cells[1:]))


def _without_comments(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    body: list[Line] = []
    comments: list[Line] = []
    for number, line in lines:
        mark = _COMMENT.match(line)
        if mark:
            comments.append((number, mark[1] + line[mark.end() :].rstrip()))
        else:
            body.append((number, line.partition(" #")[0] if " # " in line and '"' not in line else line))
    # Some reports put a comment mark before every line, the data included.
    return (body, comments) if body else ([line for line in comments if line[1]], [])


def _filled_width(row: list[str]) -> int:
    return next((index + 1 for index in range(len(row) - 1, -1, -1) if row[index]), 0)


def _find_data(rows: list[list[str]], path: Path) -> tuple[int, int]:
    """The first row of data and the table's width, from the shape that most rows with numbers have."""
    sample = [row for row in rows[:: max(len(rows) // 400, 1)] if any(map(is_number, row))]
    if not sample:
        raise InputError("no rows of numbers were found", path)
    if len(sample) > 1 and 2 * len(sample[-1]) == len(sample[-2]) > 2:
        sample.pop()  # The last of two records a row may be missing.
    # Of shapes that are equally common, the later is data and the earlier a title.
    width = Counter(len(row) for row in reversed(sample)).most_common(1)[0][0]
    usual = [row for row in sample if len(row) == width]
    if width > MAXIMUM_COLUMNS:
        raise InputError(f"rows have {width} columns; the limit is {MAXIMUM_COLUMNS}", path)
    numeric = [c for c in range(width) if 2 * sum(is_number(row[c]) for row in usual) > len(usual)]

    def is_data(row: list[str]) -> bool:
        cells = [row[column] for column in numeric if column < len(row)]
        numbers = sum(map(_is_figure, cells))
        return (
            numbers > 0
            and not _heads_angles(row)
            and 2 * (numbers + sum(map(is_blank, cells))) >= len(numeric)
            and len(row) > min(1, width - 1)
        )

    def is_heading(row: list[str]) -> bool:
        return 2 * _filled_width(row) > width and not any(map(_is_figure, row))

    first = next((index for index, row in enumerate(rows) if is_data(row)), None)
    if first is None:
        raise InputError("the rows do not have their numbers in the same columns", path)
    # Titles can hold numbers too, but they stand above the headings.
    for index in range(min(len(rows) - 2, first + 20), first, -1):
        complete = (
            len(row) == width and all(is_number(row[c]) for c in numeric) for row in rows[first:index]
        )
        if (
            is_heading(rows[index])
            and is_data(rows[index + 1])
            and sum(complete) <= (not any(map(is_heading, rows[:first])))
        ):
            return index + 1, width
    return first, width


def _heading_cells(line: str, separator: str, width: int) -> list[str] | None:
    if separator != SPACES:
        cells = split_fields(line, separator)
        if 2 * sum(map(bool, cells)) > width or (
            len(cells) > 1 and all(is_unit(cell) for cell in cells if cell)
        ):
            return cells

    ways = (split_fields(line, SPACES), _heading_words(line), re.split(r"\s{2,}|\t", line.strip()))
    return next(
        (
            cells
            for cells in (*ways, split_fields(line, ","))
            if cells
            and (len(cells) == width or _lacks_name_heading(cells, ["name"] * width))
            and not cells[0].endswith(",")
        ),
        None,
    )


def _find_headings(
    above: list[Line], separator: str, width: int, path: Path, notes: Notes
) -> tuple[list[str], list[str], int]:
    """The last lines above the data that fit its columns: headings, perhaps units, and their last line."""
    worded = [(number, line) for number, line in above if re.search(r"[^\W_]", line)][-_HEADING_REACH:]
    split = ((number, _heading_cells(line, separator, width)) for number, line in worded)
    fitting = [
        (number, cells)
        for number, cells in split
        if cells and (not any(map(is_number, cells)) or _heads_angles(cells))
    ]
    if not fitting:
        if worded:
            notes.warn(
                path,
                minor(f"line {worded[-1][0]} does not fit the {width} columns, and is taken for a title"),
            )
        return [], [], 0
    last, units = fitting.pop() if _are_units(fitting[-1][1]) else (0, [])
    # A remark can have as many words as there are columns; known names tell the headings from it.
    number, headings = max(reversed(fitting), key=lambda line: _known_names(line[1]), default=(0, []))
    return headings, units, max(number, last)


def _known_names(cells: list[str]) -> int:
    names = (plain_heading(re.sub(r"[(\[].*", "", cell)) for cell in cells)
    return sum(any(name in known for known in aliases("columns").values()) for name in names)


def _heading_words(line: str) -> list[str]:
    """Split at blanks, but keep "Two Way Time" and "MD (m)" whole."""
    glued = _PHRASES.sub(lambda match: match[0].replace(" ", "_"), re.sub(r" (?=[(\[])", "", line))
    return split_fields(glued, SPACES)


def _likely_headings(lines: list[Line]) -> list[str]:
    """The line with most known names, if at least half of its words are such."""
    candidates = [cells for _, line in lines if not any(map(is_number, cells := _heading_words(line[:2000])))]
    best = max(candidates, key=_known_names, default=[])
    return best if 2 * _known_names(best) >= max(len(best), 3) else []


def _are_units(cells: list[str]) -> bool:
    count = sum(is_unit(cell) or plain_unit(cell) in OTHER_LOG_UNITS for cell in cells)
    return count > 1 or (count == 1 and (is_unit(cells[0]) or sum(map(bool, cells)) <= 2))


def _data_rows(
    rows: list[list[str]], numbers: list[int], width: int, separator: str, path: Path, notes: Notes
) -> tuple[list[list[str]], list[int]]:
    kept, lines, skipped, full = [], [], [], False
    for row, number in zip(rows, numbers, strict=True):
        if not any(map(_is_figure, row)) or (number == numbers[-1] and is_total(row)):
            skipped.append(number)
            full |= (
                len(row) == width
                and not is_total(row)
                and not _known_names(row)
                and any(map(str.isalnum, row[0]))
            )
            continue
        # Between blanks a missing value cannot be located, unless it is the second of two records a row.
        short = (
            separator == SPACES
            and len(row) < width
            and not (2 * len(row) == width > 2 and number == numbers[-1])
        )
        if len(row) != width and (short or _filled_width(row) > width):
            raise InputError(f"{len(row)} values where the other rows have {width}", path, f"line {number}")
        kept.append(row if len(row) == width else [*row, *[""] * width][:width])
        lines.append(number)
    if skipped:
        empty = count_of(len(skipped), "line that holds no data is", "lines that hold no data are")
        text = f"{empty} left out, from line {skipped[0]}"
        notes.warn(path, text if full else minor(text))
    if not kept:
        raise InputError("no rows of numbers were found", path)
    return kept, lines


def _name_and_unit(heading: str) -> tuple[str, str]:
    """Of headings such as "TWT (ms)", "TWT[ms]", "twt_ms" and "dt_us_ft"."""
    heading = heading.translate(_WIDE_BRACKETS)
    if match := _BRACKETS.fullmatch(heading):
        return match[1], match[2]
    if (match := re.fullmatch(r"(.+)_([^_]+)_([^_]+)", heading)) and is_unit(f"{match[2]}/{match[3]}"):
        return match[1], f"{match[2]}/{match[3]}"
    match = re.fullmatch(r"(.+?)[_ ,.]+([^_ ,.]+)", heading)
    # In DT_S and VEL_S the S is shear.
    if match and is_unit(match[2]) and not re.fullmatch("(?i)(vel|v|dt).s", heading):
        return match[1], match[2]
    return heading, ""
