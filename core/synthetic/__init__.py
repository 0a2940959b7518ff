"""Synthetic lines with a known answer, for the demo, tests and benchmarks."""

from .flaws import Flaws
from .line import SyntheticLine, Truth, generate
from .recipe import Recipe
from .rocks import FACIES
from .volume import SyntheticVolume, generate_volume

__all__ = [
    "FACIES",
    "Flaws",
    "Recipe",
    "SyntheticLine",
    "SyntheticVolume",
    "Truth",
    "generate",
    "generate_volume",
]
