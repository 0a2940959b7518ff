"""What a drag does to a tie. `tie` is the tie as it was when the drag began; times are seconds."""

from dataclasses import replace

import numpy as np

from ..data.units import MILLISECOND
from .edits import Pin, TieEdit
from .quality import WellTie

_ROOM = 40 * MILLISECOND
"""Pins that only keep the earlier tie stay this far from the one that is dragged."""
_SAME_PLACE = 1 * MILLISECOND
"""A drag that starts this near a pin takes that pin."""


def shifted(tie: WellTie, edit: TieEdit, further: float) -> TieEdit:
    """The whole well later by `further`, with its pins."""
    if edit.pins:
        return replace(edit, pins=tuple(replace(pin, time=pin.time + further) for pin in edit.pins))
    return replace(edit, shift=(tie.shift if edit.shift is None else edit.shift) + further)


def stretched(tie: WellTie, edit: TieEdit, event: float, time: float) -> TieEdit:
    """The well's event that lies at `event`, pinned at `time`, or as near as the pins beside it allow.

    The first pin brings others that hold the rest of the tie: its stretch, or else the window's ends.
    """
    grabbed = next((pin for pin in edit.pins if abs(pin.time - event) < _SAME_PLACE), tie.pin_at(event))
    others = edit.pins or _holding_pins(tie, grabbed)
    above = [pin for pin in others if pin.measured_depth < grabbed.measured_depth]
    below = [pin for pin in others if pin.measured_depth > grabbed.measured_depth]
    # No interval may be squeezed to less than a quarter, so that pins never meet.
    earliest = above[-1].time + (grabbed.time - above[-1].time) / 4 if above else -np.inf
    latest = below[0].time - (below[0].time - grabbed.time) / 4 if below else np.inf
    moved = replace(grabbed, time=float(np.clip(grabbed.time + time - event, earliest, latest)))
    return replace(edit, shift=None, pins=(*above, moved, *below))


def unpinned(edit: TieEdit, pin: Pin) -> TieEdit:
    """Without its last pin, the well goes back to its automatic times."""
    return replace(edit, pins=tuple(other for other in edit.pins if other != pin))


def _holding_pins(tie: WellTie, grabbed: Pin) -> tuple[Pin, ...]:
    pins = tie.as_pins() if tie.largest_velocity_change > 0 else tuple(map(tie.pin_at, tie.window))
    return tuple(pin for pin in pins if abs(pin.time - grabbed.time) > _ROOM)
