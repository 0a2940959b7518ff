"""The results against the logs at each well."""

from typing import Any

from ...data.units import MILLISECOND, PERCENT
from ...graph.inputs import Inputs
from ...graph.stage import Publication
from ...notices import Topic, serious
from ...quality.match import Match
from ...quality.well_checks import BAND_NAME, Comparison, WellCheck, check_warnings, check_well
from ..background.stages import BACKGROUND
from ..impedance.ray import RAY_IMPEDANCE
from ..inversion.elastic import ELASTIC
from ..reflectivity.stages import PP_STATISTICS
from ..survey.volume import Fitted
from ..ties.well_traces import WELL_TRACES

__all__ = ["BAND_NAME", "WELL_CHECKS", "Comparison", "WellCheck", "check_figures"]


def _check_wells(inputs: Inputs) -> tuple[WellCheck, ...]:
    background, wells = inputs.get(BACKGROUND), inputs.get(WELL_TRACES)
    statistics, rays = inputs.get(PP_STATISTICS), inputs.get(RAY_IMPEDANCE)
    elastic = inputs.get(ELASTIC)
    return tuple(filter(None, (check_well(well, background, statistics, rays, elastic) for well in wells)))


def _match_figures(match: Match) -> dict[str, float]:
    return {
        "correlation": match.correlation,
        "error_percent": match.error / PERCENT,
        "correlation_8_45_hz": match.band_correlation,
    }


def check_figures(check: WellCheck) -> dict[str, Any]:
    """For report.json."""
    figures: dict[str, Any] = {
        "window_ms": [time / MILLISECOND for time in check.logged],
        "log_matched_to_hz": check.highest,
    }
    for each in check.comparisons:
        figures[each.key] = {
            **_match_figures(each.inverted),
            "background": _match_figures(each.background),
            "log_is_estimated": each.estimated,
            **({} if each.coverage is None else {"within_two_deviations": each.coverage}),
        }
    return figures


def _publish(checks: tuple[WellCheck, ...]) -> Publication:
    warnings = [text for check in checks for text in check_warnings(check, f"Well {check.name}")]
    shear = [each for check in checks for each in check.comparisons if each.key == "is"]
    if shear and all(each.estimated for each in shear):
        warnings.append(
            serious(
                "No well in the window has a measured Vs. The level of Is and Vp/Vs comes from an estimate, "
                "and no log can check them: do not read fluid or lithology from their absolute values."
            )
        )
    return Publication(
        {"wells": {check.name: {"match": check_figures(check)} for check in checks}},
        tuple(warnings),
        topic=Topic.INVERSION,
    )


WELL_CHECKS = Fitted(
    "well_checks",
    "Comparing with the logs",
    _check_wells,
    _publish,
)
