"""x"""

from typing import Any

from ...graph.stage import Choose, Stage
from .settings import ElasticSettings, Method


def by_method(joint: Stage[Any], two_step: Stage[Any]) -> Choose:
    return Choose(
        lambda request: joint if request.project.get(ElasticSettings).method is Method.JOINT else two_step,
        (joint, two_step),
    )
