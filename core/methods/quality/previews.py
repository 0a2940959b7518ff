"""Blind tests invert the line once for each well, so they wait for the full result."""

from ...graph.inputs import Inputs
from ...graph.stage import preview_of
from ..ties.well_traces import WELL_TRACES
from .blind_wells import BLIND_WELLS, BlindWells


@preview_of(BLIND_WELLS)
def _no_checks_yet(inputs: Inputs) -> BlindWells | None:
    return BlindWells({}, {}) if len(inputs.get(WELL_TRACES)) > 1 else None
