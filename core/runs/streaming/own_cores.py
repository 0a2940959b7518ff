"""A survey's blocks on all cores of this machine, without Dask.

Much of a block is Python, which threads would take in turns. So other processes help this one.
"""

import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar

from ...progress import Monitor, checkpoint, core_count, in_turn, monitored, spread_by
from .workers import ThisProcess, main_script_hidden

Item = TypeVar("Item")
T = TypeVar("T")

_ALONE = 1.5
"""Seconds for which this process works alone: about what another takes to start."""
_MEMORY_EACH, _ASSUMED_MEMORY = 2**31, 2**33
"""Bytes of the machine's memory for each process, which uses up to half of that."""
_MOST_HELPERS = 60
"""Windows can wait on no more."""
_POLL = 0.05

_helper: dict[str, Any] = {}


def _helper_count() -> int:
    try:
        memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        memory = _ASSUMED_MEMORY
    return min(min(core_count(), memory // _MEMORY_EACH) - 1, _MOST_HELPERS)


def _start_helping(packed: Path, stopped: Any) -> None:
    """Ctrl-C reaches every process, and is for the run to answer. No helper outlives a run that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    threading.Thread(target=lambda: (parent and parent.join(), os._exit(1)), daemon=True).start()
    _helper.update(work=pickle.loads(packed.read_bytes()), monitor=Monitor(stopped.is_set))


def _help(item: Any) -> Any:
    with monitored(_helper["monitor"]), spread_by(in_turn):
        return _helper["work"](item)


@contextmanager
def _helpers(work: Callable[[Item], T], count: int) -> Iterator[ProcessPoolExecutor]:
    context = multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory(prefix="raylith-helpers-", ignore_cleanup_errors=True) as folder:
        # In a file, since this process would have to wait while each helper read it from a pipe.
        (packed := Path(folder) / "work").write_bytes(pickle.dumps(work))
        stopped = context.Event()
        pool = ProcessPoolExecutor(count, context, _start_helping, (packed, stopped))
        try:
            yield pool
        finally:
            stopped.set()
            pool.shutdown(cancel_futures=True)


class OwnCores(ThisProcess):
    """Where helpers cannot start, or one dies, this process does their blocks."""

    def map(self, work: Callable[[Item], T], items: Iterable[tuple[int, Item]]) -> Generator[tuple[int, T]]:
        waiting, began, count = iter(items), time.monotonic(), _helper_count()
        for item in waiting:
            if count > 0 and time.monotonic() - began > _ALONE:
                waiting = chain([item], waiting)
                break
            yield from super().map(work, [item])
        else:
            return
        with ExitStack() as stack:
            try:
                pool = stack.enter_context(_helpers(work, count))
            except (OSError, NotImplementedError):
                yield from super().map(work, waiting)
            else:
                yield from self._shared(work, waiting, pool, count)

    def _shared(
        self,
        work: Callable[[Item], T],
        items: Iterator[tuple[int, Item]],
        pool: ProcessPoolExecutor,
        count: int,
    ) -> Generator[tuple[int, T]]:
        """Each helper has a block in hand and one waiting. While that is so, this process takes the next."""
        handed: dict[Future[T], tuple[int, Item]] = {}

        def finished() -> Generator[tuple[int, T]]:
            for future in [each for each in handed if each.done()]:
                number, item = handed.pop(future)
                if isinstance(future.exception(), BrokenProcessPool):
                    yield from ThisProcess().map(work, [(number, item)])
                else:
                    yield number, future.result()

        for number, item in items:
            yield from finished()
            if len(handed) < 2 * count:
                with suppress(BrokenProcessPool, OSError), main_script_hidden():
                    handed[pool.submit(_help, item)] = number, item
                    continue
            with spread_by(in_turn):
                (result,) = ThisProcess().map(work, [(number, item)])
            yield result
        while handed:
            checkpoint()
            wait(handed, _POLL, "FIRST_COMPLETED")
            yield from finished()
