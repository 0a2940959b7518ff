"""The plane-wave response of flat elastic layers, by Kennett's (1983) recursion.

From the deepest interface upwards, R ← Rd + Tu R (I − Ru R)⁻¹ Td, with 2×2 matrices over P and SV. That holds
every internal multiple and conversion. Absorption enters as a velocity v(1 − i/2Q), without dispersion.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..compiled import kernel
from ..data import Floats, Integers

_Matrix = tuple[complex, complex, complex, complex]
"""P from P, P from S, S from P, S from S."""
_Rock = tuple[complex, complex, float, complex, complex]
"""P and S velocity, density, and the two vertical slownesses."""

_LEAST_COSINE = 0.1


@dataclass(frozen=True)
class Propagation:
    """The quality factors of all layers, and the moveout correction that the response has had.

    With a `moveout_velocity` V, intercept time is divided by √(1 − V²p²), so 0 leaves it as it is. With
    None, each layer is corrected with its own velocity: every primary then lies at its vertical time.
    """

    p_quality: float = 300.0
    s_quality: float = 100.0
    moveout_velocity: float | None = None


@kernel()
def _rock(layer: Floats, p: float, p_loss: float, s_loss: float) -> _Rock:
    alpha, beta = layer[0] * complex(1, -p_loss), layer[1] * complex(1, -s_loss)
    qa, qb = np.sqrt(1 / (alpha * alpha) - p * p), np.sqrt(1 / (beta * beta) - p * p)
    return alpha, beta, layer[2], complex(qa.real, abs(qa.imag)), complex(qb.real, abs(qb.imag))


@kernel()
def _scatter(near: _Rock, far: _Rock, p: float) -> tuple[_Matrix, _Matrix]:
    """Reflection and transmission of waves that arrive in `near` (Aki and Richards 1980, eq. 5.39)."""
    alpha1, beta1, rho1, qa1, qb1 = near
    alpha2, beta2, rho2, qa2, qb2 = far
    p2 = p * p
    d = 2 * (rho2 * beta2 * beta2 - rho1 * beta1 * beta1)
    a, b, c = rho2 - rho1 - d * p2, rho2 - d * p2, rho1 + d * p2
    e, f, g, h = b * qa1 + c * qa2, b * qb1 + c * qb2, a - d * qa1 * qb2, a - d * qa2 * qb1
    scale = 1 / (e * f + g * h * p2)
    converted = -2 * (a * b + c * d * qa2 * qb2) * p * scale
    from_p, from_s = 2 * rho1 * qa1 * alpha1 * scale, 2 * rho1 * qb1 * beta1 * scale
    reflection = (
        ((b * qa1 - c * qa2) * f - (a + d * qa1 * qb2) * h * p2) * scale,
        converted * qb1 * beta1 / alpha1,
        converted * qa1 * alpha1 / beta1,
        -((b * qb1 - c * qb2) * e - (a + d * qa2 * qb1) * g * p2) * scale,
    )
    return reflection, (
        from_p * f / alpha2,
        -from_s * g * p / alpha2,
        from_p * h * p / beta2,
        from_s * e / beta2,
    )


@kernel()
def _product(a: _Matrix, b: _Matrix) -> _Matrix:
    return (
        a[0] * b[0] + a[1] * b[2],
        a[0] * b[1] + a[1] * b[3],
        a[2] * b[0] + a[3] * b[2],
        a[2] * b[1] + a[3] * b[3],
    )


@kernel()
def _add_layer(state: Floats, upper: _Rock, lower: _Rock, p: float, phase: float) -> None:
    """Carry `state`, (frequency, 4), up through one interface and the layer above it."""
    down_reflection, down_transmission = _scatter(upper, lower, p)
    up_reflection, up_transmission = _scatter(lower, upper, p)
    p_turn, s_turn = np.exp(1j * phase * upper[3]), np.exp(1j * phase * upper[4])
    p_delay, s_delay = p_turn, s_turn
    for row in range(len(state)):
        below = (state[row, 0], state[row, 1], state[row, 2], state[row, 3])
        loop = _product(up_reflection, below)
        determinant = (1 - loop[0]) * (1 - loop[3]) - loop[1] * loop[2]
        scale = determinant.conjugate() * (1 / (determinant.real**2 + determinant.imag**2))
        echoes = _product((1 - loop[3], loop[1], loop[2], 1 - loop[0]), down_transmission)
        through = _product(_product(up_transmission, below), echoes)
        state[row, 0] = (down_reflection[0] + through[0] * scale) * p_delay * p_delay
        state[row, 1] = (down_reflection[1] + through[1] * scale) * p_delay * s_delay
        state[row, 2] = (down_reflection[2] + through[2] * scale) * p_delay * s_delay
        state[row, 3] = (down_reflection[3] + through[3] * scale) * s_delay * s_delay
        p_delay, s_delay = p_delay * p_turn, s_delay * s_turn


@kernel(error_model="numpy")
def _recurse(
    models: Floats, deepest: Integers, rays: Floats, spacing: float, medium: Floats, out: Floats
) -> None:
    p_loss, s_loss, moveout = medium[0], medium[1], medium[2]
    count = out.shape[2]
    kept = np.zeros((models.shape[1] - 1, count, 4), np.complex128)
    for ray in range(len(rays)):
        p = rays[ray]
        for index in range(len(models)):
            model, state = models[index], kept[deepest[index]].copy()
            lower = _rock(model[deepest[index] + 1], p, p_loss, s_loss)
            for layer in range(deepest[index], -1, -1):
                upper = _rock(model[layer], p, p_loss, s_loss)
                sine = p * (model[layer, 0] if moveout < 0 else moveout)
                cosine = math.sqrt(max(1 - sine * sine, _LEAST_COSINE**2))
                _add_layer(state, upper, lower, p, 2 * math.pi * spacing * model[layer, 3] / cosine)
                lower = upper
                if index == 0 and layer > 0:
                    for row in range(count):
                        for entry in range(4):
                            kept[layer - 1, row, entry] = state[row, entry]
            for row in range(count):
                out[index, ray, row, 0] = state[row, 0].conjugate()
                out[index, ray, row, 1] = state[row, 2].conjugate()


def layered_response(
    models: Floats, ray_parameters: Floats, spacing: float, count: int, propagation: Propagation
) -> Floats:
    """Complex Rpp and Rps as (model, ray parameter, frequency, 2), at `spacing` × (1 … `count`) Hz.

    `models` is (model, layer, 4): Vp, Vs, density and thickness, top down. The last layer is a half-space,
    as is the first if its thickness is 0. A delay t multiplies the result by exp(−2πift), as in numpy.
    The deep layers that a model shares with the first are computed once, which makes differences cheap.
    """
    models = np.ascontiguousarray(models, float)
    last = models.shape[1] - 2
    differs = (models != models[0]).any(axis=2)
    deepest = np.minimum(last + 1 - np.argmax(differs[:, ::-1], axis=1), last).astype(np.int64)
    moveout = -1.0 if propagation.moveout_velocity is None else propagation.moveout_velocity
    medium = np.array([0.5 / propagation.p_quality, 0.5 / propagation.s_quality, moveout])
    out = np.empty((len(models), len(ray_parameters), count, 2), complex)
    _recurse(models, deepest, np.array(ray_parameters, float), float(spacing), medium, out)
    return out
