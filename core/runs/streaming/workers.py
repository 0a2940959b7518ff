"""Who does a run's blocks: this process, or a Dask cluster."""

import importlib.util
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any, Protocol, TypeVar

from ...errors import InputError
from ...graph.cache import Cache
from ...progress import checkpoint, unreported

Item = TypeVar("Item")
T = TypeVar("T")

_MOST_WORKERS = 1024
_WORKER_CACHE = 128 * 2**20


class Workers(Protocol):
    def map(self, work: Callable[[Item], T], items: Iterable[tuple[int, Item]]) -> Generator[tuple[int, T]]:
        """The numbered items' results, in any order. Only a few items and results exist at a time."""
        ...


@dataclass(frozen=True)
class Cluster:
    """A number of `workers` to start on this machine, or the address of a running Dask `scheduler`."""

    workers: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if (self.workers is None) == (self.scheduler is None):
            raise InputError("give either a number of workers or a scheduler's address")
        if self.workers is not None and not 1 <= self.workers <= _MOST_WORKERS:
            raise InputError(f"the number of workers must be 1 to {_MOST_WORKERS}, not {self.workers}")
        if self.scheduler is not None and not self.scheduler.strip():
            raise InputError("the scheduler's address is empty; it reads tcp://HOST:PORT")
        if reason := why_no_cluster():
            raise InputError(reason)


def why_no_cluster() -> str:
    """Empty if Dask is installed."""
    if importlib.util.find_spec("distributed"):
        return ""
    return 'Workers and schedulers need Dask, which is not installed: pip install "raylith[cluster]"'


class ThisProcess:
    def map(self, work: Callable[[Item], T], items: Iterable[tuple[int, Item]]) -> Generator[tuple[int, T]]:
        for number, item in items:
            with unreported():
                checkpoint()
                result = work(item)
            yield number, result


def workers_of(cluster: Cluster | None, local: Workers) -> AbstractContextManager[Workers]:
    if cluster is None:
        return nullcontext(local)
    from .dask_workers import dask_workers

    return dask_workers(cluster)


@contextmanager
def main_script_hidden() -> Iterator[None]:
    """A new process first runs its parent's script, which without a `__main__` guard would start more.

    Workers need nothing of that script, so meanwhile `__main__` does not say which file it is.
    """
    main = sys.modules["__main__"]

    class Nameless(ModuleType):
        def __getattr__(self, name: str) -> Any:
            if name == "__file__":
                raise AttributeError(name)
            return getattr(main, name)

    sys.modules["__main__"] = Nameless("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


@cache
def worker_cache() -> Cache:
    """Spares a worker from indexing a 2D line's files again for each block."""
    return Cache(_WORKER_CACHE)
