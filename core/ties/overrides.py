"""An automatic tie with the interpreter's times, window and trace in place of its own."""

from dataclasses import replace

import numpy as np

from ..data import ProfileSet
from .correction import TimeCorrection
from .edits import TieEdit
from .placement import FoundTie, Placement, reflectivity_of, relative_trust, tie_window
from .search import at_edited_trace
from .traces import traces_along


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

    Times set by hand are the same in every fold, so a blind test then checks the wavelet alone. Unless the
    window is set too, each fold keeps the one that it chose.
    """
    if not edit.moves_well and edit.window is None and edit.trace is None:
        return found
    start, axis = found.placement, profiles.axis
    correction = _edited_correction(found, edit) if edit.moves_well else start.correction
    well = replace(correction.applied_to(found.well, axis.domain), position=start.traces.position)
    well = at_edited_trace(well, edit, profiles)
    same_traces = well.position == start.traces.position and well.source.trajectory is None
    traces = start.traces if same_traces else traces_along(profiles, well)
    span = tie_window(well.along(axis.domain)[[0, -1]], traces, profiles, edit.window)
    if span is None:
        return None
    changes = {"traces": traces, "span": span, "trust": relative_trust(well, axis, span)}
    if edit.moves_well:
        margin = (start.reflectivity.shape[1] - axis.count) // 2
        changes |= {"correction": correction, "reflectivity": reflectivity_of(well, profiles, margin)}

    if edit.window:
        changes |= {"quality": np.ones(axis.count)}

    def edited(old: Placement) -> Placement:
        return replace(old, samples=span if edit.window else old.window_within(span), **changes)

    blind = tuple(map(edited, found.blind))
    return replace(
        found, placement=edited(start), blind=blind, at_limit=found.at_limit and not edit.moves_well
    )
