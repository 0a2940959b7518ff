"""Where the horizons and the seismic disagree."""

from dataclasses import dataclass, replace

import numpy as np

from ...background.agreement import Agreement
from ...data import Geometry, Horizon
from ...graph.stage import Publication
from ...notices import Topic
from ...signals.runs import flagged_runs

_MOST_NAMED = 3


@dataclass(frozen=True, eq=False)
class HorizonCheck:
    """One `Agreement` for each PP horizon of the line."""

    agreements: tuple[Agreement, ...]
    line: Geometry

    def stretches(self, agreement: Agreement) -> list[list[int]]:
        """The first and last trace number of each flagged stretch."""
        edges = flagged_runs(agreement.flagged)
        return self.line.numbers[edges - [0, 1]].tolist()

    def without_flagged(self, horizon: Horizon) -> Horizon:
        found = next((each for each in self.agreements if each.horizon.name == horizon.name), None)
        if found is None or horizon.domain is not found.horizon.domain or not found.flagged.any():
            return horizon
        return replace(horizon, times=np.where(found.flagged, np.nan, horizon.times))


def publish_check(check: HorizonCheck) -> Publication:
    figures, warnings = {}, []
    for each in check.agreements:
        horizon, stretches = each.horizon, check.stretches(each)
        figures[horizon.name] = {"pp": {"in_background": horizon.guides, "off_the_seismic": stretches}}
        if stretches and horizon.guides:
            named = ", ".join(f"{first}–{last}" for first, last in stretches[:_MOST_NAMED])
            more = " and elsewhere" if len(stretches) > _MOST_NAMED else ""
            warnings.append(
                f"Horizon {horizon.name} leaves its reflection at {check.line.label} {named}{more}. The "
                "background follows the seismic there. Erase those picks, or pick the fault that they cross."
            )
    return Publication({"horizons": figures}, tuple(warnings), topic=Topic.HORIZONS)
