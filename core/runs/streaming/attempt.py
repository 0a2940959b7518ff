"""One attempt at a run: the blocks that are left, their progress, and the time that they will take."""

import io
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...data import Floats
from ...progress import checkpoint
from .journal import Journal
from .workers import Workers

Item = TypeVar("Item")
T = TypeVar("T")

_MINUTE, _HOUR = 60, 3600


def spoken(seconds: float) -> str:
    if seconds < 1.5 * _MINUTE:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / _MINUTE:.0f} min" if seconds < 1.5 * _HOUR else f"{seconds / _HOUR:.1f} h"


@dataclass(frozen=True, eq=False)
class Attempt:
    """`tell` gets a line of progress for each block."""

    workers: Workers
    journal: Journal
    tell: Callable[[str], None]

    def map(
        self,
        title: str,
        work: Callable[[Item], T],
        item_of: Callable[[int], Item],
        count: int,
        done: set[int],
    ) -> Generator[tuple[int, T]]:
        """The results of those of `count` blocks that are not `done`, each with its number."""
        left, began = [number for number in range(count) if number not in done], time.monotonic()
        self._announce(
            f"{title}: {'resuming with ' * bool(done)}{len(done)} of {count} blocks", len(done) / count
        )
        with closing(self.workers.map(work, ((number, item_of(number)) for number in left))) as results:
            for finished, result in enumerate(results, 1):
                yield result
                rest = len(left) - finished
                ending = f", about {spoken((time.monotonic() - began) * rest / finished)} left" * bool(rest)
                self._announce(f"{title}: {count - rest} of {count} blocks{ending}", 1 - rest / count)

    def arrays(
        self, job: str, title: str, work: Callable[[Item], Sequence[Floats]], items: Sequence[Item]
    ) -> list[Sequence[Floats]]:
        """For work whose results are small enough to be kept in the journal."""
        found: dict[int, Sequence[Floats]] = {
            number: list(np.load(io.BytesIO(content)).values()) for number, content in self.journal.done(job)
        }
        with closing(self.map(title, work, items.__getitem__, len(items), set(found))) as results:
            for number, arrays in results:
                np.savez(content := io.BytesIO(), *arrays)
                self.journal.note(job, number, content.getvalue())
                self.journal.commit()
                found[number] = arrays
        return [found[number] for number in range(len(items))]

    def _announce(self, text: str, fraction: float) -> None:
        self.tell(text)
        checkpoint(fraction, text)
