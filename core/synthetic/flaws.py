"""The sizes of what processing leaves behind in field gathers."""

import math
from dataclasses import dataclass, fields

from ..errors import InputError

_LARGEST_SHIFT = 0.04
"""Seconds RMS. Rock is modelled only so far beyond the record."""


@dataclass(frozen=True)
class Flaws:
    """Each is absent by default. Times are in seconds. None of them changes the rock, logs or noise drawn.

    `pp_moveout`, `ps_moveout`: RMS residual moveout at the far offset; parabolic, and smooth in time and
    position. `ps_statics`: RMS shift of whole PS gathers, which changes within a few positions.
    `p_quality`, `s_quality`: constant Q, with its dispersion. The recipe's wavelets are those in the middle
    of the record at zero offset, and the gain at their peak frequency has been restored.
    `time_gain`, `offset_gain`, `lateral_gain`: RMS of the logarithm of a smooth gain, for each mode its own.
    `cloud_width`: the share of the line under shallow gas, around the fraction `cloud_centre`. There PP
    loses `cloud_loss` of its amplitude at the peak frequency, and more above it.
    `stretch`: 1 is the whole stretch of the moveout correction.
    `smooth_noise`: the share of the noise's power that is coherent over some positions.
    `shale_delta`, `shale_epsilon`: Thomsen's parameters, which act on the PP coefficients alone.
    """

    pp_moveout: float = 0.0
    ps_moveout: float = 0.0
    ps_statics: float = 0.0
    p_quality: float = math.inf
    s_quality: float = math.inf
    time_gain: float = 0.0
    offset_gain: float = 0.0
    lateral_gain: float = 0.0
    cloud_width: float = 0.0
    cloud_centre: float = 0.6
    cloud_loss: float = 0.5
    stretch: float = 0.0
    smooth_noise: float = 0.0
    shale_delta: float = 0.0
    shale_epsilon: float = 0.0

    def __post_init__(self) -> None:
        ranges = {
            **dict.fromkeys(("pp_moveout", "ps_moveout", "ps_statics"), (0, _LARGEST_SHIFT)),
            **dict.fromkeys(("p_quality", "s_quality"), (15, math.inf)),
            **dict.fromkeys(("shale_delta", "shale_epsilon"), (-0.2, 0.5)),
            "cloud_loss": (0, 0.95),
        }
        for name in (each.name for each in fields(self)):
            least, most = ranges.get(name, (0, 1))
            if not least <= getattr(self, name) <= most:
                raise InputError(f"a synthetic line needs {name} from {least:g} to {most:g}")

    @classmethod
    def typical(cls, size: float = 1.0) -> "Flaws":
        """All at once, at `size` times what is usual in field gathers: above 0, and up to 2."""
        if not 0 < size <= 2:
            raise InputError(f"a synthetic line needs a size of flaws above 0 and up to 2, not {size}")
        return cls(
            pp_moveout=0.006 * size,
            ps_moveout=0.010 * size,
            ps_statics=0.005 * size,
            p_quality=70 / size,
            s_quality=45 / size,
            time_gain=0.15 * size,
            offset_gain=0.15 * size,
            lateral_gain=0.15 * size,
            cloud_width=0.2,
            cloud_loss=1 - 0.5**size,
            stretch=min(size, 1.0),
            smooth_noise=0.4 * size,
            shale_delta=0.05 * size,
            shale_epsilon=0.12 * size,
        )
