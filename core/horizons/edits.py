"""The interpreter's changes to one horizon, in a form that can be hashed and saved."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data import Domain, Floats, Geometry, Horizon
from ..errors import InputError

_FILE_MARK = " (file)"


@dataclass(frozen=True)
class HorizonEdit:
    """A new horizon, or the changes to the one that the survey's files call `source`.

    Picks go by `Geometry.keys`, so they outlive a change of the line, or of its range. `times` (s) and
    `confidences` go with `numbers`; at the numbers in `erased`, the file's picks are removed. `guides`
    overrules the file's switch for the background model.
    """

    name: str
    domain: Domain = Domain.PP_TIME
    source: str | None = None
    numbers: tuple[int, ...] = ()
    times: tuple[float, ...] = ()
    confidences: tuple[float, ...] = ()
    erased: tuple[int, ...] = ()
    colour: str | None = None
    deleted: bool = False
    guides: bool | None = None

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("a horizon needs a name")
        place = f"horizon {self.name}"
        if not len(self.numbers) == len(self.times) == len(self.confidences):
            raise InputError("each pick needs a position, a time and a confidence", place=place)
        if not all(map(math.isfinite, self.times)) or not all(0 <= value <= 1 for value in self.confidences):
            raise InputError("picks need finite times, and confidences from 0 to 1", place=place)
        if self.colour is not None and not re.fullmatch("#[0-9a-fA-F]{6}", self.colour):
            raise InputError(f"a colour is written #rrggbb, not {self.colour!r}", place=place)

    @classmethod
    def of_file(cls, horizon: Horizon, edits: Sequence["HorizonEdit"]) -> "HorizonEdit":
        """No change yet to a file's horizon, as `apply_edits` showed it under these `edits`."""
        plain = horizon.name.removesuffix(_FILE_MARK)
        marked = any((edit.name, edit.domain) == (plain, horizon.domain) for edit in edits)
        return cls(horizon.name, horizon.domain, plain if marked else horizon.name)

    def with_changes(self, before: Horizon, after: Horizon, geometry: Geometry) -> "HorizonEdit":
        """Record the picks in which `after` differs from `before`."""
        picks = dict(zip(self.numbers, zip(self.times, self.confidences, strict=True), strict=True))
        erased, confidence, keys = set(self.erased), confidence_of(after), geometry.keys
        same = (before.times == after.times) & (confidence_of(before) == confidence)
        for index in np.flatnonzero(~same & (np.isfinite(before.times) | np.isfinite(after.times))):
            number = int(keys[index])
            if math.isfinite(after.times[index]):
                picks[number] = float(after.times[index]), float(confidence[index])
                erased.discard(number)
            else:
                picks.pop(number, None)
                erased.add(number)
        numbers = tuple(sorted(picks))
        return replace(
            self,
            numbers=numbers,
            times=tuple(picks[number][0] for number in numbers),
            confidences=tuple(picks[number][1] for number in numbers),
            erased=() if self.source is None else tuple(sorted(erased)),
        )

    def applied(self, original: Horizon | None, geometry: Geometry) -> Horizon:
        """The horizon on this line. Picks that lie off it are not shown, and not lost."""
        original = original or Horizon(self.name, self.domain, np.full(len(geometry), np.nan))
        times = np.where(np.isin(geometry.keys, self.erased), np.nan, original.times)
        confidence = original.confidence
        if self.numbers:
            numbers, keys = np.array(self.numbers), geometry.keys
            order = np.argsort(numbers, kind="stable")
            found = order[np.searchsorted(numbers[order], keys, "right") - 1]
            found = np.where(numbers[found] == keys, found, -1)
            times = np.where(found >= 0, np.array(self.times)[found], times)
            confidence = np.where(found >= 0, np.array(self.confidences)[found], confidence_of(original))
        if confidence is not None:
            confidence = np.where(np.isfinite(times), confidence, 0.0)
        guides = original.guides if self.guides is None else self.guides
        return Horizon(self.name, self.domain, times, confidence, self.colour or original.colour, guides)


def confidence_of(horizon: Horizon) -> Floats:
    """0 where there is no pick. Picks that came without a confidence are taken at their word."""
    given = 1.0 if horizon.confidence is None else np.nan_to_num(horizon.confidence, nan=1.0)
    return np.where(np.isfinite(horizon.times), given, 0.0)


def apply_edits(
    files: Sequence[Horizon], edits: Sequence[HorizonEdit], geometry: Geometry
) -> tuple[Horizon, ...]:
    """The files' horizons in their order, then the new ones.

    A file that arrives under a name that the interpreter has already used is marked "(file)".
    """
    waiting = list(edits)
    taken = {(edit.name, edit.domain) for edit in edits if not edit.deleted}
    horizons: list[Horizon] = []
    for horizon in files:
        key = (horizon.name, horizon.domain)
        edit = next((edit for edit in waiting if (edit.source, edit.domain) == key), None)
        if edit is None:
            horizons.append(replace(horizon, name=horizon.name + _FILE_MARK) if key in taken else horizon)
            continue
        waiting.remove(edit)
        if not edit.deleted:
            horizons.append(edit.applied(horizon, geometry))
    kept = [edit for edit in waiting if not edit.deleted and (edit.source is None or edit.numbers)]
    return (*horizons, *(edit.applied(None, geometry) for edit in kept))
