"""The survey file's [target] table."""

from ..io.toml_entries import Entries, Keys
from ..methods.target.settings import PaySettings, TargetSettings
from ..project.project import Project

_OF_THE_TARGET: Keys = {
    **{key: (key, Entries.text) for key in ("horizon", "base_horizon", "well")},
    **{key: (key, Entries.integer) for key in ("layers", "iterations")},
    "top_offset_ms": ("top_offset", Entries.milliseconds),
    "base_offset_ms": ("base_offset", Entries.milliseconds),
    "damping": ("damping", Entries.number),
    "thickness_spread_percent": ("thickness_spread", Entries.percent),
    "strip_overburden": ("strip", Entries.flag),
    "qp": ("p_quality", Entries.number),
    "qs": ("s_quality", Entries.number),
    "stop_db": ("residual_decibels", Entries.number),
}
_OF_THE_PAY: Keys = {
    "gas_cutoff": ("least_gas_fraction", Entries.number),
    "calibrate": ("calibrate", Entries.flag),
    "well_pay_m": ("well_pay", Entries.number),
}


def with_target(project: Project, top: Entries) -> Project:
    """The table, even if empty, makes the inversion part of a run."""
    if "target" not in top.values:
        return project
    entries = top.table("target")
    entries.allow((*_OF_THE_TARGET, *_OF_THE_PAY))
    project = project.with_settings(entries.filled(TargetSettings(run=True), _OF_THE_TARGET))
    return project.with_settings(entries.filled(PaySettings(), _OF_THE_PAY))
