"""Text files as columns of cells, before any meaning is given to them."""

from .grid import Grid
from .reader import read_grid

__all__ = ["Grid", "read_grid"]
