"""The interpreter's choices for wavelets and well ties, kept apart for PP and PS."""

from dataclasses import dataclass, replace
from typing import Any, Self

from ...parameters import Declared, DockGroup, Range, Unit, parameter, part, rows
from ...project.project import Settings
from ...ties.edits import Pin, TieEdit, edit_of
from ...wavelets.choice import WaveletChoice, WaveletMethod

__all__ = [
    "Pin",
    "ProfileWavelet",
    "PsTieSettings",
    "PsWaveletSettings",
    "TieEdit",
    "TieSettings",
    "WaveletChoice",
    "WaveletMethod",
    "WaveletSettings",
]

WAVELET_GROUP = DockGroup("Wavelet", ("Tie",), 20)
_OPTIONS = DockGroup("Tie options", ("Tie",), 30, folded=True)


@dataclass(frozen=True)
class ProfileWavelet(Declared):
    """The choice for one profile, counted from 0 in order of ray parameter."""

    profile: int = parameter(
        0, "Profile", "The profile that has a wavelet of its own, counted from 0.", valid=Range(0), group=()
    )
    choice: WaveletChoice = part(WaveletChoice())


@dataclass(frozen=True)
class WaveletSettings(Settings, key="pp_wavelets", table="wavelets.pp", group=WAVELET_GROUP):
    """`choice` serves every profile that has none of its own in `profiles`."""

    choice: WaveletChoice = part(WaveletChoice())
    profiles: tuple[ProfileWavelet, ...] = rows("profiles", keep_blank=True)

    def of(self, profile: int) -> WaveletChoice:
        return next((item.choice for item in self.profiles if item.profile == profile), self.choice)

    def with_profile(self, profile: int, choice: WaveletChoice | None) -> Self:
        """None returns the profile to the common choice."""
        items = [item for item in self.profiles if item.profile != profile]
        items += [] if choice is None else [ProfileWavelet(profile, choice)]
        return replace(self, profiles=tuple(sorted(items, key=lambda item: item.profile)))


@dataclass(frozen=True)
class PsWaveletSettings(WaveletSettings, key="ps_wavelets", table="wavelets.ps"):
    pass


@dataclass(frozen=True)
class TieSettings(Settings, key="pp_ties", table="ties.pp", group=_OPTIONS):
    """`edits` never rerun the automatic search; the other fields but `held_at` do.

    `searched_at` holds the windows and traces that the search uses in place of its own. `held_at` holds the
    edits at which the wavelets were frozen; with None they are extracted again after every edit.
    """

    edits: tuple[TieEdit, ...] = rows("wells.tie.pp")
    held_at: tuple[TieEdit, ...] | None = None
    searched_at: tuple[TieEdit, ...] = ()
    largest_shift: float | None = parameter(
        None,
        "Largest shift",
        "For all wells. A wider search finds a wrong datum, and sooner takes the wrong cycle.",
        unit=Unit.MILLISECOND,
        valid=Range(0, 500),
        slider=(0, 300),
    )
    allow_stretch: bool = parameter(
        True,
        "Search for a stretch",
        "For all wells. A stretch is kept only where it predicts left-out data better.",
        row=50,
    )

    def of(self, well: str) -> TieEdit:
        return edit_of(self.edits, well)

    def edited(self, well: str, **fields: Any) -> Self:
        """For example `settings.edited("W1", shift=0.008)`."""
        return replace(self, edits=_with_edit(self.edits, replace(self.of(well), **fields)))

    def holding_wavelets(self) -> Self:
        """With the wavelets frozen as they are now, so that they do not absorb the next drag."""
        return self if self.held_at is not None else replace(self, held_at=self.edits)

    def without(self, well: str) -> Self:
        """With the well as if it had never been touched."""
        edits, held, searched = (
            tuple(edit for edit in group or () if edit.well != well)
            for group in (self.edits, self.held_at, self.searched_at)
        )
        held_at = held if edits and self.held_at is not None else None
        return replace(self, edits=edits, held_at=held_at, searched_at=searched)

    def searched_again(self, well: str) -> Self:
        """With the well tied automatically in its edited window and at its edited trace."""
        edit = self.of(well)
        place = TieEdit(well, window=edit.window, trace=edit.trace)
        edits = _with_edit(self.edits, replace(place, use_for_wavelets=edit.use_for_wavelets))
        return replace(self, edits=edits, held_at=None, searched_at=_with_edit(self.searched_at, place))


@dataclass(frozen=True)
class PsTieSettings(TieSettings, key="ps_ties", table="ties.ps"):
    edits: tuple[TieEdit, ...] = rows("wells.tie.ps")


def _with_edit(edits: tuple[TieEdit, ...], edit: TieEdit) -> tuple[TieEdit, ...]:
    others = [other for other in edits if other.well != edit.well]
    return tuple(
        sorted(others if edit == TieEdit(edit.well) else [*others, edit], key=lambda item: item.well)
    )
