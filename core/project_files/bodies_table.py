"""The survey file's [stochastic_facies] table."""

from functools import partial

from ..io.toml_entries import Entries, Keys
from ..methods.bodies.settings import BodySettings, FaciesBodies
from ..project.project import Project
from ..reservoir.objects.bodies import Shape

_OF_THE_ZONE: Keys = {
    **{key: (key, Entries.text) for key in ("top", "base", "background")},
    **{key: (key, Entries.integer) for key in ("iterations", "realisations", "seed")},
    "top_shift_ms": ("top_shift", Entries.milliseconds),
    "base_shift_ms": ("base_shift", Entries.milliseconds),
    "cells_per_sample": ("subdivisions", Entries.integer),
    "shape": ("shape", partial(Entries.member, kind=Shape)),
    "spread_percent": ("spread", Entries.percent),
    "azimuth_spread_deg": ("azimuth_spread", Entries.degrees),
    "follow_seismic": ("follow_seismic", Entries.flag),
}
_OF_A_FACIES: Keys = {
    "proportion_percent": ("proportion", Entries.percent),
    "length_m": ("length", Entries.number),
    "width_m": ("width", Entries.number),
    "thickness_ms": ("thickness", Entries.milliseconds),
    "azimuth_deg": ("azimuth", Entries.degrees),
}


def with_bodies(project: Project, top: Entries) -> Project:
    """The table, even if empty, makes the simulation part of a run."""
    if "stochastic_facies" not in top.values:
        return project
    entries = top.table("stochastic_facies")
    entries.allow((*_OF_THE_ZONE, "bodies"))
    settings, seen = entries.filled(BodySettings(run=True), _OF_THE_ZONE), set()
    for table in entries.tables("bodies"):
        table.allow(("facies", *_OF_A_FACIES))
        name = table.require("facies", table.text("facies"))
        if name in seen:
            raise table.error("facies", f"the facies {name!r} is listed twice")
        seen.add(name)
        settings = settings.with_bodies(table.filled(FaciesBodies(name), _OF_A_FACIES))
    return project.with_settings(settings)
