"""The settings of the weighted-stack inversion, and how its stages read them."""

import math
from dataclasses import dataclass

from ...data.units import MILLISECOND
from ...errors import InputError
from ...project.project import Settings
from ...weighted_stacks.inversion import Method, Options

MOST_STACKS = 15


@dataclass(frozen=True)
class WeightedStackSettings(Settings, key="weighted_stack"):
    """With no `method`, PS data is used if there is any. `largest_angle` is in radians.

    `ps_shift` moves PS down, in seconds of PP time. The results are flattened on `horizon`; `hang_ps` lays PS
    on PP by that horizon in place of the registration. `write` makes the method part of a run, and
    `write_depth` has the run write in depth. The rest are those of `Options`.
    """

    method: Method | None = None
    stacks: int = 5
    largest_angle: float = math.radians(40)
    ps_shift: float = 0.0
    horizon: str | None = None
    hang_ps: bool = False
    prewhitening: float = Options.prewhitening
    restore_amplitudes: bool = Options.restore_amplitudes
    density_share: float = Options.density_share
    ps_weight: float = Options.ps_weight
    damping: float = Options.damping
    write: bool = False
    write_depth: bool = False

    def __post_init__(self) -> None:
        needs = {
            f"2 to {MOST_STACKS} stacks": 2 <= self.stacks <= MOST_STACKS,
            "a maximum angle of 5° to 60°": 5 <= round(math.degrees(self.largest_angle), 6) <= 60,
            "a PS shift within 200 ms": abs(self.ps_shift) <= 200 * MILLISECOND,
            "a pre-whitening of 0.0001 to 1": 1e-4 <= self.prewhitening <= 1,
            "a density share of 0 to 1": 0 <= self.density_share <= 1,
            "a PS weight of 0.001 to 1000": 1e-3 <= self.ps_weight <= 1e3,
            "a damping of 0 to 100": 0 <= self.damping <= 100,
        }
        for need, met in needs.items():
            if not met:
                raise InputError(f"weighted stacks need {need}")
