"""Where the positions of a line lie."""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Geometry:
    """One entry a position (a CDP), in order along the line.

    `numbers` are the labels that the user knows; code addresses positions by index. `x` and `y` are
    metres, NaN where unknown. `headers` is (position, 240) bytes, a big-endian SEG-Y trace header each,
    so that exports keep the input's position words. `in_volume` marks a line of a 3D survey. `feet` says that
    the survey's own coordinates are in feet, as its exports then are.
    """

    numbers: Integers
    x: Floats
    y: Floats
    inlines: Integers | None = None
    crosslines: Integers | None = None
    headers: Integers | None = None
    label: str = "CDP"
    in_volume: bool = False
    feet: bool = False

    @staticmethod
    def bin_keys(inlines: Integers, crosslines: Integers) -> Integers:
        """A million times the inline, plus the crossline. Projects save these."""
        return inlines.astype(np.int64) * 10**6 + crosslines

    @property
    def keys(self) -> Integers:
        """What tells a position from those of all lines: its number, or in 3D its inline and crossline."""
        if not self.in_volume or self.inlines is None or self.crosslines is None:
            return self.numbers
        return self.bin_keys(self.inlines, self.crosslines)

    @classmethod
    def regular(cls, count: int, first: int = 1, spacing: float = 25.0) -> "Geometry":
        return cls(first + np.arange(count), spacing * np.arange(count), np.zeros(count))

    def __len__(self) -> int:
        return len(self.numbers)

    def index_of(self, number: int) -> int | None:
        found = np.flatnonzero(self.numbers == number)
        return int(found[0]) if found.size else None

    def index_of_key(self, key: int) -> int | None:
        found = np.flatnonzero(self.keys == key)
        return int(found[0]) if found.size else None

    def indices_of(self, part: "Geometry") -> Integers:
        """Where the positions of a part of this line lie on it."""
        if len(part) == len(self):
            return np.arange(len(self))
        order = np.argsort(self.numbers, kind="stable")
        return order[np.searchsorted(self.numbers, part.numbers, sorter=order)]

    def take(self, positions: Integers | slice) -> "Geometry":
        inlines, crosslines, headers = (
            None if words is None else words[positions]
            for words in (self.inlines, self.crosslines, self.headers)
        )
        x, y = self.x[positions], self.y[positions]
        return Geometry(
            self.numbers[positions], x, y, inlines, crosslines, headers, self.label, self.in_volume, self.feet
        )
