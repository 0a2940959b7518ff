"""Where the wells' facies come from, and how they are told apart and classified."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...data import (
    Floats,
    Integers,
)
from ...errors import InputError
from ...lithology.classifier import Classifier, Method, Training, proportions, train
from ...lithology.labels import (
    CURVE_PREFIX,
    Cutoff,
    FaciesSource,
    Painted,
    merged_name,
)
from ...lithology.separation import ProjectionAxis, usual_pair
from ...lithology.validation import with_proven_trends
from ...parameters import DockGroup, Range, Unit, parameter
from ...project.project import Settings
from .forms import CODE_NAMES, CUTOFFS, MERGED, PAINTED, PRIORS

LARGEST_ANGLE = math.radians(70)
POROSITY = "Porosity"

LABELS_GROUP = DockGroup("Facies in the wells", ("Classify",), 12, folded=True)
INCIDENCE_GROUP = DockGroup("p and angle", ("Classify",), 18, folded=True)
_CLASSIFICATION = DockGroup("Classification", ("Classify",), 20)
_TRAINING = DockGroup("Trends, error and doubt", ("Classify",), 40, folded=True)
_SEPARATION = DockGroup("Separation", ("Classify",), 46, folded=True)


@dataclass(frozen=True)
class IncidenceSettings(Settings, key="incidence", table="crossplot", group=INCIDENCE_GROUP):
    """The p (s/m) of RI and CRI in crossplots, and the angle (radians) of EI.

    With gathers, the nearest profile is taken, by default the last. Without, p is by default that of 30°
    in the wells' mean rock. The angle is by default that of p.
    """

    ray_parameter: float | None = parameter(
        None,
        "p of RI",
        "A larger p sees more of the shear contrast. With gathers the nearest profile is taken.",
        unit=Unit.SECOND_PER_KILOMETRE,
        valid=Range(0, 1),
        slider=(0, 0.35),
    )
    angle: float | None = parameter(
        None,
        "Angle of EI",
        "By default the angle of p in the wells' mean rock. With gathers the nearest angle stack is taken.",
        unit=Unit.DEGREE,
        valid=Range(0, Unit.DEGREE.shown(LARGEST_ANGLE)),
        slider=(0, 60),
    )


@dataclass(frozen=True)
class FaciesSettings(Settings, key="facies", group=_CLASSIFICATION):
    """The classifier takes Ip and Is, or the crossplot's two attributes.

    `priors` gives facies their prior by name; the others share the rest as they do in the wells.
    `error_scale` multiplies the inversion's error. A sample is doubtful where no facies reaches the
    probability `least_probability`.
    """

    method: Method = parameter(
        Method.GAUSSIAN,
        "Method",
        "A Gaussian for each facies suits few samples. A kernel follows any shape, and needs many. A linear "
        "discriminant gives all facies one covariance, and straight boundaries.",
        options={
            "Bayes, Gaussian": Method.GAUSSIAN,
            "Bayes, kernel": Method.KERNEL,
            "Linear discriminant": Method.LINEAR,
        },
    )
    on_crossplot_axes: bool = parameter(
        False,
        "Classify on",
        "Ip and Is are the best estimate. The crossplot's axes, such as RI and AI, also follow ν and p.",
        options={"Impedances": False, "Crossplot's axes": True},
    )
    priors: tuple[tuple[str, float], ...] = parameter(
        (),
        "Priors",
        "How common the facies is thought to be along the line. Those left empty share the rest as they do "
        "in the wells. Wells are drilled into pay, so they tend to overstate it. A modelled facies takes a "
        "tenth of the one that it is made from.",
        unit=Unit.PERCENT,
        valid=Range(0, 100),
        form=PRIORS,
    )
    depth_trends: bool = parameter(
        True,
        "Allow for depth trends",
        "Let each facies compact with time as it does in the wells. They are dropped if several wells "
        "predict one another better without. Switch off for a short window.",
        group=_TRAINING,
    )
    error_scale: float = parameter(
        1.0,
        "Inversion error",
        "At 1 the inversion is taken to miss as at the wells, and by more where its own standard deviation "
        "is larger than there. A larger value gives humbler probabilities and leans on the priors.",
        unit=Unit.TIMES,
        valid=Range(0, below=math.inf),
        slider=(0, 4),
        group=_TRAINING,
    )
    least_probability: float = parameter(
        0.6,
        "Doubtful below",
        "A sample is shown as doubtful where no facies is this probable, or where it is like none of them.",
        unit=Unit.PERCENT,
        valid=Range(0, 100),
        name="least probability",
        group=_TRAINING,
    )
    heavy_tails: bool = parameter(
        True,
        "Heavy tails",
        "Student's t in place of each Gaussian, so that a stray value is not taken for proof of a facies.",
        group=_TRAINING,
    )
    neighbours: bool = parameter(
        True,
        "Use the samples above and below",
        "Beds are taken to persist somewhat as they do in the wells. Switch off to keep the thinnest ones. "
        "It applies at the seismic's sampling.",
        name="use of neighbours",
        group=_TRAINING,
    )

    def classifier_of(self, names: tuple[str, ...], at_seismic_scale: bool, training: Training) -> Classifier:
        def fit(training: Training) -> Classifier:
            priors = self.priors_of(names, training.facies, training.made_from)
            return train(
                training, self.method, priors, self.heavy_tails, self.neighbours and at_seismic_scale
            )

        return fit(with_proven_trends(training, fit))

    def priors_of(
        self, names: tuple[str, ...], facies: Integers, made_from: Integers | None = None
    ) -> Floats:
        """For these labelled samples. The sum is 1, unless all are 0."""
        chosen = np.array([dict(self.priors).get(name, np.nan) for name in names])
        free = np.where(np.isnan(chosen), proportions(facies, len(names), made_from), 0)
        priors = np.nan_to_num(chosen) + free / (free.sum() or 1) * max(1 - np.nansum(chosen), 0)
        return priors / (priors.sum() or 1)


@dataclass(frozen=True)
class FaciesLogSettings(Settings, key="facies_logs", group=LABELS_GROUP):
    """`curve` is an attribute such as "Log FACIES", and `code_names` names its codes.

    `painted` intervals lie over the facies of any source, the last on top.
    """

    source: FaciesSource = parameter(
        FaciesSource.FILE,
        "From",
        "The intervals imported with the wells, a log curve of codes, or cut-offs on the logs.",
        options={
            "The wells' files": FaciesSource.FILE,
            "A curve": FaciesSource.CURVE,
            "Cut-offs": FaciesSource.CUTOFFS,
        },
        name="source",
    )
    curve: str = parameter(
        "",
        "Curve",
        "A curve of whole numbers, one a facies, such as Log FACIES.",
        unset="choose…",
        shown_if=("source", FaciesSource.CURVE),
    )
    code_names: tuple[tuple[int, str], ...] = parameter(
        (),
        "Names of the codes",
        "Each code of the curve with its facies. Codes with the same name are lumped.",
        shown_if=("source", FaciesSource.CURVE),
        form=CODE_NAMES,
    )
    cutoffs: tuple[Cutoff, ...] = parameter(
        (),
        "Cut-offs",
        "A sample takes the first facies whose cut-offs it meets; rows with the same name must all be "
        "met. An empty limit is open, so a last row with none takes the rest.",
        shown_if=("source", FaciesSource.CUTOFFS),
        form=CUTOFFS,
    )
    painted: tuple[Painted, ...] = parameter(
        (),
        "Painted facies",
        "Choose or type a facies, press Paint, and drag intervals on the well logs. They lie over the "
        "facies from any source. With no name, a drag erases.",
        form=PAINTED,
    )
    merged: tuple[tuple[str, ...], ...] = parameter(
        (),
        "Merged facies",
        "Each list becomes one facies, called by its names joined with +. The Confusion page offers those "
        "that cannot be told apart.",
        form=MERGED,
        group=(),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        names = [name for group in self.merged for name in group]
        if len(set(names)) < len(names) or any(len(group) < 2 for group in self.merged):
            raise InputError("each merger needs two or more facies, and no facies can be in two")

    def merging(self, first: str, second: str) -> "FaciesLogSettings":
        """Either name may be that of a merger already."""
        groups = {merged_name(group[0], self.merged): group for group in self.merged}
        joined = groups.pop(first, (first,)) + groups.pop(second, (second,))
        return replace(self, merged=(*groups.values(), joined))


@dataclass(frozen=True)
class PredictedLogSettings(Settings, key="predicted_log"):
    log: str | None = parameter(
        None,
        "Predicted log",
        "Porosity, from density, or a curve such as Log PHIE. A run writes it only if one is named.",
        unset="none",
    )

    @property
    def curve(self) -> str:
        """`POROSITY`, or the curve as an attribute."""
        porosity = self.log is None or self.log.lower() == POROSITY.lower()
        return POROSITY if porosity else CURVE_PREFIX + str(self.log).removeprefix(CURVE_PREFIX)


@dataclass(frozen=True)
class SeparationSettings(Settings, key="separation", group=_SEPARATION):
    """`first` and `second` name the facies to tell apart: by default the reservoir and its cap rock.

    `error` is the relative error of inverted impedance that the choice of p allows for.
    """

    first: str | None = parameter(None, "Tell", "By default the likeliest reservoir.", name="first facies")
    second: str | None = parameter(
        None, "from", "By default the facies above the reservoir.", name="second facies"
    )
    axis: ProjectionAxis = parameter(
        ProjectionAxis.DISCRIMINANT,
        "Project along",
        "The line that best divides the two facies, or the main axis of all points.",
    )
    error: float | None = parameter(
        None,
        "Error for best p",
        "The error of inverted impedance. A larger one calls for a larger p. By default the inversion's own, "
        "or 2% without seismic.",
        unit=Unit.PERCENT,
        valid=Range(0, 100),
        slider=(0, 10),
    )

    def pair_in(self, groups: Integers, names: tuple[str, ...]) -> tuple[int, int]:
        usual = usual_pair(groups, names)
        present = {name: index for index, name in enumerate(names) if np.count_nonzero(groups == index) > 1}
        first, second = present.get(self.first or "", usual[0]), present.get(self.second or "", usual[1])
        return first, second if second != first else next(each for each in usual[::-1] if each != first)
