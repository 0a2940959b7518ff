"""A slider's score over its range, with all else held as it is."""

from dataclasses import dataclass, replace

import numpy as np

from ...errors import InputError
from ...graph.evaluation import Evaluation
from ...parameters import Field
from ...project.project import Project, Settings
from .scores import Figure, Score, score
from .sliders import SLIDERS, WARP_SMOOTHNESS

_POINTS = 11
_LEAST_GAIN = 0.02
"""Of the error at the default. A few hundred samples of log cannot tell less from chance."""
_CORRELATION_SPARED = 0.01
"""What a warp may lose against the best correlation, for being stiffer. More risks a warp that lags."""


@dataclass(frozen=True)
class ScoreCurve:
    """The `scores` at ascending `values` of a parameter, and that at its default, which may be estimated."""

    values: tuple[float, ...]
    scores: tuple[Score, ...]
    default: float | None
    at_default: Score

    @property
    def best(self) -> tuple[float | None, Score]:
        """The value and its score. The default stands unless another is clearly better.

        Correlation always favours the loosest warp, so the best is the stiffest that nearly matches it.
        """
        pairs = list(zip(self.values, self.scores, strict=True))
        value, top = max(pairs, key=lambda pair: pair[1].merit)
        if top.figure is Figure.REGISTRATION:
            enough = top.merit - _CORRELATION_SPARED
            value, top = next(pair for pair in reversed(pairs) if pair[1].merit >= enough)
        else:
            enough = top.merit - _LEAST_GAIN * self.at_default.value
        return (self.default, self.at_default) if self.at_default.merit >= enough else (value, top)


def with_value(project: Project, slider: Field, value: float | None) -> Project:
    assert issubclass(slider.owner, Settings)
    return project.changed(slider.owner, **{slider.name: value})


def score_curve(evaluation: Evaluation, kind: type[Settings], name: str) -> ScoreCurve:
    """The PP–PS correlation against the warp's smoothness, or the error at the wells against the others."""
    slider = next((each for each in SLIDERS if (each.owner, each.name) == (kind, name)), None)
    if slider is None:
        raise InputError(f"{name!r} has no score curve; {', '.join(each.name for each in SLIDERS)} have one")
    request = evaluation.request
    figure = Figure.REGISTRATION if slider is WARP_SMOOTHNESS else Figure.WELL_ERROR

    def score_at(value: float | None) -> Score:
        project = with_value(request.project, slider, value)
        return score(evaluation.variant(replace(request, project=project)), figure)

    at_default = score_at(slider.default)
    values = tuple(slider.parameter.value_at(along) for along in np.linspace(0, 1, _POINTS).tolist())
    return ScoreCurve(values, tuple(map(score_at, values)), slider.default, at_default)
