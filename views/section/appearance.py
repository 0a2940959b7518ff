"""How a section is coloured. A colour map belongs to a quantity, and limits to one section of one survey."""

import zlib
from collections.abc import Hashable
from dataclasses import dataclass

from ...controllers.preferences import preferences
from ...core.data import Floats, Quantity, Section
from ..plotting.colours import COLOUR_MAPS, category_table, colour_table, default_colour_map
from ..plotting.images import Colouring, colour_limits
from ..plotting.units import on_screen

CLIPS = (90.0, 95.0, 98.0, 99.0, 99.8, 100.0)
_REVERSED = " reversed"
_KEPT_IN_VIEW = 94.0
"""The percentage of the values that automatic limits widen to hold. More would move them with every drag."""
_NARROWEST = 1e-5
"""Of the limits' size. Single precision cannot colour a narrower range."""


def _key(group: str, subject: object) -> str:
    return f"{group}/{zlib.crc32(ascii(subject).encode()):x}"


def colour_map_of(quantity: Quantity) -> tuple[str, bool]:
    """Its name, and whether it is reversed."""
    stored = str(preferences().value(_key("colour maps", quantity.name), ""))
    name = stored.removesuffix(_REVERSED)
    return name if name in COLOUR_MAPS else default_colour_map(quantity.scale), stored.endswith(_REVERSED)


def choose_colour_map(quantity: Quantity, name: str, reverse: bool) -> None:
    preferences().setValue(_key("colour maps", quantity.name), name + _REVERSED * reverse)


def are_limits(low: float, high: float) -> bool:
    return abs(low) + abs(high) < 1e30 and high - low > max(_NARROWEST * abs(high), 1e-30)


@dataclass
class Appearance:
    """`limits` are set by the first picture and then hold still, so that a slider's effect can be seen.

    Until the interpreter sets them, they widen for as long as the values would leave them. With a `subject`,
    those that were typed or dragged are kept from one start to the next.
    """

    clip: float = 99.0
    limits: tuple[float, float] | None = None
    subject: Hashable = None
    _first: tuple[float, float] | None = None

    def colouring(self, section: Section, whole: bool = True) -> Colouring:
        """A section that is not `whole` is a part of the line, and no guide to the limits."""
        if section.categories:
            return Colouring(
                -0.5, len(section.categories) - 0.5, category_table(section.categories), smooth=False
            )
        quantity = section.quantity
        self.limits = self.limits or self._kept() or quantity.limits
        if self.limits is None and not section.values.any():
            unit = on_screen(quantity).display_unit
            return Colouring(-unit, unit, colour_table(*colour_map_of(quantity)))
        if self.limits is None:
            self.limits = self._first = colour_limits(section.values, section.live, quantity.scale, self.clip)
        elif self._first is not None and whole:
            low, high = colour_limits(section.values, section.live, quantity.scale, _KEPT_IN_VIEW)
            self.limits = min(low, self._first[0]), max(high, self._first[1])
        return Colouring(*self.limits, colour_table(*colour_map_of(quantity)))

    def keep(self, low: float, high: float) -> None:
        if are_limits(low, high):
            self.limits, self._first = (low, high), None
            preferences().setValue(_key("limits", self.subject), f"{low} {high}")

    def reset(self) -> None:
        self.limits = self._first = None
        preferences().remove(_key("limits", self.subject))

    def fit(self, values: Floats, quantity: Quantity) -> None:
        if values.size:
            self.reset()
            self.limits = colour_limits(values, None, quantity.scale, self.clip)

    def amplify(self, gain: float) -> None:
        if self.limits is not None:
            middle, reach = sum(self.limits) / 2, (self.limits[1] - self.limits[0]) / (2 * gain)
            if are_limits(middle - reach, middle + reach):
                self.limits, self._first = (middle - reach, middle + reach), None

    def step_clip(self, steps: int) -> None:
        self.clip = CLIPS[min(max(CLIPS.index(self.clip) + steps, 0), len(CLIPS) - 1)]

    def _kept(self) -> tuple[float, float] | None:
        try:
            low, high = map(float, str(preferences().value(_key("limits", self.subject))).split())
        except ValueError:
            return None
        return (low, high) if are_limits(low, high) else None


class Appearances(dict[Hashable, Appearance]):
    def __missing__(self, key: Hashable) -> Appearance:
        return self.setdefault(key, Appearance(subject=key))
