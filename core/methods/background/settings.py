"""The settings of the low-frequency model."""

from dataclasses import dataclass

from ...errors import InputError
from ...project.project import Settings

CUTOFF_RANGE = (1.0, 30.0)


@dataclass(frozen=True)
class BackgroundSettings(Settings, key="background"):
    """`cutoff` is in Hz; by default it is where the seismic's band starts.

    `compaction` is the share of the logs' trend that stays at its time instead of following the beds.
    By default it is a half, which the joint inversion corrects from PS travel times.
    """

    cutoff: float | None = None
    compaction: float | None = None
    use_horizons: bool = True

    def __post_init__(self) -> None:
        lowest, highest = CUTOFF_RANGE
        if self.cutoff is not None and not lowest <= self.cutoff <= highest:
            raise InputError(f"the cut-off must be {lowest:g} to {highest:g} Hz, not {self.cutoff}")
        if self.compaction is not None and not 0 <= self.compaction <= 1:
            raise InputError(f"compaction is a share from 0 to 1, not {self.compaction}")
