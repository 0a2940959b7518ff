"""Progress and cancellation for long work, and the threads that share it.

The monitor is held in a context variable, so that geophysics keeps plain signatures and runs unwatched
from a script.
"""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from .errors import Cancelled

T = TypeVar("T")
_Spreader = Callable[[Callable[[slice], Any], list[slice]], list[Any]]
"""Takes the work and its blocks, and gives their results in order."""


@dataclass(frozen=True)
class Monitor:
    """`report` gets the running step's title and its fraction done. Both may be called on any thread."""

    cancelled: Callable[[], bool] = lambda: False
    report: Callable[[str, float], None] = lambda title, fraction: None


_UNWATCHED = Monitor()
_monitor: ContextVar[Monitor] = ContextVar("monitor", default=_UNWATCHED)
_title: ContextVar[str] = ContextVar("title", default="")
_spreader: ContextVar[_Spreader | None] = ContextVar("spreader", default=None)


@contextmanager
def monitored(monitor: Monitor) -> Iterator[None]:
    token = _monitor.set(monitor)
    try:
        yield
    finally:
        _monitor.reset(token)


def unreported() -> AbstractContextManager[None]:
    """For a part of some larger work: it can be cancelled, and its own progress is not shown."""
    return monitored(replace(_monitor.get(), report=_UNWATCHED.report))


@contextmanager
def spread_by(spreader: _Spreader | None) -> Iterator[None]:
    """Have `map_blocks` hand its work to `spreader`, or with None to this machine's cores."""
    token = _spreader.set(spreader)
    try:
        yield
    finally:
        _spreader.reset(token)


@contextmanager
def step(title: str) -> Iterator[None]:
    """Name the work that the checkpoints inside report on."""
    token = _title.set(title)
    try:
        checkpoint(0.0)
        yield
    finally:
        _title.reset(token)


def checkpoint(fraction: float | None = None, title: str = "") -> None:
    """Report progress, and raise `Cancelled` if the result is no longer wanted.

    `title` is shown in place of the step's.
    """
    monitor = _monitor.get()
    if monitor.cancelled():
        raise Cancelled
    if fraction is not None:
        monitor.report(title or _title.get(), fraction)


def in_turn(work: Callable[[slice], T], blocks: list[slice]) -> list[T]:
    """The spreader of a process that has one core to itself."""
    return [(checkpoint(), work(block))[1] for block in blocks]


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_blocks(work: Callable[[slice], T], count: int, size: int = 64) -> list[T]:
    """Call `work` on consecutive blocks of `range(count)`, on all cores, with a checkpoint before each."""
    blocks = [slice(start, min(start + size, count)) for start in range(0, count, size)]
    if spreader := _spreader.get():
        return spreader(work, blocks)

    def run(block: slice) -> T:
        checkpoint(block.start / count)
        return work(block)

    threads = min(core_count(), len(blocks))
    if threads <= 1:
        return [run(block) for block in blocks]
    pool = ThreadPoolExecutor(threads, thread_name_prefix="raylith-block")
    try:
        # A list of futures here would tie an error to its own traceback, and so keep the blocks' arrays
        # until the cycle collector next looks.
        contexts = [copy_context() for _ in blocks]
        return list(pool.map(lambda context, block: context.run(run, block), contexts, blocks))
    finally:
        pool.shutdown(cancel_futures=True)
