"""What the corrections found in one mode, and the warnings that follow from it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...corrections.compensation import departures_on, fall_of_frequency, quality_of
from ...corrections.lateral_gain import LARGEST_GAIN, LateralGain
from ...corrections.moveout import ResidualMoveout
from ...data import Floats, Mode, ProfileSet, Quantity, Section
from ...data.units import DECIBEL, MILLISECOND
from ...ties.calibration import Calibration
from .settings import CorrectionSettings

_NOTABLE_SHARE = 0.05
"""Of the line. A flaw on less of it gets no warning."""
_NOTABLE_MOVEOUT = 0.08
"""Periods RMS, of moveout that is left: about three times what rock alone shows."""
_NOTABLE_FALL = 0.2
"""Of the centre frequency, between the window's halves. Less would warn of more changes of bedding."""


@dataclass(frozen=True, eq=False)
class Findings:
    """What was measured, whether or not `settings` let it be removed. None is what the data cannot show.

    `profiles` are those inverted. `moveout_left` is the RMS, in seconds, measured again after the correction.
    """

    profiles: ProfileSet
    settings: CorrectionSettings
    ties: Calibration
    are_stacks: bool
    moveout: ResidualMoveout | None
    moveout_left: float
    statics: Floats | None
    lateral: LateralGain | None

    @property
    def mode(self) -> Mode:
        return self.profiles.mode

    @property
    def moveout_size(self) -> float | None:
        return self.moveout and self.moveout.size(self.profiles.window)

    @property
    def quality(self) -> float | None:
        return quality_of(self.ties.variation)

    @property
    def quality_is_typed(self) -> bool:
        typed = self.settings.pp_quality if self.mode is Mode.PP else self.settings.ps_quality
        return self.quality is not None and typed is not None

    def in_time(self, term: int) -> Floats:
        """(profile, sample): one of the terms that were removed at all positions."""
        return departures_on(self.ties.variation, self.profiles)[term]

    def sections(self, values: Floats, quantity: Quantity) -> tuple[Section, ...]:
        """One for each profile, in the window, from anything that spreads to (profile, position, sample)."""
        profiles = self.profiles.profiles
        spread = np.broadcast_to(values, (len(profiles), *self.profiles.stack.values.shape))
        return tuple(
            profile.section.derived(each.astype(np.float32), profile.section.name, quantity).crop(
                *self.profiles.window
            )
            for profile, each in zip(profiles, spread, strict=True)
        )


def _of_moveout(found: Findings, moveout: ResidualMoveout) -> Iterator[str]:
    flaw = "angle stacks are out of line by" if found.are_stacks else "gathers have residual moveout of"
    if not found.settings.moveout and moveout.kept.mean() > _NOTABLE_SHARE:
        size = moveout.size(found.profiles.window) / MILLISECOND
        yield (
            f"The {found.mode.value} {flaw} {size:.1f} ms RMS, and the correction is off. That becomes false "
            "shear impedance."
        )
    elif found.moveout_left > _NOTABLE_MOVEOUT * moveout.period:
        yield (
            f"The {found.mode.value} {flaw} {found.moveout_left / MILLISECOND:.1f} ms RMS even after the "
            "correction. Check the velocities, and look for multiples."
        )


def _of_gain(found: Findings, lateral: LateralGain) -> Iterator[str]:
    if not found.settings.lateral_gain and lateral.kept.mean() > _NOTABLE_SHARE:
        yield (
            f"The gain of {found.mode.value} changes by {np.ptp(lateral.gain) / DECIBEL:.1f} dB along the "
            "line, and the correction is off. A shadow is then read as rock of little contrast."
        )
    elif (dim := np.mean(lateral.gain < -LARGEST_GAIN)) > _NOTABLE_SHARE:
        yield (
            f"{found.mode.value} lies in a shadow of more than {LARGEST_GAIN / DECIBEL:.0f} dB on {dim:.0%} "
            "of the line. It is raised no further than that, so contrasts there are too weak."
        )


def suspicions(found: Findings) -> Iterator[str]:
    """A warning for each flaw that the data show and that is not corrected."""
    settings, statics = found.settings, found.statics
    if found.moveout is not None:
        yield from _of_moveout(found, found.moveout)
    if statics is not None and not settings.statics and np.mean(statics != 0) > _NOTABLE_SHARE:
        yield (
            f"PS has statics of {statics.std() / MILLISECOND:.1f} ms RMS, and the correction is off. They "
            "become errors of PS time and of Vp/Vs."
        )
    if found.quality is None and (fall := fall_of_frequency(found.profiles)) > _NOTABLE_FALL:
        remedy = "No well confirms it: type a Q." if settings.attenuation else "The correction is off."
        yield (
            f"The frequency of {found.mode.value} falls by {fall:.0%} down the window, which suggests "
            f"attenuation. {remedy}"
        )
    if found.lateral is not None:
        yield from _of_gain(found, found.lateral)
