"""A method's chapter of report.html, and what it is written from."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..data import Section
from ..graph.evaluation import Evaluation
from ..reporting.markup import Html
from ..reporting.sections import Annotations, section_plot
from .horizons.stages import HORIZONS
from .ties.well_traces import PLACED_WELLS


@dataclass(frozen=True, eq=False)
class Material:
    """What a chapter is written from. `figures` is the content of report.json."""

    evaluation: Evaluation
    figures: Mapping[str, Any]
    warnings: tuple[str, ...]

    def section(
        self, section: Section, title: str, columns: int = 1, limits: tuple[float, float] | None = None
    ) -> Html:
        """With the wells and horizons. `columns` such plots fill the page; `limits` of colour are SI."""
        wells, horizons = self.evaluation.maybe(PLACED_WELLS) or (), self.evaluation.maybe(HORIZONS) or ()
        return section_plot(section, title, Annotations(wells, horizons), columns, limits)


@dataclass(frozen=True)
class Chapter:
    """Each module of `chapters` lists its own in `CHAPTERS`. Those of lower `order` come first.

    `write` raises `Unavailable`, or gives nothing, where the data do not support the chapter. `shows` names
    the entries of report.json that it stands for; they follow it in a folded table, unless it is `complete`.
    """

    title: str
    order: int
    write: Callable[[Material], Iterable[Html]]
    shows: tuple[str, ...] = ()
    complete: bool = False
