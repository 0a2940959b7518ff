"""An automatic tie with the interpreter's times, window and trace in place of its own."""

from dataclasses import replace

from ..data import ProfileSet
from .correction import TimeCorrection
from .edits import TieEdit
from .placement import FOLDS, Placement, reflectivity_of, tie_window
from .search import FoundTie, position_of
from .traces import traces_at


def _edited_correction(found: FoundTie, edit: TieEdit) -> TimeCorrection:
    automatic = found.placement.correction
    if edit.pins:
        return TimeCorrection.through(edit.pins, found.well, found.placement.axis.domain)
    mean = automatic.mean_shift(found.placement.window)
    shift = mean if edit.shift is None else edit.shift
    if not edit.keep_stretch:
        return TimeCorrection.rigid(shift)
    return TimeCorrection(automatic.times, automatic.shifts + shift - mean)


def apply_edit(found: FoundTie, edit: TieEdit, profiles: ProfileSet) -> FoundTie | None:
    """None if the edit leaves too little of the logs against live seismic.

    Times set by hand are the same in every fold, so a blind test then checks the wavelet alone.
    """
    if not edit.moves_well and edit.window is None and edit.trace is None:
        return found
    start, domain = found.placement, profiles.axis.domain
    position = start.traces.position if edit.trace is None else position_of(found.well, edit, profiles)
    traces = start.traces if position in (None, start.traces.position) else traces_at(profiles, position or 0)
    correction = _edited_correction(found, edit) if edit.moves_well else start.correction
    samples = tie_window(correction.tied(found.well.along(domain)[[0, -1]]), traces, profiles, edit.window)
    if samples is None:
        return None
    if not edit.moves_well:
        placement, *blind = (replace(old, traces=traces, samples=samples) for old in (start, *found.blind))
        return replace(found, placement=placement, blind=tuple(blind))
    margin = (start.reflectivity.shape[1] - start.axis.count) // 2
    reflectivity = reflectivity_of(correction.applied_to(found.well, domain), profiles, margin)
    placement = Placement(traces, start.axis, correction, reflectivity, samples)
    return replace(found, placement=placement, blind=(placement,) * FOLDS, at_limit=False)
