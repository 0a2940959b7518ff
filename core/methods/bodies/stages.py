"""Stochastic facies models of the line as sections and figures, from the outcome that the project keeps."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data import Axis, Floats, Geometry, ProfileSet, Section
from ...data.display import OUTSIDE
from ...data.units import FACIES_CLASS, MILLISECOND, PROBABILITY
from ...errors import InputError, Unavailable
from ...graph.inputs import Inputs
from ...graph.long_runs import LongRun
from ...graph.stage import Layer, Publication, Stage
from ...notices import Topic
from ...project.project import Project
from ...reservoir.objects.line import Swath, zone_between
from ...reservoir.objects.search import Search
from ...reservoir.objects.simulation import Model
from ..profiles.stages import PP_PROFILES
from .saved import DAMAGED, SavedBodies
from .settings import BodySettings
from .simulation import BODY_SEISMIC, BODY_SOLUTION, is_current
from .zone import BODY_ZONE

__all__ = ["BODY_RUN", "FACIES_MODELS", "OUT_OF_DATE", "FaciesModels", "Search", "body_figures"]

OUT_OF_DATE = "The facies models are out of date: their inputs have changed. Press Run."
_NOT_RUN = (
    "Choose the zone and the bodies, then press Run under “Stochastic facies” in the Reservoir workspace."
)


@dataclass(frozen=True, eq=False)
class FaciesModels:
    """`realisations` and `swath` hold the first few; the rest is from them all.

    `by_layer` is (facies, layer): the proportions.
    In sections of facies 0 is outside the zone, and the names count from 1.
    """

    saved: SavedBodies
    search: Search | None
    follows_seismic: bool
    cell_thickness: float
    realisations: tuple[Section, ...]
    probabilities: tuple[Section, ...]
    most_frequent: Section
    by_layer: Floats
    swath: Swath
    current: bool = True

    @property
    def names(self) -> tuple[str, ...]:
        return self.saved.names

    @property
    def model(self) -> Model:
        return self.saved.models[self.saved.best]

    @property
    def achieved(self) -> Floats:
        """The proportion of each facies in the zone."""
        return self.by_layer.mean(axis=1)

    def marked(self, *sections: Section) -> tuple[Section, ...]:
        """Named as out of date, if they are."""
        return tuple(
            each if self.current else replace(each, name=f"{each.name} (out of date)") for each in sections
        )


def _unpacked(saved: SavedBodies, arrays: dict[str, Floats], geometry: Geometry) -> FaciesModels:
    if not np.array_equal(arrays["traces"], geometry.keys):
        raise Unavailable(f"The facies models are of another line. {_NOT_RUN}")
    (top, base), (start, step) = arrays["horizons"], arrays["sampling"].tolist()
    zone = zone_between(top, base, geometry, Axis(start, step, 1))
    shares, categories = arrays["counts"].astype(np.float32) / saved.count, (OUTSIDE, *saved.names)
    search = Search(saved.models, arrays["matches"], saved.best, saved.withheld, saved.commonest_match)
    return FaciesModels(
        saved,
        None if saved.unsearched else search,
        arrays["seismic"].size > 0,
        zone.grid.cell_thickness,
        tuple(
            zone.section(cells + 1, f"Realisation {number}", FACIES_CLASS, categories)
            for number, cells in enumerate(arrays["realisations"], 1)
        ),
        tuple(
            zone.section(share, name, PROBABILITY) for name, share in zip(saved.names, shares, strict=True)
        ),
        zone.section(shares.argmax(axis=0) + 1, "Most frequent facies", FACIES_CLASS, categories),
        shares.mean(axis=1, dtype=float),
        Swath(arrays["along"], arrays["across"], arrays["swath"], dict(saved.wells)),
    )


def _models(saved: SavedBodies, profiles: ProfileSet) -> FaciesModels:
    if not saved.packed:
        raise Unavailable(_NOT_RUN)
    try:
        return _unpacked(saved, saved.arrays(), profiles.geometry)
    except (KeyError, ValueError, IndexError):
        raise InputError(DAMAGED) from None


def body_figures(result: FaciesModels, model: Model) -> list[dict[str, Any]]:
    """A record for each facies of the model, in display units."""
    return [
        {
            "facies": result.names[each.facies],
            "proportion": each.proportion,
            "length_m": each.length,
            "width_m": each.width,
            "thickness_ms": each.thickness / MILLISECOND,
            "azimuth_deg": math.degrees(each.azimuth),
        }
        for each in model.bodies
    ]


def _publish(result: FaciesModels) -> Publication:
    figures: dict[str, Any] = {
        "codes": result.most_frequent.categories,
        "zone": result.saved.zone,
        "background": result.names[result.model.background],
        "follows_seismic": result.follows_seismic,
        "realisations": result.saved.count,
        "seed": result.saved.seed,
        "bodies": body_figures(result, result.model),
        "achieved_proportions": dict(zip(result.names, result.achieved, strict=True)),
        "search": result.saved.unsearched,
    }
    if search := result.search:
        figures["search"] = {
            "withheld_wells": search.withheld,
            "match": search.matches.mean(axis=1),
            "best_iteration": search.best,
            "commonest_facies_match": search.commonest_match,
            "start": body_figures(result, search.models[0]),
        }
    files = {"bodies_most_frequent": result.most_frequent}
    files |= {f"bodies_realisation_{number}": each for number, each in enumerate(result.realisations, 1)}
    for code, section in enumerate(result.probabilities, 1):
        name = re.sub("[^a-z0-9]+", "_", section.name.lower())[:40]
        files[f"bodies_probability_{code}_{name}".strip("_")] = section
    return Publication({"stochastic_facies": figures}, result.saved.warnings, files, topic=Topic.BODIES)


def _asked(project: Project) -> bool:
    return project.get(BodySettings).run or bool(project.get(SavedBodies).packed)


def _up_to_date(inputs: Inputs) -> bool:
    site, seismic = inputs.get(BODY_ZONE), inputs.get(BODY_SEISMIC)
    return is_current(site, seismic, inputs.settings(BodySettings), inputs.settings(SavedBodies))


def _run(inputs: Inputs) -> FaciesModels:
    if not inputs.read(_asked):
        raise Unavailable("Facies are simulated only where the survey file has a [stochastic_facies] table.")
    return _models(inputs.get(BODY_SOLUTION), inputs.get(PP_PROFILES))


_TITLE = "Reading the facies models"
_SAVED = Stage(
    "saved_facies_models",
    _TITLE,
    lambda inputs: _models(saved=inputs.settings(SavedBodies), profiles=inputs.get(PP_PROFILES)),
)
UP_TO_DATE = Stage("bodies_current", _TITLE, _up_to_date)
FACIES_MODELS = Stage(
    "facies_models",
    _TITLE,
    lambda inputs: replace(inputs.get(_SAVED), current=bool(inputs.maybe(UP_TO_DATE))),
)
"""What the project keeps. It never simulates."""
BODY_RUN = Stage("body_run", _TITLE, _run, _publish)
"""Simulates, unless what the project keeps is up to date."""

LONG_RUNS = (LongRun("The facies simulation", BODY_RUN, _asked, lambda _: {}, lambda models: models.saved),)
LAYERS = (
    Layer(
        "body_realisation",
        "Facies realisation",
        "Reservoir",
        FACIES_MODELS,
        lambda found: found.marked(*found.realisations),
    ),
    Layer(
        "body_probability",
        "Simulated probability",
        "Reservoir",
        FACIES_MODELS,
        lambda found: found.marked(*found.probabilities),
        first_shown=-1,
    ),
    Layer(
        "body_most_frequent",
        "Most frequent facies",
        "Reservoir",
        FACIES_MODELS,
        lambda found: found.marked(found.most_frequent),
    ),
)
