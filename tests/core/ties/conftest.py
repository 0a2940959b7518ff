"""Convolutional lines with a known wavelet, known well errors and band-limited noise."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from raylith.core.data import (
    Anchor,
    Axis,
    Curve,
    Geometry,
    Mode,
    Profile,
    ProfileSet,
    Role,
    Section,
    Well,
    WellLogs,
)
from raylith.core.physics.upscaling import well_reflectivity
from raylith.core.ties.calibration import calibrate
from raylith.core.ties.search import search_ties
from raylith.core.ties.shapes import estimate_shapes
from raylith.core.wavelets.analytic import ricker
from raylith.core.wavelets.choice import WaveletChoice
from raylith.core.wavelets.operations import rotated, scaled
from raylith.core.wells.preparation import prepare_wells

STEP = 0.004


def layered_well(random, name, position):
    depth = np.arange(1500.0, 3400.0, 1.0)
    bed = np.cumsum(random.random(depth.size) < 1 / 8)
    beds = gaussian_filter1d(random.laplace(size=(3, bed[-1] + 1))[:, bed], 0.7)
    p_velocity = 3000 * np.exp(0.05 * beds[0])
    s_velocity = 1500 * np.exp(0.06 * beds[0] + 0.03 * beds[1])
    density = 2300 * np.exp(0.01 * beds[0] + 0.015 * beds[2])
    logs = {Role.VP: p_velocity, Role.VS: s_velocity, Role.DENSITY: density}
    curves = tuple(Curve(role.name, values, role=role) for role, values in logs.items())
    source = Well(name, WellLogs(depth, curves), anchor=Anchor(1500.0, 1.4), position=position)
    well = prepare_wells([source]).wells[0].well
    return replace(well, ps_time=well.pp_time)


def model_line(
    seed=0,
    wavelet=None,
    noise=0.5,
    error=lambda times: 0.0 * times,
    gains=(1.0, 1.0, 1.0),
    wells=1,
    mode=Mode.PP,
    dip=0.001,
    traces=21,
):
    """Each well has its own block of dipping layers. Returns profiles, mistimed wells and true wells."""
    random, axis = np.random.default_rng(seed), Axis(1.4, STEP, 300, mode.domain)
    wavelet = wavelet or scaled(rotated(ricker(28, STEP, 30), np.radians(40)), 1000)
    true = [layered_well(random, f"W{index + 1}", index * traces + traces // 2) for index in range(wells)]
    geometry, profiles = Geometry.regular(wells * traces, first=101), []
    delays = np.exp(
        -2j * np.pi * np.fft.rfftfreq(1024, STEP) * dip * (np.arange(traces) - traces // 2)[:, None]
    )
    for p, gain in zip(np.linspace(6e-5, 1.8e-4, len(gains)), gains, strict=True):
        at_wells = [np.convolve(well_reflectivity(w, axis, p, mode), wavelet.values, "same") for w in true]
        clean = np.vstack([np.fft.irfft(np.fft.rfft(trace, 1024) * delays)[:, :300] for trace in at_wells])
        hiss = np.array(
            [np.convolve(row, ricker(32, STEP, 20).values, "same") for row in random.normal(size=clean.shape)]
        )
        values = gain * (clean + noise * hiss * clean.std() / hiss.std())
        profiles.append(Profile(Section(values, axis, geometry), mode, p))
    stack = Section(np.mean([profile.section.values for profile in profiles], axis=0), axis, geometry)
    field = "pp_time" if mode is Mode.PP else "ps_time"
    mistimed = [replace(well, **{field: well.pp_time - error(well.pp_time)}) for well in true]
    return ProfileSet(tuple(profiles), stack, (1.55, 2.45)), mistimed, true, wavelet


def search(profiles, wells, choice=None, own=None, **options):
    return search_ties(
        profiles, wells, estimate_shapes(profiles, wells, choice or WaveletChoice(), own or {}), **options
    )


@pytest.fixture(scope="session")
def line():
    return model_line


@pytest.fixture(scope="session")
def searched():
    return search


@pytest.fixture(scope="session")
def tied():
    return lambda *arguments, **options: calibrate(search(*arguments, **options))
