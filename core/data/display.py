"""How data are shown, alike in the window and in reports: colours and colour limits."""

import zlib
from collections.abc import Sequence

import numpy as np

from .arrays import Flags, Floats
from .horizon import Horizon
from .units import Scale

# Okabe and Ito's colours: distinct to colour-blind readers, and legible on both backgrounds.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = (
    "#1f7fc4",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#cc79a7",
    "#56b4e9",
    "#d4c200",
)
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW)
GREY = "#8a8f98"
DIVERGING_COLOURS = "#17307a #3f74c4 #a5c1e8 #f7f7f7 #f2b09c #d24f39 #7d0d10"
"""At even steps, with a neutral centre."""
OUTSIDE = "outside"
"""The category of samples beyond a facies model's zone."""
MODELLED = " (modelled)"
"""Follows the name of a facies that comes from a scenario."""

_BY_WORD = {
    "doubtful": "#c9ccd1",
    "gas": "#d7301f",
    "oil": "#1a9850",
    "brine": "#4a9fe0",
    "water": "#4a9fe0",
}
_BY_NAME = {
    OUTSIDE: "#ffffff",
    "shale": "#77705f",
    "silty shale": "#a3b18a",
    "sand": "#f2c230",
    "clean sand": "#f2c230",
    "silty sand 1": "#ef7b2a",
    "silty sand 2": "#cc79a7",
    "cemented sand": "#3f72c4",
    "sandstone": "#f2c230",
    "sandstone/shale": "#c98a2b",
    "limestone": "#5470c6",
    "chalk": "#8fd0e8",
    "dolomite": "#8e6bbf",
    "marl": "#3d8b6d",
    "anhydrite": "#e377c2",
}
_OTHERS = ("#8e6bbf", "#17a2a8", "#c98a2b", "#b5486f", "#6a9c3a", "#5470c6", "#a0522d", "#e377c2", "#3d8b6d")
_HORIZON_COLOURS = ("#22e044", "#ffe81a", "#1ae5d8", "#b5a000", "#c2ff8a", "#0e9c6b")
"""From yellow to turquoise, which red and blue seismic lacks. Polygons have pinks, violets and oranges."""
_SAMPLES_FOR_LIMITS = 40_000


def facies_colour(name: str) -> str:
    """The same name has the same colour in every panel; fluids get the industry's colours."""
    plain = name.removesuffix(MODELLED).strip().lower()
    by_word = next((colour for word, colour in _BY_WORD.items() if word in plain.split()), None)
    return by_word or _BY_NAME.get(plain) or _OTHERS[zlib.crc32(plain.encode()) % len(_OTHERS)]


def iteration_colour(number: int, count: int) -> str:
    """Blue for iteration 0, then from yellow to red."""
    if number == 0:
        return BLUE
    first, last = (np.array(list(bytes.fromhex(colour[1:]))) for colour in (YELLOW, "#c81e5a"))
    return "#" + bytes((first + (last - first) * (number - 1) // max(count - 2, 1)).tolist()).hex()


def horizon_colour(horizon: Horizon, horizons: Sequence[Horizon]) -> str:
    """Its own colour if it has one; a PP and a PS horizon of one name share theirs."""
    names = list(dict.fromkeys(each.name for each in horizons))
    return horizon.colour or _HORIZON_COLOURS[names.index(horizon.name) % len(_HORIZON_COLOURS)]


def colour_limits(
    values: Floats, live: Flags | None, scale: Scale, clip: float = 99.0
) -> tuple[float, float]:
    """Limits that hold `clip` percent of the live values; centred on zero for a diverging scale."""
    stride = max(values.size // _SAMPLES_FOR_LIMITS, 1) | 1
    sample = values.ravel()[::stride]
    sample = sample[np.isfinite(sample) if live is None else live.ravel()[::stride]]
    if not sample.size:
        return -1.0, 1.0
    if scale is Scale.DIVERGING:
        reach = float(np.percentile(np.abs(sample), clip)) or float(np.abs(sample).max()) or 1.0
        return -reach, reach
    low, high = (float(limit) for limit in np.percentile(sample, [50 - clip / 2, 50 + clip / 2]))
    return (low, high) if high > low else (low - 0.05 * (abs(low) or 1), low + 0.05 * (abs(low) or 1))
