"""The settings of the target waveform inversion, and its results as they are kept in a project."""

import base64
import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...data import Floats
from ...errors import InputError
from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings
from ...reservoir.kennett import Propagation
from ...reservoir.pay import LEAST_GAS_FRACTION
from ...reservoir.target import Tuning
from ...reservoir.waveform import Stopping

MOST_LAYERS = 24
_LEADING_COLUMNS, _ROW = 3, 4

TARGET_GROUP = DockGroup("Target", ("Reservoir",), 10)
_PAY = DockGroup("Net pay", ("Reservoir",), 11)
_INVERSION = DockGroup("Waveform inversion", ("Reservoir",), 12, folded=True)

_offset = partial(parameter, None, unit=Unit.MILLISECOND, valid=Range(-2000, 2000), group=TARGET_GROUP)
_quality = partial(
    parameter,
    help="The layers' quality factor: lower absorbs more.",
    valid=Range(5),
    slider=(10, 1000),
    logarithmic=True,
)


@dataclass(frozen=True)
class TargetSettings(Settings, key="target", group=_INVERSION):
    """The fields of `TargetChoice`, `Tuning`, `Propagation` and `Stopping`. `run` makes it part of a run."""

    horizon: str | None = parameter(
        None, "Top", "The horizon that the target hangs from: by default that nearest the gas.", group=()
    )
    base_horizon: str | None = parameter(
        None, "Base", "The horizon that the target's base follows: by default the top one.", group=()
    )
    top_offset: float | None = _offset(
        "Top offset",
        "From the top horizon down to the target. Start in shale: the rock above is held as in the well.",
        slider=(-200, 200),
    )
    base_offset: float | None = _offset(
        "Base offset",
        "From the base horizon, or from the top one if there is none. End in shale. A longer target needs "
        "more layers.",
        slider=(-100, 300),
    )
    well: str | None = parameter(
        None,
        "Well",
        "The well that gives the starting model, the trends and the calibration: by default that with the "
        "most gas.",
        group=(),
    )
    layers: int = parameter(
        Tuning.layers,
        "Layers",
        "The well is blocked into this many. More fit the data better, but are slower and less determined.",
        valid=Range(1, MOST_LAYERS),
        group=TARGET_GROUP,
    )
    damping: float = parameter(
        Tuning.damping,
        "Damping",
        "At 1 the noise is twice the misfit of the tie. More stays nearer the layers of the well.",
        valid=Range(1e-3, 1e3),
        slider=(0.03, 30),
        logarithmic=True,
    )
    thickness_spread: float = parameter(
        Tuning.thickness_spread,
        "Thickness spread",
        "How far a layer's thickness is expected to stray from that in the well.",
        unit=Unit.PERCENT,
        valid=Range(1, 200),
        slider=(5, 150),
    )
    strip: bool = parameter(
        Tuning.strip,
        "Strip the overburden",
        "Subtract what the well's rock above and below reflects into the target's window.",
        key="strip_overburden",
    )
    p_quality: float = _quality(Propagation.p_quality, "Q of P waves", key="qp")
    s_quality: float = _quality(Propagation.s_quality, "Q of S waves", key="qs")
    residual_decibels: float = parameter(
        Stopping.residual_decibels,
        "Stop at",
        "Stop when the residual's power is this far below the data's. Going further fits more noise.",
        unit=Unit.DECIBEL,
        valid=Range(3, 100),
        slider=(6, 60),
        name="stopping level",
        key="stop_db",
    )
    iterations: int = parameter(
        Stopping.iterations, "Most iterations", "On all the data, from each start.", valid=Range(1, 100)
    )
    run: bool = parameter(
        False, "Invert in a run", "A run also inverts the target, and gives net pay.", group=(), implied=True
    )


@dataclass(frozen=True)
class PaySettings(Settings, key="net_pay", table="target", group=_PAY):
    """`well_pay` (m) stands in for the gas sand that the well's facies give."""

    least_gas_fraction: float = parameter(
        LEAST_GAS_FRACTION,
        "Gas cut-off",
        "A layer with a smaller gas fraction is not pay. A higher cut-off rejects noise, and thin pay too.",
        valid=Range(0, 1),
        key="gas_cutoff",
    )
    calibrate: bool = parameter(
        True, "Calibrate at the well", "Scale net pay so that it is right at the well."
    )
    well_pay: float | None = parameter(
        None,
        "Pay in the well",
        "By default the vertical thickness of the facies with gas in their name, within the target.",
        unit=Unit.METRE,
        valid=Range(0, below=math.inf),
        slider=(0, 100),
    )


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
