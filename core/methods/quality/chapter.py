"""The results beside the logs."""

from collections.abc import Iterator

from ...data.display import BLUE, GREEN, ORANGE
from ...data.units import IMPEDANCE, MILLISECOND
from ...quality.well_checks import Comparison, WellCheck
from ...reporting.charts import Mark, Series, Track, band, tracks
from ...reporting.markup import Html, figure, folded, heading, note, table
from ...reporting.sections import vertical_span
from ..chapter import Chapter, Material
from ..ties.well_traces import PLACED_WELLS
from .blind_wells import BLIND_WELLS, LEFT_IN, SCORE_HEADINGS, score_rows
from .well_checks import WELL_CHECKS


def _track(check: WellCheck, each: Comparison, blind: Comparison | None) -> Track:
    unit, times = IMPEDANCE.display_unit, check.axis.values / MILLISECOND
    series = []
    if bounds := each.bounds:
        series.append(band("±2 standard deviations", bounds[0] / unit, bounds[1] / unit, times, ORANGE))
    series += [
        Series("Background", each.background.values / unit, times, GREEN, Mark.DASHED, 1.1),
        Series("Log, band-matched", each.log.matched / unit, times),
        Series("Inverted", each.inverted.values / unit, times, ORANGE),
    ]
    if blind is not None:
        series.append(Series("Blind", blind.inverted.values / unit, times, BLUE, size=1.1))
    return Track(each.title, IMPEDANCE.display_label, series)


def _well_checks(material: Material) -> Iterator[Html]:
    blind = material.evaluation.get(BLIND_WELLS)
    wells = {well.name: well for well in material.evaluation.get(PLACED_WELLS)}
    for check in material.evaluation.get(WELL_CHECKS):
        row = [_track(check, each, blind.of(check.name, each.key)) for each in check.comparisons]
        tops = [(name, time / MILLISECOND) for name, time in wells[check.name].tops_in(check.axis.domain)]
        yield heading(check.name)
        yield figure(
            tracks(row, vertical_span(check.axis), tops),
            f"The log is cut at {check.highest:.0f} Hz, above which the seismic is mostly noise.",
        )
        rows = {each: score_rows(check.name, each, blind, each.title) for each in check.comparisons}
        elastic, rays = (
            [row for each in rows if bool(each.profile) == ray for row in rows[each]] for ray in (False, True)
        )
        yield table(SCORE_HEADINGS, elastic)
        if rays:
            yield folded("Ray impedance", table(SCORE_HEADINGS, rays))
    if blind.checks:
        yield note(LEFT_IN)


CHAPTERS = (Chapter("At the wells", 20, _well_checks),)
