"""How far each sample of a well's elastic logs can be believed, and why."""

from dataclasses import dataclass
from enum import IntFlag

import numpy as np

from .arrays import Flags, Floats, Integers
from .axis import Mode
from .well import Role

ELASTIC_ROLES = (Role.VP, Role.VS, Role.DENSITY)

_SHARES = {Mode.PP: (1.0, 0.2, 0.8), Mode.PS: (1.0, 1.0, 0.4)}
"""What a synthetic loses with a worthless Vp, Vs or density. The others are estimated from Vp, so it counts
in both modes. A judgement from their weights in the linearised coefficients, not a fit."""


class Flaw(IntFlag):
    """The first two say how a value was made, and the rest what was wrong with the log."""

    ESTIMATED = 1
    BRIDGED = 2
    MISSING_ROWS = 4
    WASHOUT = 8
    CYCLE_SKIP = 16
    CASING = 32

    @property
    def label(self) -> str:
        return str(self.name).lower().replace("_", " ")


@dataclass(frozen=True, eq=False)
class LogTrust:
    """Arrays are (curve, log sample), for Vp, Vs and density.

    `values` run from 0, for a number that only fills a gap, to 1 for a sound measurement. `flaws` holds the
    sum of each sample's `Flaw`s.
    """

    values: Floats
    flaws: Integers

    def where(self, flaw: Flaw, role: Role | None = None) -> Flags:
        """The samples at which one curve, or any, has this flaw."""
        flaws = self.flaws if role is None else self.flaws[[ELASTIC_ROLES.index(role)]]
        return np.any(flaws & int(flaw), axis=0)

    def in_synthetic(self, mode: Mode) -> Floats:
        """Π (1 − share · (1 − trust)) over the three curves."""
        return np.prod(1 - np.array(_SHARES[mode])[:, None] * (1 - self.values), axis=0)
