"""Synthetic lines with a known answer, for the demo, tests and benchmarks."""

from .line import SyntheticLine, Truth, generate
from .recipe import Recipe
from .rocks import FACIES

__all__ = ["FACIES", "Recipe", "SyntheticLine", "Truth", "generate"]
