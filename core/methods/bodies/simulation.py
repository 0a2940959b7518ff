"""The long run of the stochastic facies models: the search, then the realisations."""

import hashlib
from dataclasses import replace

import numpy as np

from ...data import Floats
from ...errors import Unavailable
from ...graph.inputs import Inputs
from ...graph.stage import Stage
from ...progress import step
from ...reservoir.objects.line import ASSUMED_SPACING, widen
from ...reservoir.objects.search import Search, anneal, withhold
from ...reservoir.objects.simulation import Model, frequencies, simulate
from ..lithology.facies import FACIES
from .saved import SavedBodies, pack
from .settings import BodySettings
from .zone import BODY_ZONE, BodyZone

_KEPT = 10
_FEW_WITHHELD = 5
_NOTABLE_MISS = 0.02
_NOTABLE_CHANGE = 1e-3


def _start(site: BodyZone, seismic: Floats | None, settings: BodySettings) -> Model:
    """Rarer facies come first, so that they keep their shapes."""
    if settings.background not in (None, *site.names):
        raise Unavailable(f"The wells have no “{settings.background}” to be the bodies' background.")
    in_wells = np.array([each.proportion for each in site.guesses])
    background = site.names.index(settings.background or site.commonest)
    shares = in_wells if seismic is None else seismic.mean(axis=(1, 2), dtype=float)
    style = {"shape": settings.shape, "spread": settings.spread, "azimuth_spread": settings.azimuth_spread}
    bodies = [
        settings.of(name).over(replace(guess, proportion=min(float(share), 1.0), **style))
        for name, guess, share in zip(site.names, site.guesses, shares, strict=True)
        if guess.facies != background
    ]
    if (total := sum(each.proportion for each in bodies)) > 1:
        raise Unavailable(f"The proportions of the bodies add up to {total:.0%}: lower them.")
    return Model(background, tuple(sorted(bodies, key=lambda each: each.proportion)))


def _search(site: BodyZone, start: Model, seismic: Floats | None, settings: BodySettings) -> Search | str:
    """Or why there is none."""
    try:
        wells, withheld = withhold(site.wells, settings.seed)
    except Unavailable as reason:
        return f"{reason} The realisations are from the given parameters."
    if not settings.iterations:
        return "The search has no iterations. The realisations are from the given parameters."
    with step("Searching for the bodies' sizes"):
        return anneal(site.zone.grid, start, wells, withheld, seismic, settings.iterations, settings.seed)


def _warnings(site: BodyZone, model: Model, achieved: Floats, search: Search | str) -> list[str]:
    warnings = [search] if isinstance(search, str) else []
    if isinstance(search, Search) and len(search.withheld) < _FEW_WITHHELD:
        warnings.append(
            f"The bodies' sizes are scored on only {', '.join(search.withheld)}, so the gain may be luck."
        )
    if not site.zone.mapped:
        warnings.append(
            f"The traces lack coordinates of their own: they are taken {ASSUMED_SPACING:g} m apart."
        )
    if site.left_out:
        warnings.append(
            f"Bodies ignore {', '.join(site.left_out)}: off the line, or with no facies in the zone."
        )
    for each in model.bodies:
        if abs(achieved[each.facies] - each.proportion) > _NOTABLE_MISS:
            warnings.append(
                f"Bodies of “{site.names[each.facies]}” fill {achieved[each.facies]:.0%} of the zone, not "
                f"{each.proportion:.0%}: the wells and the seismic do not allow that proportion at this size."
            )
    return warnings


def _seismic(inputs: Inputs) -> Floats | None:
    """The wells' proportions stand in outside the inversion's window, and for facies that no well has."""
    if not inputs.fields(BodySettings).follow_seismic or (facies := inputs.maybe(FACIES)) is None:
        return None
    site = inputs.get(BODY_ZONE)
    sections = dict(zip(facies.names, facies.prediction.probabilities, strict=True))
    if not sections.keys() >= set(site.names):
        return None
    others = sum(site.zone.cells_of(each, 0.0) for name, each in sections.items() if name not in site.names)
    return np.array(
        [
            site.zone.cells_of(sections[name], guess.proportion) + guess.proportion * others
            for name, guess in zip(site.names, site.guesses, strict=True)
        ],
        np.float32,
    )


def _summary(seismic: Floats | None) -> Floats:
    """Compared with a tolerance, since another machine rounds the inversion differently."""
    return np.empty(0) if seismic is None else np.hstack([seismic.mean(axis=1), seismic.mean(axis=2)])


def fingerprint(site: BodyZone, settings: BodySettings) -> str:
    grid = site.zone.grid
    digest = hashlib.sha256(repr((replace(settings, run=False), site.names, grid.layers)).encode())
    digest.update(np.round([grid.x, grid.y, grid.top, grid.base], 6).astype("<f8").tobytes())
    digest.update(grid.known(site.wells).tobytes())
    return digest.hexdigest()


def is_current(site: BodyZone, seismic: Floats | None, settings: BodySettings, saved: SavedBodies) -> bool:
    if saved.inputs != fingerprint(site, settings):
        return False
    before, now = saved.arrays().get("seismic", np.empty(0)), _summary(seismic)
    return before.shape == now.shape and np.allclose(before, now, rtol=0, atol=_NOTABLE_CHANGE)


def _solve(inputs: Inputs) -> SavedBodies:
    site, seismic = inputs.get(BODY_ZONE), inputs.get(BODY_SEISMIC)
    settings, saved = inputs.settings(BodySettings), inputs.settings(SavedBodies)
    if is_current(site, seismic, settings, saved):
        return saved
    zone, start = site.zone, _start(site, seismic, settings)
    search = _search(site, start, seismic, settings)
    model = start if isinstance(search, str) else search.model
    with step("Placing bodies"):
        made = simulate(zone.grid, model, site.wells, seismic, settings.realisations, settings.seed)
        swath = widen(zone, model, site.wells, made[:_KEPT], settings.seed)
    shares = frequencies(made, len(site.names))
    warnings = _warnings(site, model, shares.mean(axis=(1, 2), dtype=float), search)
    if unknown := [f"“{each.name}”" for each in settings.bodies if each.name not in site.names]:
        warnings.append(f"No well has {', '.join(unknown)}, so those bodies are left out.")
    if settings.follow_seismic and seismic is None:
        warnings.append("The seismic gives no facies probabilities, so the bodies follow only the wells.")
    if seismic is not None and isinstance(search, Search):
        warnings.append("Small bodies trace the seismic best, so the sizes found may be too small.")
    horizons = np.full((2, len(zone.geometry)), np.nan)
    horizons[:, zone.positions] = zone.grid.top, zone.grid.base
    packed = pack(
        traces=zone.geometry.keys,
        horizons=horizons,
        sampling=np.array([zone.axis.start, zone.axis.step]),
        seismic=_summary(seismic),
        matches=np.empty(0) if isinstance(search, str) else search.matches,
        realisations=np.array([each.cells for each in made[:_KEPT]]),
        counts=np.rint(shares * len(made)).astype(np.uint16),
        along=swath.along,
        across=swath.across,
        swath=swath.cells,
    )
    wells = tuple(swath.wells.items())
    saved = SavedBodies(
        fingerprint(site, settings), site.names, site.description, wells, settings.seed, len(made)
    )
    saved = replace(saved, models=(start,), warnings=tuple(warnings), packed=packed)
    if isinstance(search, str):
        return replace(saved, unsearched=search)
    return replace(
        saved,
        models=search.models,
        best=search.best,
        withheld=search.withheld,
        commonest_match=search.commonest_match,
    )


BODY_SEISMIC = Stage("body_seismic", "Reading facies probabilities", _seismic)
BODY_SOLUTION = Stage("body_solution", "Simulating facies", _solve)
