"""Colour maps, and the colours of facies."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg

from ...core.data import Integers, Scale
from ...core.data.display import DIVERGING_COLOURS
from ...core.data.display import facies_colour as facies_colour

COLOUR_MAPS = {
    "Viridis": "viridis",
    "Rainbow (even)": "CET-R2",
    "Spectrum": "turbo",
    "Green–yellow–red–violet": "#0a7d28 #5fd13a #fdf63c #ff9a1f #e8211d #35dfe8 #1f49d8 #b02fd6",
    "Yellow–red–grey–blue": "#fff23d #f7941d #c8281e #bdbdbd #2f55c4 #23a6e0 #9ff3f5",
    "Magma": "magma",
    "Blue–white–red": DIVERGING_COLOURS,
    "Red–white–black": "#c4161c #ffffff #000000",
    "Grey": "CET-L1",
}
"""Each is the name of one of pyqtgraph's maps, or colours at even steps."""

_POLYGONS = ("#ff2fb3", "#9b6bff", "#ff7a1a", "#ffa8d8", "#8a12b0")
BRUSH_COLOUR = "#ffb000"


def default_colour_map(scale: Scale) -> str:
    return "Blue–white–red" if scale is Scale.DIVERGING else "Viridis"


def polygon_colour(index: int) -> str:
    """Of a crossplot's polygon, and of its samples wherever they light up."""
    return _POLYGONS[index % len(_POLYGONS)]


def colour_rows(colours: Sequence[Any]) -> Integers:
    return np.array([pg.mkColor(colour).getRgb() for colour in colours], np.uint8)


@cache
def colour_table(name: str, reverse: bool = False) -> Integers:
    """256 RGBA rows. Row 0 is transparent, for masked samples."""
    stops = COLOUR_MAPS[name].split()
    colour_map = pg.ColorMap(None, stops) if len(stops) > 1 else pg.colormap.get(stops[0])
    assert colour_map is not None
    rows = np.asarray(colour_map.getLookupTable(nPts=255, alpha=True))[:: -1 if reverse else 1]
    return np.vstack([np.zeros((1, 4)), rows]).astype(np.uint8)


def category_table(names: tuple[str, ...]) -> Integers:
    """Like `colour_table`, with the rows shared equally among the categories."""
    colours = colour_rows([facies_colour(name) for name in names])
    rows = colours[np.arange(255) * len(names) // 255]
    return np.vstack([np.zeros((1, 4)), rows]).astype(np.uint8)
