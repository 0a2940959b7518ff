"""The parameters of a synthetic line."""

import math
from dataclasses import dataclass, field

from ..data import Axis
from ..errors import InputError
from .flaws import Flaws


@dataclass(frozen=True)
class Recipe:
    """SI units and radians. The same recipe always gives the same line.

    The structure is scaled to the line's length and to its PP time range (`start`, `step`, `samples`).
    `y` is the line's distance from the crest of the dome: lines that differ only in it cut one earth.
    `wells` are fractions of the line's length. `signal_to_noise` is a ratio of RMS amplitudes in the
    gathers, and may be infinite. The wavelets are Ricker's, rotated by a constant phase.
    `sand_change`, from 0 to 1, makes the sands swell, vanish and change in porosity from place to place.
    `flaws` spoil the gathers and leave the rock as it is.
    """

    seed: int = 1
    positions: int = 200
    first_number: int = 1001
    spacing: float = 25.0
    y: float = 0.0
    start: float = 1.4
    step: float = 0.004
    samples: int = 250
    offsets: tuple[float, ...] = tuple(200.0 * count for count in range(1, 15))
    signal_to_noise: float = 3.0
    pp_frequency: float = 30.0
    pp_phase: float = 0.0
    ps_frequency: float = 20.0
    ps_phase: float = 0.0
    relief: float = 130.0
    throw: float = 35.0
    gas_column: float = 55.0
    wells: tuple[float, ...] = (0.4, 0.82)
    picking_error: float = 0.0015
    sand_change: float = 0.0
    flaws: Flaws = field(default_factory=Flaws)

    def __post_init__(self) -> None:
        offsets = list(self.offsets)
        highest = max(self.pp_frequency, self.ps_frequency)
        sizes = (self.spacing, self.step, self.signal_to_noise, self.pp_frequency, self.ps_frequency)
        amounts = (self.seed, self.relief, self.throw, self.gas_column, self.picking_error)
        needs = {
            "at least one position and 50 samples": self.positions >= 1 and self.samples >= 50,
            "a positive spacing, step, signal-to-noise and frequencies": all(size > 0 for size in sizes),
            "no negative seed, relief, throw, gas column or picking error": all(
                0 <= amount < math.inf for amount in amounts
            ),
            "times between 0.5 and 4 s": self.start >= 0.5 and self.start + self.step * self.samples <= 4,
            "ascending offsets, none negative": bool(offsets)
            and offsets == sorted(set(offsets))
            and offsets[0] >= 0,
            "peak frequencies up to 0.4 of Nyquist": highest * self.step <= 0.2,
            "wells at fractions of the line from 0 to 1": all(0 <= place <= 1 for place in self.wells),
            "a change of the sands from 0 to 1": 0 <= self.sand_change <= 1,
        }
        for need, met in needs.items():
            if not met:
                raise InputError(f"a synthetic line needs {need}")

    @property
    def axis(self) -> Axis:
        return Axis(self.start, self.step, self.samples)

    @property
    def length(self) -> float:
        return self.spacing * max(self.positions - 1, 1)
