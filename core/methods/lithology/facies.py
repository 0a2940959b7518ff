"""Facies and their probabilities along the line, from the classifier and from polygons."""

import re
from dataclasses import dataclass

import numpy as np

from ...data import Flags, Floats, Section
from ...data.display import MODELLED
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Layer, Publication, Stage
from ...lithology.classifier import Classifier, Method
from ...lithology.labels import merged_name
from ...lithology.points import inside_polygon
from ...lithology.prediction import FaciesPrediction, classify_sections, prediction_of, with_polygons
from ...lithology.validation import Confusion
from ...notices import Topic
from ..inversion.elastic import ELASTIC
from ..profiles.stages import PP_PROFILES
from .attributes import common_sections, variable_named
from .facies_logs import LABELLED_WELLS, facies_polygons
from .findings import quoted
from .settings import FaciesLogSettings, FaciesSettings
from .training import TRAINED, Trained
from .trial import FEATURES

__all__ = ["CLASSIFIED", "FACIES", "Confusion", "Facies", "Method"]

_MUCH_DOUBT = 0.25
_OTHER = "other"


@dataclass(frozen=True, eq=False)
class Facies:
    """`drawn` names the facies that polygons mark on the section. With those alone, nothing is `trained`."""

    names: tuple[str, ...]
    prediction: FaciesPrediction
    trained: Trained | None
    drawn: tuple[str, ...] = ()

    def _classifier_part(self) -> Trained:
        if self.trained is None:
            raise Unavailable("These facies come from polygons alone, so there is no classifier.")
        return self.trained

    @property
    def classifier(self) -> Classifier:
        return self._classifier_part().classifier

    @property
    def confusion(self) -> Confusion:
        return self._classifier_part().validation.confusion

    @property
    def attributes(self) -> tuple[str, ...]:
        return self.trained.attributes if self.trained else ()

    @property
    def warnings(self) -> tuple[str, ...]:
        share, warnings = self.prediction.doubtful_share, list(self.trained.warnings if self.trained else ())
        if self.drawn:
            warnings.append(
                f"Polygons mark {quoted(self.drawn)} on the section. Their probability of 1 is a choice, and "
                "is not calibrated."
            )
        if share > _MUCH_DOUBT:
            warnings.append(f"The facies of {share:.0%} of the samples is doubtful.")
        return tuple(warnings)


@dataclass(frozen=True, eq=False)
class Classified:
    """The classifier's own result: (facies, position, sample), and where the rock is like one of them."""

    like: Section
    probabilities: Floats
    familiar: Flags


def _classified(inputs: Inputs) -> Classified:
    trained, _ = inputs.get(TRAINED), inputs.get(ELASTIC)
    features = inputs.get(FEATURES)
    if not trained.inverted:
        raise Unavailable("The wells have no inverted traces to train the classifier on.")
    local = features.variance.values / trained.variance if features.variance and trained.variance else None
    like, stack = features.sections[0], inputs.get(PP_PROFILES).stack
    probabilities, familiar = classify_sections(trained.classifier, features.sections, local)
    # Under a mute the impedances are the background's, which says nothing of the facies there.
    recorded = stack.take(stack.geometry.indices_of(like.geometry)).crop(like.axis.start, like.axis.end).live
    return Classified(like, probabilities, familiar & recorded)


def _drawn(inputs: Inputs) -> list[tuple[str, Section]]:
    """For each polygon that is a facies and whose attributes are inverted: its name, and 1 inside it."""
    found = []
    for polygon in facies_polygons(inputs):
        x, y = common_sections([variable_named(inputs, name) for name in (polygon.x, polygon.y)])
        if x is not None and y is not None:
            inside = inside_polygon(x.values.ravel(), y.values.ravel(), polygon.vertices).reshape(
                x.values.shape
            )
            name = merged_name(polygon.name, inputs.fields(FaciesLogSettings).merged)
            found.append((name, x.derived(inside & x.live & y.live, name, x.quantity)))
    return found


def _facies(inputs: Inputs) -> Facies:
    drawn, least = _drawn(inputs), inputs.fields(FaciesSettings).least_probability
    classified = inputs.maybe(CLASSIFIED) if drawn else inputs.get(CLASSIFIED)
    trained = classified and inputs.get(TRAINED)
    names, marked = trained.names if trained else (), tuple(dict.fromkeys(name for name, _ in drawn))
    sections = [*([classified.like] if classified else []), *(section for _, section in drawn)]
    like = min(sections, key=lambda section: len(section.geometry))
    if classified and not drawn:
        probabilities, familiar = classified.probabilities, classified.familiar
    else:
        modelled = trained.modelled if trained else ()
        only_drawn = set(marked) & inputs.get(LABELLED_WELLS).only_drawn - set(modelled)
        rest = () if set(names) - only_drawn else (_OTHER,)
        names = tuple(dict.fromkeys([*names, *marked, *rest]))
        probabilities, familiar = (
            np.zeros((len(names), *like.values.shape), np.float32),
            np.ones_like(like.live),
        )
        if rest:
            probabilities[names.index(_OTHER)] = 1
        elif classified:
            rows = classified.like.geometry.indices_of(like.geometry)
            probabilities[: len(classified.probabilities)] = classified.probabilities[:, rows]
            familiar = classified.familiar[rows]
        insides = [
            (names.index(name), s.values[s.geometry.indices_of(like.geometry)] > 0) for name, s in drawn
        ]
        probabilities = with_polygons(probabilities, insides, [names.index(name) for name in only_drawn])
        familiar = np.logical_or.reduce([familiar, *(inside for _, inside in insides)])
    labels = tuple(name + MODELLED * (trained is not None and name in trained.modelled) for name in names)
    return Facies(names, prediction_of(probabilities, familiar, like, names, labels, least), trained, marked)


def _publish(result: Facies) -> Publication:
    prediction = result.prediction
    figures = {
        **(result.trained.publication().figures["facies"] if result.trained else {}),
        "names": result.names,
        "drawn": result.drawn,
        "doubtful_fraction": prediction.doubtful_share,
    }
    files = {"facies": prediction.most_probable, "facies_confidence": prediction.confidence}
    for index, section in enumerate(prediction.probabilities):
        files[f"probability_{index}_{re.sub('[^a-z0-9]+', '_', section.name.lower())[:40]}".strip("_")] = (
            section
        )
    return Publication({"facies": figures}, result.warnings, files, topic=Topic.FACIES)


CLASSIFIED = Stage("classified", "Classifying facies", _classified)
FACIES = Stage("facies", "Classifying facies", _facies, _publish, outputs=("facies",))

LAYERS = (
    Layer("facies", "Facies", "Lithology", FACIES, lambda result: (result.prediction.shown,)),
    Layer(
        "facies_probability",
        "Facies probability",
        "Lithology",
        FACIES,
        lambda result: result.prediction.probabilities,
        first_shown=-1,
    ),
    Layer(
        "facies_confidence",
        "Facies confidence",
        "Lithology",
        FACIES,
        lambda result: (result.prediction.confidence,),
    ),
)
