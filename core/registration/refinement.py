"""Gauss-Newton refinement of the warp (Lu eq. 6.8, after Fomel and Backus 2003).

It minimises Σ (d_pp − a·d_ps(ψ))²/σ² + picks + η·roughness(ψ − ψ₀). The gain a equalises the local power of
the two images. σ² is the local power of their difference, so a bed that the two modes see differently, as
they may see a gas sand, counts for little and is bridged from its neighbours.

Each step linearises d_ps(ψ + δ) ≈ d_ps(ψ) + δ·d_ps′(ψ), which holds for δ within about a quarter of a period.
So the start must be on the right cycle. Times are in seconds.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..data import Floats
from ..progress import checkpoint
from .images import ConvertedImage
from .lattice import Equations, Lattice
from .picks import Picks, taper_around
from .quality import balanced, gain, local_mean
from .warp import bounded

_MISFIT_PERIODS = 1.5
"""The window of σ². Shorter isolates a bed that differs, but gives noisier weights. Tuned."""
_LEAST_MISFIT = 0.05
"""Added to σ², at unit signal power, so that a chance match cannot outweigh the rest. Tuned."""
_INDEPENDENT_SAMPLES = 0.5
"""In one period of one trace; there would be two if what the modes do not share were random. It weighs the
seismic against the picks and the prior. Tuned.
"""
_TOLERANCE = 0.002
"""The RMS change, in periods, at which the iterations stop."""


@dataclass(frozen=True, eq=False)
class WarpProblem:
    """`base` is ψ₀ and `reference` the PP image, 0 where it is not live; both are (position, sample).

    `period` is the images' common one in PP seconds. `ratios` bound the interval Vp/Vs.
    """

    lattice: Lattice
    base: Floats
    reference: Floats
    ps: ConvertedImage
    period: float
    picks: Picks
    ratios: tuple[float, float]

    def linearised(self, ps_time: Floats) -> Equations:
        """The seismic's normal equations about a warp."""
        period = self.period / self.lattice.axis.step
        warped, slope, live = self.ps.read(ps_time)
        checkpoint()
        live &= self.reference != 0
        scale = gain(warped, live, period)
        residual, slope = balanced(self.reference, live, period) - scale * warped, scale * slope
        checkpoint()
        misfit = local_mean(residual**2, _MISFIT_PERIODS * period) + _LEAST_MISFIT
        weighted_slope = slope * (_INDEPENDENT_SAMPLES / period) / misfit
        target = residual + slope * (ps_time - self.base).astype(np.float32)
        return self.lattice.sample_equations(weighted_slope * slope, weighted_slope * target)

    def step(
        self, seismic: Equations | None, current: Floats | None, points: Picks, smoothness: float
    ) -> Floats:
        """The warp that solves the linearised equations, or that fits the picks alone."""
        lattice = self.lattice
        equations = self.picks.equations(lattice, self.base, current)
        if seismic is not None:
            equations += seismic
        if points:
            taper = taper_around(points, lattice, len(self.base))
            # A point holds however stiff the warp is made.
            held = replace(points, weight=points.weight * max(smoothness, 1))
            equations = equations.scaled(taper) + held.equations(lattice, self.base)
        checkpoint()
        ps_time = self.base + lattice.on_traces(lattice.solve(equations, smoothness))
        return bounded(ps_time, lattice.axis.step, self.ratios)

    def fitted_to_picks(self, points: Picks, smoothness: float) -> Floats:
        """Twice, so that wild picks are found out."""
        return self.step(None, self.step(None, None, points, smoothness), points, smoothness)

    def refine(self, ps_time: Floats, points: Picks, smoothness: float, iterations: int) -> Floats:
        for iteration in range(iterations):
            checkpoint(iteration / iterations)
            before, ps_time = ps_time, self.step(self.linearised(ps_time), ps_time, points, smoothness)
            if np.sqrt(np.mean((ps_time - before) ** 2)) < _TOLERANCE * self.period:
                break
        return ps_time
