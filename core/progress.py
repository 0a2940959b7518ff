"""Progress and cancellation for long work, and the threads that share it.

The monitor is held in a context variable, so that geophysics keeps plain signatures and runs unwatched
from a script.
"""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from typing import TypeVar

from .errors import Cancelled

T = TypeVar("T")


@dataclass(frozen=True)
class Monitor:
    """`report` gets the running step's title and its fraction done. Both may be called on any thread."""

    cancelled: Callable[[], bool] = lambda: False
    report: Callable[[str, float], None] = lambda title, fraction: None


_UNWATCHED = Monitor()
_monitor: ContextVar[Monitor] = ContextVar("monitor", default=_UNWATCHED)
_title: ContextVar[str] = ContextVar("title", default="")


@contextmanager
def monitored(monitor: Monitor) -> Iterator[None]:
    token = _monitor.set(monitor)
    try:
        yield
    finally:
        _monitor.reset(token)


@contextmanager
def step(title: str) -> Iterator[None]:
    """Name the work that the checkpoints inside report on."""
    token = _title.set(title)
    try:
        checkpoint(0.0)
        yield
    finally:
        _title.reset(token)


def checkpoint(fraction: float | None = None) -> None:
    """Report progress, and raise `Cancelled` if the result is no longer wanted."""
    monitor = _monitor.get()
    if monitor.cancelled():
        raise Cancelled
    if fraction is not None:
        monitor.report(_title.get(), fraction)


def thread_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_blocks(work: Callable[[slice], T], count: int, size: int = 64) -> list[T]:
    """Call `work` on consecutive blocks of `range(count)`, on all cores, with a checkpoint before each."""
    blocks = [slice(start, min(start + size, count)) for start in range(0, count, size)]

    def run(block: slice) -> T:
        checkpoint(block.start / count)
        return work(block)

    threads = min(thread_count(), len(blocks))
    if threads <= 1:
        return [run(block) for block in blocks]
    pool = ThreadPoolExecutor(threads, thread_name_prefix="raylith-block")
    try:
        futures = [pool.submit(copy_context().run, run, block) for block in blocks]
        return [future.result() for future in futures]
    finally:
        pool.shutdown(cancel_futures=True)
