"""The difference between two results, where both have a value."""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Quantity, Scale, Section
from ..data.units import IMPEDANCE, PERCENT
from ..errors import Unavailable

_RELATIVE = Quantity("Change", "%", PERCENT, Scale.DIVERGING)
_CHANGED_CLASS = ("Same", "Changed")


@dataclass(frozen=True, eq=False)
class Difference:
    """`change` is present less pinned: relative for an impedance, and same or changed for classes.

    `summary` gives its size in words.
    """

    pinned: Section
    present: Section
    change: Section
    summary: str


def difference_of(pinned: Section, present: Section) -> Difference:
    """On the times and positions that the two share."""
    first, last = max(pinned.axis.start, present.axis.start), min(pinned.axis.end, present.axis.end)
    _, rows, other_rows = np.intersect1d(
        present.geometry.numbers, pinned.geometry.numbers, return_indices=True
    )
    if first > last or not rows.size or pinned.axis.step != present.axis.step:
        raise Unavailable("The pinned result and the present one have no samples in common.")
    order = np.argsort(rows)
    new, old = present.take(rows[order]).crop(first, last), pinned.take(other_rows[order]).crop(first, last)
    if new.values.shape != old.values.shape or new.quantity != old.quantity:
        raise Unavailable("The pinned result and the present one do not measure the same thing.")
    live = new.live & old.live
    common = replace(new, name="Difference", weight=live.astype(np.float32))
    if new.categories:
        changed = (
            np.array(new.categories)[new.values.astype(int)]
            != np.array(old.categories)[old.values.astype(int)]
        )
        change = replace(common, values=changed.astype(np.float32), categories=_CHANGED_CLASS)
        return Difference(
            pinned, present, change, f"{np.sum(changed & live) / max(live.sum(), 1):.1%} changed"
        )
    values, quantity = new.values - old.values, replace(new.quantity, name="Change", scale=Scale.DIVERGING)
    if new.quantity == IMPEDANCE:
        values, quantity = values / np.where(old.values > 0, old.values, 1), _RELATIVE
    size = np.sqrt(np.sum(values[live] ** 2, dtype=float) / max(live.sum(), 1)) / quantity.display_unit
    label = quantity.display_label
    summary = f"RMS {size:.2g}" + ("%" if label == "%" else f" ({label})" if label else "")
    return Difference(pinned, present, replace(common, values=values * live, quantity=quantity), summary)
