"""How the tie finds the wavelet's change with time, as the corrections' settings ask."""

from functools import partial

import numpy as np

from ...corrections.attenuation import fit_compensation
from ...data import Mode, ProfileSet, VelocityModel
from ...gathers.rays import excess_times
from ...graph.inputs import Inputs
from ...ties.search import VariationFinder
from .settings import CorrectionSettings


def variation_finder(inputs: Inputs, profiles: ProfileSet, model: VelocityModel | None) -> VariationFinder:
    settings, mode, count = inputs.fields(CorrectionSettings), profiles.mode, len(profiles.profiles)
    excess = np.zeros((count, profiles.axis.count))
    if model is not None and count > 1:
        excess = excess_times(model, profiles.axis, np.array(profiles.ray_parameters), mode)
    return partial(
        fit_compensation,
        profiles=profiles,
        excess_times=excess,
        attenuation=settings.attenuation,
        quality=settings.pp_quality if mode is Mode.PP else settings.ps_quality,
        gain=settings.time_gain,
    )
