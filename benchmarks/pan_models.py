"""Net pay on the 11 models of Pan, Young and Castagna (1994), from their all-shale start."""

import numpy as np

from raylith.core.data import Floats
from raylith.core.data.units import FOOT, MILLISECOND
from raylith.core.reservoir.kennett import Propagation
from raylith.core.reservoir.layers import Layers
from raylith.core.reservoir.pay import layer_pay
from raylith.core.reservoir.seismograms import Modeller
from raylith.core.reservoir.trends import BRINE_SAND, GAS_SAND, SHALE, fit_trends
from raylith.core.reservoir.waveform import Prior, Stopping, invert_gather
from raylith.core.synthetic.gathers import rotated_ricker

ROCKS = {
    SHALE: (2896.0, 1448.0, 2250.0),
    GAS_SAND: (2280.0, 1424.0, 1900.0),
    BRINE_SAND: (2850.0, 1425.0, 2130.0),
}
TRUE_PAY = 10 * FOOT * np.arange(11)
_STEP, _SAMPLES, _TOP = 2 * MILLISECOND, 75, 60 * MILLISECOND
_DAMPING = 10**-3.5


def _encased(*layers: tuple[str, float]) -> Layers:
    rows = [(*ROCKS[name], thickness) for name, thickness in ((SHALE, 0.0), *layers, (SHALE, 0.0))]
    return Layers(np.array(rows), np.asarray(_TOP))


def _noise(kind: str, clean: Floats, wavelet: Floats, random: np.random.Generator) -> Floats:
    """Of the signal's power: random in its band, or the signal itself shifted by −16 to 16 ms."""
    if kind == "random":
        white = random.standard_normal((len(clean), _SAMPLES + len(wavelet) - 1))
        noise = np.array([np.convolve(trace, wavelet, "valid") for trace in white])
    else:
        noise = np.array([np.roll(trace, shift) for shift, trace in enumerate(clean, -8)])
    return noise * np.sqrt(np.sum(clean**2) / np.sum(noise**2))


def net_pay(kind: str = "", ratio: float = np.inf, seed: int = 0, stopping: Stopping | None = None) -> Floats:
    """Metres in each model, calibrated at the last. `ratio` is signal over noise in power."""
    shale, wavelet = ROCKS[SHALE][0], rotated_ricker(35.0, 0.0, _STEP, "Ricker")
    rays = np.linspace(np.sin(np.radians(3)), np.sin(np.radians(40)), 17) / shale
    modeller = Modeller(rays, [wavelet] * len(rays), _SAMPLES, Propagation(moveout_velocity=shale))
    trends = fit_trends({name: np.array([rock]) for name, rock in ROCKS.items()})
    rocks = np.array([*ROCKS.values()])
    bounds = np.array([0.95 * rocks.min(axis=0), 1.05 * rocks.max(axis=0)])
    prior = Prior(_encased(*[(SHALE, 35 * FOOT)] * 3), np.eye(3), bounds, 1.0, _STEP)
    random, pay = np.random.default_rng(seed), []
    for gas in TRUE_PAY:
        data = modeller.traces(_encased((GAS_SAND, gas), (BRINE_SAND, TRUE_PAY[-1] - gas)))
        if kind:
            data = data + _noise(kind, data, wavelet.values, random) / np.sqrt(ratio)
        weights = np.full(data.shape, 1 / np.sqrt(_DAMPING * np.sum(data**2)))
        fit = invert_gather(modeller, data, weights, prior, stopping or Stopping())
        pay.append(layer_pay(fit.layers, trends).sum())
    return np.array(pay) * TRUE_PAY[-1] / pay[-1]
