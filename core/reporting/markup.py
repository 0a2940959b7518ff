"""The blocks of a page. Every `str` given to them is plain text and is escaped; only `Html` is markup."""

import html
import math
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, NewType

from ..notices import Notice, split_notes
from ..wording import count_of

Html = NewType("Html", str)

_STYLE = """
body{font:14px/1.45 system-ui,"Segoe UI",Helvetica,Arial,sans-serif;color:#1d2127;background:#fff;
 max-width:1000px;margin:28px auto;padding:0 20px}
h1{font-size:26px;margin:0}h1,h3,li,p{overflow-wrap:anywhere}
h2{font-size:19px;margin:40px 0 10px;padding-bottom:4px;border-bottom:2px solid #1f7fc4}
h3{font-size:15px;margin:24px 0 6px}p{margin:8px 0}
nav{margin:12px 0}nav a{color:#0b5fa5;text-decoration:none;margin-right:14px;display:inline-block}
.note,figcaption{color:#59616c;font-size:13px}
.banner{background:#e69f00;color:#000;font-weight:600;padding:8px 12px;margin:12px 0}
.warnings{background:#fff6e3;border-left:4px solid #e69f00;padding:8px 12px 8px 32px;margin:8px 0}
.warnings li{margin:3px 0}.serious{font-weight:600}.scroll{overflow-x:auto}
table{border-collapse:collapse;margin:8px 0 14px;font-size:13px;font-variant-numeric:tabular-nums}
th,td{padding:3px 16px 3px 6px;text-align:left;vertical-align:top;border-bottom:1px solid #e1e4e8}
th{border-bottom:1.5px solid #68707c;vertical-align:bottom}td:last-child{overflow-wrap:anywhere}
figure{margin:16px 0 22px;break-inside:avoid}h2,h3{break-after:avoid}
.row{display:flex;flex-wrap:wrap;align-items:flex-start}.row>div{max-width:100%}
svg.plot{display:block;width:100%;height:auto;font-size:11px;fill:#1d2127}
.legend{font-size:12px;padding:2px 0 4px 56px}.legend span{display:inline-block;margin-right:12px}
.legend svg{vertical-align:middle;margin-right:4px}summary{cursor:pointer;margin:4px 0}
"""
_NO_OUTSIDE_CONTENT = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def escape(text: object) -> Html:
    return Html(html.escape(str(text)))


def join(parts: Iterable[str]) -> Html:
    """Of parts that are markup already."""
    return Html("".join(parts))


def heading(text: str) -> Html:
    return Html(f"<h3>{escape(text)}</h3>")


def paragraph(text: str) -> Html:
    return Html(f"<p>{escape(text)}</p>")


def note(text: str) -> Html:
    return Html(f'<p class="note">{escape(text)}</p>')


def warning_list(texts: Sequence[str]) -> Html:
    """The gravest first, and the notes folded away."""
    warnings, notes = split_notes(texts)
    items = join(f'<li class="{each.severity.value}">{escape(each)}{_remedy(each)}</li>' for each in warnings)
    rest = folded(count_of(len(notes), "note"), join(map(note, notes))) if notes else ""
    return join([f'<ul class="warnings">{items}</ul>' if warnings else "", rest])


def _remedy(warning: Notice) -> str:
    workspace = warning.topic.workspace
    return workspace and f' <span class="note">See the {workspace} workspace.</span>'


def folded(title: str, content: Html) -> Html:
    return Html(f"<details><summary>{escape(title)}</summary>{content}</details>")


def figure(plots: Iterable[Html], caption: str) -> Html:
    """The plots stand side by side, and wrap at the page's width."""
    return Html(
        f'<figure><div class="row">{join(plots)}</div><figcaption>{escape(caption)}</figcaption></figure>'
    )


def _cell_text(value: Any) -> str:
    """Three significant digits, or all of a whole part; a dash for no value."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.1f}".removesuffix(".0") if abs(value) >= 100 else f"{value:.3g}"
    if isinstance(value, list | tuple):
        return ", ".join(map(_cell_text, value)) or "none"
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_cell_text(item)}" for key, item in value.items()) or "none"
    return str(value)


def table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> Html:
    head = f"<tr>{join(f'<th>{escape(text)}</th>' for text in headings)}</tr>" if headings else ""
    body = join(f"<tr>{join(f'<td>{escape(_cell_text(cell))}</td>' for cell in row)}</tr>" for row in rows)
    return Html(f'<div class="scroll"><table>{head}{body}</table></div>')


def shaded_table(
    headings: Sequence[str], rows: Sequence[Sequence[Any]], shades: Sequence[Sequence[float]]
) -> Html:
    """`shades`, from 0 to 1, colour the cells that follow the first of each row."""
    lines = [join(f"<th>{escape(text)}</th>" for text in headings)]
    for row, shade in zip(rows, shades, strict=True):
        depths = [0.0, *(0.6 * each if math.isfinite(each) else 0.0 for each in shade)]
        pairs = zip_longest(row, depths, fillvalue=0.0)
        lines.append(
            join(
                f'<td style="background:rgba(31,127,196,{a:.2f})">{escape(_cell_text(c))}</td>'
                for c, a in pairs
            )
        )
    return Html(f'<div class="scroll"><table>{join(f"<tr>{line}</tr>" for line in lines)}</table></div>')


def page(title: str, subtitle: str, banner: str, chapters: Sequence[tuple[str, Html]]) -> str:
    """A whole document, with a link to each chapter. An empty `banner` is left out."""
    links = join(f'<a href="#c{number}">{escape(name)}</a>' for number, (name, _) in enumerate(chapters))
    body = join(
        f'\n<section><h2 id="c{number}">{escape(name)}</h2>{content}</section>'
        for number, (name, content) in enumerate(chapters)
    )
    label = f'<div class="banner">{escape(banner)}</div>' if banner else ""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{_NO_OUTSIDE_CONTENT}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>\n"
        f"<body><h1>{escape(title)}</h1>{note(subtitle)}{label}<nav>{links}</nav>{body}\n</body></html>\n"
    )
