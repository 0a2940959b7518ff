"""The settings of the target waveform inversion, and its results as they are kept in a project."""

import base64
import math
from dataclasses import dataclass

import numpy as np

from ...data import Floats
from ...data.units import MILLISECOND
from ...errors import InputError
from ...project.project import Settings
from ...reservoir.kennett import Propagation
from ...reservoir.pay import LEAST_GAS_FRACTION
from ...reservoir.target import Tuning
from ...reservoir.waveform import Stopping

MOST_LAYERS = 24
_LARGEST_OFFSET = 2000 * MILLISECOND
_LEADING_COLUMNS, _ROW = 3, 4


def _require(subject: str, needs: dict[str, bool]) -> None:
    for need, met in needs.items():
        if not met:
            raise InputError(f"{subject} needs {need}")


@dataclass(frozen=True)
class TargetSettings(Settings, key="target"):
    """The fields of `TargetChoice`, `Tuning`, `Propagation` and `Stopping`. `run` makes it part of a run."""

    horizon: str | None = None
    base_horizon: str | None = None
    top_offset: float | None = None
    base_offset: float | None = None
    well: str | None = None
    layers: int = Tuning.layers
    damping: float = Tuning.damping
    thickness_spread: float = Tuning.thickness_spread
    strip: bool = Tuning.strip
    p_quality: float = Propagation.p_quality
    s_quality: float = Propagation.s_quality
    residual_decibels: float = Stopping.residual_decibels
    iterations: int = Stopping.iterations
    run: bool = False

    def __post_init__(self) -> None:
        offsets = (self.top_offset, self.base_offset)
        needs = {
            "offsets within 2000 ms": all(abs(offset or 0) <= _LARGEST_OFFSET for offset in offsets),
            f"1 to {MOST_LAYERS} layers": 1 <= self.layers <= MOST_LAYERS,
            "a damping of 0.001 to 1000": 1e-3 <= self.damping <= 1e3,
            "a thickness spread of 1% to 200%": 0.01 <= self.thickness_spread <= 2,
            "quality factors of 5 or more": self.p_quality >= 5 and self.s_quality >= 5,
            "a stop at 3 to 100 dB": 3 <= self.residual_decibels <= 100,
            "1 to 100 iterations": 1 <= self.iterations <= 100,
        }
        _require("the target inversion", needs)


@dataclass(frozen=True)
class PaySettings(Settings, key="net_pay"):
    """`well_pay` (m) stands in for the gas sand that the well's facies give."""

    least_gas_fraction: float = LEAST_GAS_FRACTION
    calibrate: bool = True
    well_pay: float | None = None

    def __post_init__(self) -> None:
        needs = {
            "a gas cut-off of 0 to 1": 0 <= self.least_gas_fraction <= 1,
            "a pay at the well of 0 or more": 0 <= (self.well_pay or 0) < math.inf,
        }
        _require("net pay", needs)


@dataclass(frozen=True)
class SavedTarget(Settings, key="target_result"):
    """A `LineFit`'s table as little-endian float32 in base 64, with fingerprints of its line and inputs."""

    line: str = ""
    inputs: str = ""
    layers: int = 0
    values: str = ""

    def __post_init__(self) -> None:
        try:
            whole = not self.values or (1 <= self.layers <= MOST_LAYERS and np.isfinite(self.table()).any())
        except ValueError:
            whole = False
        if not whole:
            raise InputError("the saved layers of the target are damaged")

    @classmethod
    def of(cls, line: str, inputs: str, layers: int, table: Floats) -> "SavedTarget":
        return cls(line, inputs, layers, base64.b64encode(table.astype("<f4").tobytes()).decode())

    def table(self) -> Floats:
        values = np.frombuffer(base64.b64decode(self.values, validate=True), "<f4")
        return values.reshape(-1, _LEADING_COLUMNS + _ROW * (self.layers + 2)).astype(float)
