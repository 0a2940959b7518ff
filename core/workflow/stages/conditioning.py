"""What is done to the gathers before they are stacked."""

from dataclasses import dataclass

from ...data import SeismicLine
from ...errors import InputError
from ..graph import Stage
from ..project import Settings
from .sources import PP_SEISMIC, PS_SEISMIC


@dataclass(frozen=True)
class ConditioningSettings(Settings, key="conditioning"):
    demultiple: bool = False


def _condition(line: SeismicLine, settings: ConditioningSettings) -> SeismicLine:
    if settings.demultiple:
        raise InputError("this version cannot remove multiples; set demultiple = false")
    return line


PP_GATHERS = Stage("pp_gathers", "Conditioning PP gathers", _condition, (PP_SEISMIC, ConditioningSettings))
PS_GATHERS = Stage("ps_gathers", "Conditioning PS gathers", _condition, (PS_SEISMIC, ConditioningSettings))
