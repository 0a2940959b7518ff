"""Colour maps, and the colours of facies."""

import zlib
from functools import cache

import numpy as np
import pyqtgraph as pg

from ...core.data import Integers, Scale

COLOUR_MAPS = {
    "Viridis": "viridis",
    "Rainbow (even)": "CET-R2",
    "Magma": "magma",
    "Blue–white–red": "CET-D1A",
    "Grey": "CET-L1",
}
_BY_WORD = {
    "doubtful": "#c9ccd1",
    "gas": "#d7301f",
    "oil": "#1a9850",
    "brine": "#4a9fe0",
    "water": "#4a9fe0",
}
_BY_NAME = {
    "shale": "#77705f",
    "silty shale": "#a3b18a",
    "sand": "#f2c230",
    "clean sand": "#f2c230",
    "silty sand 1": "#ef7b2a",
    "silty sand 2": "#cc79a7",
    "cemented sand": "#3f72c4",
}
_OTHERS = ("#8e6bbf", "#17a2a8", "#c98a2b", "#b5486f", "#6a9c3a", "#5470c6", "#a0522d", "#e377c2", "#3d8b6d")


def default_colour_map(scale: Scale) -> str:
    return "Blue–white–red" if scale is Scale.DIVERGING else "Viridis"


def facies_colour(name: str) -> str:
    """The same name has the same colour in every panel; fluids get the industry's colours."""
    plain = name.strip().lower()
    by_word = next((colour for word, colour in _BY_WORD.items() if word in plain.split()), None)
    return by_word or _BY_NAME.get(plain) or _OTHERS[zlib.crc32(plain.encode()) % len(_OTHERS)]


@cache
def colour_table(name: str) -> Integers:
    """256 RGBA rows. Row 0 is transparent, for masked samples."""
    colour_map = pg.colormap.get(COLOUR_MAPS[name])
    assert colour_map is not None
    rows = np.asarray(colour_map.getLookupTable(nPts=255, alpha=True))
    return np.vstack([np.zeros((1, 4)), rows]).astype(np.uint8)


def category_table(names: tuple[str, ...]) -> Integers:
    """Like `colour_table`, with the rows shared equally among the categories."""
    colours = np.array([pg.mkColor(facies_colour(name)).getRgb() for name in names])
    rows = colours[np.arange(255) * len(names) // 255]
    return np.vstack([np.zeros((1, 4)), rows]).astype(np.uint8)
