"""The conditioning steps in their order: moveout, super gather, band-pass, mutes, Radon, trim statics."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..data import Gather, SeismicLine
from .moveout import STRETCH_LIMIT, Moveout, correct_moveout
from .picks import Picks
from .radon import RadonPanel
from .separation import CUT, LEAST_FOLD, Transform, enhance_diffractions, radon_transform, remove_multiples
from .stored_line import StoredLine
from .traces import band_passed, muted, super_gather, trim_statics

_POOLED_REACH = 5


@dataclass(frozen=True)
class Preparation:
    """The steps before the Radon transform. `neighbours` is how many gathers on each side join in."""

    stretch_limit: float = STRETCH_LIMIT
    neighbours: int = 0
    band: tuple[float, ...] | None = None
    inner_mute: Picks = ()
    outer_mute: Picks = ()


@dataclass(frozen=True)
class Finish:
    """The steps after it. `mute` is (intercept, moveout) pairs, and `trim` the largest shift in seconds."""

    demultiple: bool = False
    diffractions: bool = False
    mute: Picks = ((0.0, CUT),)
    trim: float = 0.0


@dataclass(frozen=True)
class Flow:
    """What is done to the gathers of one mode. The default does nothing."""

    preparation: Preparation = Preparation()
    transform: Transform = field(default_factory=Transform)
    finish: Finish = Finish()


def flat_gather(line: SeismicLine, position: int, moveout: Moveout | None, stretch_limit: float) -> Gather:
    """`moveout` is None for a line that has had it removed."""
    gather = line.gather(position)
    return gather if moveout is None else correct_moveout(gather, moveout, stretch_limit)


def _around(line: SeismicLine, position: int, reach: int) -> list[int]:
    """As many on both sides, so that dipping events keep their time at the ends of the line."""
    reach = min(reach, position, len(line.geometry) - 1 - position)
    return [other for other in range(position - reach, position + reach + 1) if other != position]


def prepared_gather(line: SeismicLine, position: int, moveout: Moveout | None, steps: Preparation) -> Gather:
    gather = flat_gather(line, position, moveout, steps.stretch_limit)
    if not gather.live.any():
        return gather
    if steps.neighbours:
        others = _around(line, position, steps.neighbours)
        gather = super_gather(
            gather, [flat_gather(line, other, moveout, steps.stretch_limit) for other in others]
        )
    if steps.band is not None:
        gather = band_passed(gather, steps.band)
    return muted(gather, steps.inner_mute, steps.outer_mute)


def pooled_neighbours(
    line: SeismicLine, position: int, moveout: Moveout | None, steps: Preparation
) -> tuple[Gather, ...]:
    """The prepared gathers that help to find this one's multiples. A super gather has had that help."""
    others = _around(line, position, 0 if steps.neighbours else _POOLED_REACH)
    return tuple(prepared_gather(line, other, moveout, steps) for other in others)


def has_fold(gather: Gather) -> bool:
    """Whether enough distinct traces hold data to tell a curve from a change of amplitude."""
    return len(np.unique(gather.coordinates[gather.values.any(axis=1)])) >= LEAST_FOLD


def finished_gather(gather: Gather, panel: RadonPanel | None, steps: Finish) -> Gather:
    """Without a `panel` the Radon filters are left out."""
    if panel is not None and steps.demultiple:
        gather = remove_multiples(gather, panel, steps.mute)
    if panel is not None and steps.diffractions:
        gather = enhance_diffractions(gather, panel, steps.mute)
    return trim_statics(gather, steps.trim) if steps.trim and has_fold(gather) else gather


def _conditioned_gather(line: SeismicLine, moveout: Moveout | None, flow: Flow, position: int) -> Gather:
    gather = prepared_gather(line, position, moveout, flow.preparation)
    panel = None
    if (flow.finish.demultiple or flow.finish.diffractions) and has_fold(gather):
        panel = radon_transform(
            gather, flow.transform, pooled_neighbours(line, position, moveout, flow.preparation)
        )
    return finished_gather(gather, panel, flow.finish)


def conditioned_line(line: SeismicLine, flow: Flow, moveout: Moveout | None = None) -> SeismicLine:
    """Nothing is computed until it is read, and nothing twice."""
    if moveout is None and flow == Flow():
        return line
    return StoredLine(line, partial(_conditioned_gather, line, moveout, flow), line.coordinate)
