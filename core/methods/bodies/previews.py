"""Whether the saved facies models are up to date, without waiting for the inversion."""

from ...graph.inputs import Inputs
from ...graph.stage import preview_of
from .saved import SavedBodies
from .settings import BodySettings
from .simulation import fingerprint
from .stages import UP_TO_DATE
from .zone import BODY_ZONE


@preview_of(UP_TO_DATE)
def _by_zone_and_settings(inputs: Inputs) -> bool:
    return inputs.settings(SavedBodies).inputs == fingerprint(
        inputs.get(BODY_ZONE), inputs.settings(BodySettings)
    )
