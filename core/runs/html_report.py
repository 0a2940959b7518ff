"""report.html: the chapters found in `chapters`, then every figure that none of them shows."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import Unavailable
from ..graph.evaluation import Evaluation
from ..io.files import write_text
from ..methods.catalogue import all_chapters
from ..methods.chapter import Chapter, Material
from ..progress import checkpoint, step
from ..project.project import Project
from ..reporting.markup import Html, folded, join, page
from ..reporting.tables import label, plain_tables
from .report import Report, gather_report

_IN_THE_HEADING: tuple[str, ...] = ("raylith", "title", "synthetic")
_PLAIN_ORDER = 80


def _written(chapter: Chapter, material: Material) -> Html:
    try:
        content = join(chapter.write(material))
    except Unavailable:
        return Html("")
    shown = {key: material.figures[key] for key in chapter.shows if key in material.figures}
    if not content or chapter.complete or not shown:
        return content
    return join((content, folded("All figures of this chapter", plain_tables(shown))))


def _plain(key: str, value: Any) -> tuple[int, str, Html]:
    title = label(key)
    content = plain_tables(value if isinstance(value, Mapping) else {key: value})
    return _PLAIN_ORDER, title[:1].upper() + title[1:] if title.isascii() else title, content


def report_html(evaluation: Evaluation, report: Report | None = None) -> str:
    """One page that needs no other file. `report` saves gathering it again."""
    report = report or gather_report(evaluation)
    return report_page(report, report_chapters(evaluation, report))


def report_chapters(evaluation: Evaluation, report: Report) -> list[tuple[str, Html]]:
    """Titles and contents, in their order."""
    figures = json.loads(report.to_json())
    material, chapters = Material(evaluation, figures, report.warnings), all_chapters()
    parts, shown = [], set(_IN_THE_HEADING)
    with step("Drawing the report"):
        for index, chapter in enumerate(chapters):
            checkpoint(index / len(chapters))
            if content := _written(chapter, material):
                parts.append((chapter.order, chapter.title, content))
                shown.update(chapter.shows)
    parts += [
        _plain(key, value) for key, value in figures.items() if key not in shown and value not in ({}, [])
    ]
    return [(title, content) for _, title, content in sorted(parts, key=lambda part: part[0])]


def report_page(report: Report, chapters: list[tuple[str, Html]]) -> str:
    figures = json.loads(report.to_json())
    return page(
        figures.get("title") or "Inversion report",
        f"Ray-impedance inversion and its quality control, by Raylith {figures['raylith']}",
        "Synthetic data: these results describe a model, not the earth." if figures.get("synthetic") else "",
        chapters,
    )


def write_report(project: Project | Evaluation, path: Path | str) -> None:
    """Write the report alone, without the result files."""
    evaluation = project if isinstance(project, Evaluation) else Evaluation(project)
    write_text(path, report_html(evaluation), evaluation.request.project.survey.paths)
