"""The one route from a profile's reflectivity to its impedance, whichever impedance that is (Lu 4.2)."""

from dataclasses import replace

import numpy as np

from ..data import Floats, Section
from ..data.units import IMPEDANCE, RELATIVE_IMPEDANCE
from ..inversion.impedance import invert_impedance


def impedance_section(reflectivity: Section, cutoff: float, background: Floats | None = None) -> Section:
    """`background` below `cutoff` (Hz), and above it the impedance Z for which r = ½ Δln Z.

    `background` is the same impedance of the low-frequency model, on the reflectivity's samples. Without
    it the result is relative: ln Z, with nothing below the cut-off.
    """
    start = np.zeros_like(reflectivity.values) if background is None else np.log(background)
    values = invert_impedance(reflectivity.values, start, reflectivity.axis.step, cutoff)
    if background is None:
        return replace(reflectivity, values=values, quantity=RELATIVE_IMPEDANCE)
    return replace(reflectivity, values=np.exp(values), quantity=IMPEDANCE)
