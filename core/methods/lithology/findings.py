"""What is said of a classifier: its warnings, and its figures for report.json."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...data import Role
from ...lithology.validation import Validation
from ...notices import serious
from ...wording import count_of
from .training_set import TrainingSet

_FEW_SAMPLES = 10


def quoted(names: Sequence[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)


def training_warnings(found: TrainingSet, with_shear: bool) -> list[str]:
    samples, counts, warnings = found.samples, found.counts, []
    measured = np.bincount(
        samples.facies[samples.measured(Role.VS) & (samples.facies >= 0)], minlength=len(counts)
    )
    guessed = np.flatnonzero((counts > 0) & (measured < np.minimum(counts / 2, _FEW_SAMPLES)))
    if with_shear and guessed.size:
        warnings.append(
            serious(
                "Facies are trained on an estimated Vs, which shows no fluid or lithology of its own: "
                f"{quoted([found.names[each] for each in guessed])}."
            )
        )
    sample = "log sample" if samples.step is None else "seismic sample"
    for index, (name, count) in enumerate(zip(found.names, counts, strict=True)):
        if index not in found.facies:
            warnings.append(f"“{name}” fills no {sample} within the window, so it is never predicted.")
        elif 0 < np.sum(found.facies == index) == count < _FEW_SAMPLES:
            warnings.append(f"“{name}” is trained on only {count_of(count, sample)}.")
    return warnings


def shortcomings(validation: Validation) -> list[str]:
    confusion, warnings = validation.confusion, []
    names, totals = confusion.names, confusion.counts.sum(axis=1)
    missed = [
        names[f] for f in np.flatnonzero(np.diag(confusion.shares) < 0.5) if f not in validation.untested
    ]
    if totals.any() and validation.accuracy <= validation.guess:
        commonest = names[int(totals.argmax())]
        warnings.append(
            serious(f"At the wells the facies are no more often right than calling everything “{commonest}”.")
        )
    elif missed:
        warnings.append(f"At the wells the classification misses most of {quoted(missed)}.")
    if validation.look_alikes:
        pairs = ", ".join(f"“{names[own]}” from “{names[other]}”" for own, other in validation.look_alikes)
        warnings.append(f"The classifier cannot tell {pairs}: consider merging them.")
    return warnings


def untested_note(validation: Validation) -> str:
    names = [validation.confusion.names[each] for each in validation.untested]
    return f"Only one well has {quoted(names)}, so the others cannot find it." if names else ""


def validation_figures(validation: Validation, wells: Sequence[str]) -> dict[str, Any]:
    confusion, names = validation.confusion, validation.confusion.names
    return {
        "held_out": f"{validation.held_out}; rows are the wells' facies, columns the predicted",
        "matrix": confusion.counts,
        "accuracy": validation.accuracy,
        "commonest_guess": validation.guess,
        "mean_confidence": validation.confidence,
        "f1": dict(zip(names, confusion.f1, strict=True)),
        "wells": {
            wells[each.well]: {
                "samples": each.samples,
                "accuracy": each.accuracy,
                "commonest_guess": each.guess,
            }
            for each in validation.wells
        },
        "in_one_well_only": [names[each] for each in validation.untested],
        "taken_for": {names[own]: names[other] for own, other in validation.look_alikes},
        "reliability": dict(zip(("confidence", "accuracy", "samples"), validation.reliability, strict=True)),
    }
