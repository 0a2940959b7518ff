"""ν, the relation of density to S velocity."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...data import Floats, TimedWell
from ...errors import InputError, Unavailable
from ...physics.impedance import NuFit, fit_nu
from ..graph import Maybe, Publication, Stage, setting
from ..project import Settings
from .profiles import WINDOW
from .wells import WELLS


@dataclass(frozen=True)
class ImpedanceSettings(Settings, key="impedance"):
    """`nu` is ν = (Δρ/ρ)/(ΔVs/Vs); by default the wells' regression in the window."""

    nu: float | None = None

    def __post_init__(self) -> None:
        if self.nu is not None and not -2 < self.nu <= 4:
            raise InputError(f"ν must be above −2 and at most 4, not {self.nu}")


@dataclass(frozen=True)
class NuEstimate:
    window: NuFit
    by_facies: Mapping[str, NuFit]


def _estimate_nu(wells: tuple[TimedWell, ...], window: tuple[float, float] | None) -> NuEstimate:
    if not wells:
        raise Unavailable("ν is estimated from logs: import a well.")
    s_velocity = np.concatenate([well.s_velocity for well in wells])
    density = np.concatenate([well.density for well in wells])
    time = np.concatenate([well.pp_time for well in wells])
    inside = (time >= window[0]) & (time <= window[1]) if window else np.zeros(len(time), bool)
    if inside.sum() < 3:
        inside[:] = True
    by_facies = {}
    for name in dict.fromkeys(interval.name for well in wells for interval in well.source.facies):
        member = np.concatenate([_in_facies(well, name) for well in wells])
        if member.sum() >= 3 and np.ptp(s_velocity[member]) > 0:
            by_facies[name] = fit_nu(s_velocity[member], density[member])
    return NuEstimate(fit_nu(s_velocity[inside], density[inside]), by_facies)


def _in_facies(well: TimedWell, name: str) -> Floats:
    member = np.zeros(len(well.measured_depth), bool)
    for interval in well.source.facies:
        if interval.name == name:
            member |= (well.measured_depth >= interval.top) & (well.measured_depth < interval.base)
    return member


def _nu(estimate: NuEstimate | None, chosen: float | None) -> float:
    if chosen is not None:
        return chosen
    return 0.0 if estimate is None else float(np.clip(estimate.window.nu, -1, 2))


def _nu_change(estimate: NuEstimate | None, nu: float) -> float:
    return nu - _nu(estimate, None)


def _publish_nu(estimate: NuEstimate) -> Publication:
    by_facies = {name: fit.nu for name, fit in estimate.by_facies.items()}
    return Publication({"nu": {"estimated": estimate.window.nu, "by_facies": by_facies}})


NU_ESTIMATE = Stage("nu_estimate", "Estimating ν", _estimate_nu, (WELLS, Maybe(WINDOW)), _publish_nu)
NU = Stage("nu", "Choosing ν", _nu, (Maybe(NU_ESTIMATE), setting(ImpedanceSettings, "nu")))
NU_CHANGE = Stage("nu_change", "Choosing ν", _nu_change, (Maybe(NU_ESTIMATE), NU))
