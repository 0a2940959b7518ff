"""The interpreter's own ways to lay PS on PP: a horizon seen on both, and a shift (Zhang 3.3.5, 4.6)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..data import Domain, ElasticModel, Horizon, Section
from ..data.units import TIME
from ..errors import Unavailable
from ..horizons.flattening import Flattening
from ..registration.warp import continued, stretch_of
from ..signals.interpolation import integrated


def flattening_on(horizons: Sequence[Horizon], name: str, domain: Domain) -> Flattening:
    for horizon in horizons:
        if horizon.name == name and horizon.domain is domain:
            return Flattening.on(horizon)
    raise Unavailable(f"There is no horizon {name!r} in {domain.value}: pick it, or choose another.")


def hung_from(horizons: Sequence[Horizon], name: str, model: ElasticModel) -> Section:
    """The PS time of each PP sample: the picks meet, and the model's Vp/Vs leads up and down from them.

    This is what converting both modes to depth and flattening each on the horizon comes to.
    """
    pp, ps = (flattening_on(horizons, name, domain) for domain in (Domain.PP_TIME, Domain.PS_TIME))
    times = model.axis.values
    delays = integrated(stretch_of(model.p_velocity / model.s_velocity), times)
    at_pick = [continued(pick, times, row) for pick, row in zip(pp.datum + pp.shifts, delays, strict=True)]
    return model.section(delays + (ps.datum + ps.shifts - at_pick)[:, None], "PS time", TIME)


def shifted(ps_time: Section, shift: float) -> Section:
    """The warp that moves the PS events down by `shift` seconds of PP time."""
    if not shift:
        return ps_time
    times = ps_time.axis.values
    return replace(ps_time, values=np.array([continued(times - shift, times, row) for row in ps_time.values]))
