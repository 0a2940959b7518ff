"""Rays through flat layers, found by shooting a fan. Kept apart from the engine's, which it checks."""

import numpy as np

from ..data import Floats

_FAN = np.sin(np.linspace(0, np.radians(80), 81))


def shoot(thickness: Floats, down: Floats, up: Floats, offsets: Floats) -> Floats:
    """The ray parameter, (column, offset, layer), of the reflection from the base of each layer.

    `down` and `up` are the two legs' velocities, (column, layer). A ray emerges at the offset
    Σ h·(tan θ_down + tan θ_up), with sin θ = p·v. Beyond the fan's reach, its last ray is returned.
    """
    result = np.empty((len(down), len(offsets), len(thickness)))
    fastest = np.maximum.accumulate(np.maximum(down, up), axis=1)
    columns = np.arange(len(down))[:, None]
    # One fan serves all layers of a column; it is cut off where it would turn critical.
    fan = _FAN / fastest[:, len(thickness) // 4, None]
    reached = np.zeros(fan.shape)
    for layer, height in enumerate(thickness):
        for velocity in (down, up):
            sine = np.minimum(fan * velocity[:, layer, None], 1 - 1e-9)
            reached += height * sine / np.sqrt(1 - sine**2)
        after = np.clip((reached[:, None] <= offsets[:, None]).sum(axis=2), 1, _FAN.size - 1)
        near, far = reached[columns, after - 1], reached[columns, after]
        part = np.minimum((offsets - near) / (far - near), 1)
        result[:, :, layer] = fan[columns, after - 1] * (1 - part) + fan[columns, after] * part
    return result
