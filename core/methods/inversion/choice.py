"""Which of the two methods makes the results."""

from ...graph.inputs import Inputs
from ...inversion.result import Method
from .settings import ElasticSettings


def is_two_step(inputs: Inputs) -> bool:
    return inputs.fields(ElasticSettings).method is Method.TWO_STEP
