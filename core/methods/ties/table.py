"""Every tie as a row: the same table in the window, the report and a CSV file."""

from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from ...data import Mode
from ...data.units import MILLISECOND, PERCENT
from ...errors import Unavailable
from ...graph.evaluation import Evaluation
from ...io.exports import write_csv
from ...ties.calibration import Calibration
from ...ties.quality import WellTie
from ..survey.sources import SYNTHETIC
from .exports import TIE_STAGES

_FIGURES: dict[str, tuple[Callable[[WellTie], float | str], str]] = {
    "Correlation": (lambda tie: tie.correlation, ".2f"),
    "Blind": (lambda tie: tie.blind_correlation, ".2f"),
    "Chance": (lambda tie: tie.chance_correlation, ".2f"),
    "Shift (ms)": (lambda tie: tie.shift / MILLISECOND, "+z.1f"),
    "Phase (°)": (lambda tie: float(np.degrees(tie.phase)), "+z.0f"),
    "Best phase (°)": (
        lambda tie: float(np.angle(np.exp(1j * (tie.phase + tie.residual_phase)), True)),
        "+z.0f",
    ),
    "Polarity": (lambda tie: "normal" if tie.polarity > 0 else "reversed", ""),
    "Scalar": (lambda tie: tie.scalar, ".4g"),
    "Stretch (%)": (lambda tie: tie.largest_velocity_change / PERCENT, ".1f"),
    "From (ms)": (lambda tie: tie.window[0] / MILLISECOND, ".0f"),
    "To (ms)": (lambda tie: tie.window[1] / MILLISECOND, ".0f"),
}
TIE_HEADINGS = ("Well", "Mode", *_FIGURES)
TIE_KEY = (
    "Blind is the correlation on parts of the log left out of the fit; an unrelated log would seldom exceed "
    "Chance. Phase is that of the wavelet used, and Best phase what this well alone would choose. Scalar is "
    "the peak of the wavelet that fits the well, and Stretch the largest change of interval velocity."
)


def _ties(calibrations: Iterable[Calibration | None]) -> list[tuple[str, str, WellTie]]:
    return [(name, each.mode.value, tie) for each in calibrations if each for name, tie in each.ties.items()]


def tie_rows(calibrations: Iterable[Calibration | None]) -> list[list[str]]:
    """Under `TIE_HEADINGS`."""
    return [
        [name, mode, *(format(figure(tie), style) for figure, style in _FIGURES.values())]
        for name, mode, tie in _ties(calibrations)
    ]


def export_ties(evaluation: Evaluation, path: Path) -> None:
    """CSV of the table, not rounded."""
    ties = _ties(evaluation.maybe(TIE_STAGES[mode].ties) for mode in Mode)
    if not ties:
        raise Unavailable("No well is tied to the seismic.")
    rows = [[name, mode, *(figure(tie) for figure, _ in _FIGURES.values())] for name, mode, tie in ties]
    columns = dict(zip(TIE_HEADINGS, zip(*rows, strict=True), strict=True))
    if evaluation.get(SYNTHETIC):
        columns["Data"] = ("synthetic",) * len(rows)
    write_csv(columns, path, evaluation.request.project.survey.paths)
