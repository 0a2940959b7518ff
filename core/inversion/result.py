"""The elastic properties of a line with their errors, whichever method made them."""

from dataclasses import dataclass
from enum import Enum

from ..data import ElasticModel, Mode, Section


class Method(Enum):
    JOINT = "joint"
    TWO_STEP = "two-step"


@dataclass(frozen=True, eq=False)
class Deviation:
    """Standard deviations of ln Ip and ln Is, and the correlation of the two errors."""

    p_impedance: Section
    s_impedance: Section
    correlation: Section


@dataclass(frozen=True, eq=False)
class Elastic:
    """`model` covers the window. Without `prestack` data only its P impedance is measured.

    `data_share` is the part of the prior's variance that the data removed, for Ip and for Is. `convergence`
    is the objective before the first round and after each. `compaction` is the share that the
    background was given. The two-step method has none of these.
    """

    model: ElasticModel
    prestack: bool
    prior_weight: float
    deviation: Deviation
    method: Method = Method.TWO_STEP
    modes: tuple[Mode, ...] = (Mode.PP,)
    data_share: tuple[Section, ...] = ()
    convergence: tuple[float, ...] = ()
    compaction: float | None = None
