"""Where the positions of a line lie."""

from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class Geometry:
    """One entry a position (a CDP), in order along the line.

    `numbers` are the labels that the user knows; code addresses positions by index. `x` and `y` are
    metres, NaN where unknown. `headers` is (position, 240) bytes, a big-endian SEG-Y trace header each,
    so that exports keep the input's position words.
    """

    numbers: Integers
    x: Floats
    y: Floats
    inlines: Integers | None = None
    crosslines: Integers | None = None
    headers: Integers | None = None
    label: str = "CDP"

    @classmethod
    def regular(cls, count: int, first: int = 1, spacing: float = 25.0) -> "Geometry":
        return cls(first + np.arange(count), spacing * np.arange(count), np.zeros(count))

    def __len__(self) -> int:
        return len(self.numbers)

    def index_of(self, number: int) -> int | None:
        found = np.flatnonzero(self.numbers == number)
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
        return Geometry(self.numbers[positions], x, y, inlines, crosslines, headers, self.label)
