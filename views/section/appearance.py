"""How a section is coloured: colour map, gain and clip, remembered for each thing shown."""

from collections.abc import Hashable
from dataclasses import dataclass

from ...core.data import Section
from ..plotting.colours import category_table, colour_table, default_colour_map
from ..plotting.images import Colouring, colour_limits

CLIPS = (90.0, 95.0, 98.0, 99.0, 99.8, 100.0)


@dataclass
class Appearance:
    """`limits` are set by the first picture and then hold still, so that a slider's effect can be seen."""

    colour_map: str | None = None
    gain: float = 1.0
    clip: float = 99.0
    limits: tuple[float, float] | None = None

    def colouring(self, section: Section) -> Colouring:
        if section.categories:
            return Colouring(
                -0.5, len(section.categories) - 0.5, category_table(section.categories), smooth=False
            )
        self.limits = self.limits or section.quantity.limits
        if self.limits is None:
            self.limits = colour_limits(section.values, section.live, section.quantity.scale, self.clip)
        middle, reach = sum(self.limits) / 2, (self.limits[1] - self.limits[0]) / (2 * self.gain)
        table = colour_table(self.colour_map or default_colour_map(section.quantity.scale))
        return Colouring(middle - reach, middle + reach, table)

    def step_clip(self, steps: int) -> None:
        self.clip = CLIPS[min(max(CLIPS.index(self.clip) + steps, 0), len(CLIPS) - 1)]
        self.limits = None


class Appearances(dict[Hashable, Appearance]):
    def __missing__(self, key: Hashable) -> Appearance:
        return self.setdefault(key, Appearance())
