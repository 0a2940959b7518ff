"""λ, pre-whitening and the Cauchy iterations."""

import math
from dataclasses import dataclass

from ...parameters import DockGroup, Range, parameter
from ...project.project import Settings

INVERSION_GROUP = DockGroup("Inversion", ("Invert", "Tune", "Classify", "QC"), 10)
TWO_STEP_GROUP = DockGroup("Reflectivity and two-step", ("Invert", "QC"), 20, folded=True)


@dataclass(frozen=True)
class ReflectivitySettings(Settings, key="reflectivity", table="inversion", group=INVERSION_GROUP):
    """`cauchy_scale` is λ and `prewhitening` is η, noise power over signal power.

    Both are means over the profiles, which keep their estimated proportions. No iterations is least squares.
    """

    cauchy_scale: float | None = parameter(
        None,
        "λ  typical reflectivity",
        "The Cauchy scale: the size of a typical reflection coefficient. A smaller λ gives a blocky result, "
        "with few sharp boundaries and no weak ones; a larger one gives a smooth result. Estimated from the "
        "wells at the seismic's sampling.",
        valid=Range(1e-6, 1),
        slider=(0.001, 0.2),
        logarithmic=True,
        ends=("blocky", "smooth"),
        name="λ",
        row=2,
        key="lambda",
    )
    prewhitening: float | None = parameter(
        None,
        "η  pre-whitening",
        "Noise power over signal power. A larger η trusts the seismic less: a smoother result, nearer the "
        "background. A smaller one widens the band and lets noise in. Estimated from the misfit at the "
        "wells.",
        valid=Range(1e-8, below=math.inf),
        slider=(0.002, 20),
        logarithmic=True,
        ends=("noisy", "damped"),
        name="pre-whitening η",
        row=3,
    )
    iterations: int = parameter(
        1,
        "Cauchy iterations",
        "0 is least squares. Each iteration sharpens strong reflectors and erases more weak ones.",
        valid=Range(0, 20),
        name="Cauchy iterations",
        group=TWO_STEP_GROUP,
        row=1,
        key="cauchy_iterations",
    )
    merge_spectra: bool = parameter(
        False,
        "Merge with least squares",
        "Take the seismic band from least squares, which keeps weak reflectors, and the rest from the "
        "Cauchy result.",
        group=TWO_STEP_GROUP,
        row=2,
    )
