"""Blocks on a Dask cluster. The scheduler gives the blocks of a worker that dies to the others."""

import asyncio
import logging
import os
import pickle
import signal
import tempfile
import threading
import time
import uuid
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from importlib import import_module
from itertools import islice
from typing import Any, TypeVar

import cloudpickle
import dask.config
import distributed
from distributed import Client, Future, KilledWorker, LocalCluster, Security, rpc
from distributed.comm.addressing import get_address_host_port
from distributed.utils import silence_logging_cmgr

from ...errors import InputError, RaylithError
from ...progress import checkpoint, in_turn, spread_by, step
from .code_identity import code_identity
from .workers import Cluster, Workers, main_script_hidden

Item = TypeVar("Item")
T = TypeVar("T")

_LOOPBACK = "127.0.0.1"
_POLL, _RECOUNT, _CONNECTING, _WITHOUT_WORKERS = 0.02, 1.0, 10.0, 120.0
"""Seconds."""
_LOCAL_SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    "distributed.worker.profile.enabled": False,
    # Dask's own threshold returns every freed array to the system, which slows the solvers.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None,
}
_RESUME = "Run again to go on from where it stopped."
_unpacking = threading.Lock()


@contextmanager
def dask_workers(cluster: Cluster) -> Iterator[Workers]:
    # Dask logs tracebacks for what it recovers from, and for what is raised here in plain words.
    with silence_logging_cmgr(logging.CRITICAL), ExitStack() as stack:
        with step("Starting the workers"):
            address = cluster.scheduler or stack.enter_context(_local_cluster(cluster.workers or 1))
            client = _connect(address.strip())
        stack.callback(client.close)
        yield _DaskWorkers(client, address)


@contextmanager
def _local_cluster(workers: int) -> Iterator[str]:
    """Its address. Dask opens web ports even with no dashboard, so those are put on loopback too."""
    with (
        main_script_hidden(),
        dask.config.set(_LOCAL_SETTINGS),
        tempfile.TemporaryDirectory(prefix="raylith-workers-", ignore_cleanup_errors=True) as scratch,
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=True,
            host=_LOOPBACK,
            protocol="tcp",
            scheduler_port=0,
            dashboard_address=f"{_LOOPBACK}:0",
            worker_dashboard_address=f"{_LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=0,
            preload=[__name__],
            local_directory=scratch,
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        assert isinstance(cluster, LocalCluster)
        yield cluster.scheduler_address


def dask_setup(_worker: object) -> None:
    """Dask calls this in each local worker. Ctrl-C reaches them all, and is for the run to answer."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _connect(address: str) -> Client:
    try:
        get_address_host_port(address)
    except (ValueError, NotImplementedError) as error:
        form = f"which reads tcp://HOST:PORT ({error})"
        raise InputError(f"{address} cannot be used as a Dask scheduler's address, {form}") from None
    ours = distributed.__version__  # pyright: ignore[reportPrivateImportUsage]
    try:
        # A client that fails half way cannot be closed, so the version is asked without one.
        if (theirs := _dask_version_at(address)) == ours:
            return Client(address, timeout=_CONNECTING, set_as_default=False)  # pyright: ignore[reportArgumentType]
        versions = f"Dask {theirs}, and this machine {ours}"
        cause = f"the scheduler at {address} has {versions}; install the same on both"
    except OSError:
        cause = f"no Dask scheduler answers at {address}; check the address and that the scheduler runs"
    except Exception as error:  # What else may answer there fails in ways that cannot be listed.
        cause = f"what answers at {address} cannot be used as a Dask scheduler ({str(error)[:200]})"
    raise InputError(cause)


def _dask_version_at(address: str) -> str:
    async def ask() -> str:
        secured = Security().get_connection_args("client")
        async with rpc(address, timeout=_CONNECTING, connection_args=secured) as scheduler:
            answer: Any = await asyncio.wait_for(scheduler.versions(), _CONNECTING)
            return answer["packages"]["distributed"]

    # A notebook's thread has an event loop already.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, ask()).result()


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> Callable[[Any], Any]:
    try:
        return pickle.loads(packed)
    except (ImportError, AttributeError) as error:
        raise RaylithError(f"A worker has other packages than this machine ({error}). {_RESUME}") from None


def _perform(origin: tuple[str, str], packed: bytes, item: bytes) -> Any:
    """On a worker, with one core: Dask decides how many blocks run side by side."""
    code, system = origin
    if code_identity() != code:
        raise RaylithError(f"A worker has Raylith {code_identity()}; install this one, {code}, on them all.")
    if os.name != system:
        raise RaylithError(
            "Only one of this machine and a worker runs Windows, so they cannot see the data at the same "
            "paths. Start the run from a machine like the workers."
        )
    with spread_by(in_turn):
        with _unpacking:
            work = _unpacked(packed)
        return work(pickle.loads(item))


def _entry() -> Callable[..., Any]:
    """`_perform` as a local function, which travels whole: the scheduler unpacks tasks, without Raylith."""
    module, name = __name__, _perform.__name__
    return lambda *arguments: getattr(import_module(module), name)(*arguments)


class _DaskWorkers:
    def __init__(self, client: Client, address: str) -> None:
        self._client, self._address = client, address
        self._threads, self._counted, self._last_seen = 0, -_RECOUNT, time.monotonic()

    def map(self, work: Callable[[Item], T], items: Iterable[tuple[int, Item]]) -> Generator[tuple[int, T]]:
        waiting, running, self._last_seen = iter(items), dict[Future, int](), time.monotonic()
        try:
            # As a task and not as scattered data, the work outlives the worker that holds it.
            packed, origin = self._submit(bytes, cloudpickle.dumps(work)), (code_identity(), os.name)
            while True:
                for number, item in islice(waiting, max(2 * self._count_threads() + 1 - len(running), 0)):
                    running[self._submit(_entry(), origin, packed, cloudpickle.dumps(item))] = number
                if not running:
                    return
                checkpoint()
                time.sleep(_POLL)
                for future in [each for each in running if each.done()]:
                    if future.status == "error":
                        self._explain(future.exception())
                    # A result that was lost with its worker is computed again.
                    with suppress(TimeoutError):
                        result = future.result(_RECOUNT)
                        yield running.pop(future), result
        except KilledWorker:
            raise RaylithError(f"Workers keep dying, perhaps for want of memory. {_RESUME}") from None
        except (CancelledError, OSError):
            raise self._lost() from None
        finally:
            for future in running:
                future.release()

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Future:
        if self._client.status != "running":
            raise self._lost()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(function, *arguments, key=f"raylith-{uuid.uuid4().hex}")

    def _count_threads(self) -> int:
        if self._client.status != "running":
            raise self._lost()
        if (now := time.monotonic()) - self._counted >= _RECOUNT:
            threads: Any = self._client.nthreads()
            self._threads, self._counted = sum(threads.values()), now
            self._last_seen = now if self._threads else self._last_seen
        if now - self._last_seen > _WITHOUT_WORKERS:
            raise RaylithError(f"The scheduler at {self._address} has no workers. {_RESUME}")
        return self._threads

    def _explain(self, error: Any) -> None:
        """Raises the failures of a task that come of the cluster, in plain words."""
        if isinstance(error, OSError):
            cause = f"A worker could not read or write on its own disk ({error})"
        elif isinstance(error, MemoryError):
            cause = "A worker ran out of memory"
        elif isinstance(error, ImportError):
            cause = f"A worker lacks Raylith or a package that it needs ({error}); install it on them all"
        elif isinstance(error, RuntimeError) and "deserialization" in str(error):
            cause = f"The scheduler at {self._address} cannot unpack the work; it needs this machine's Python"
        else:
            return
        raise RaylithError(f"{cause}. {_RESUME}")

    def _lost(self) -> RaylithError:
        return RaylithError(f"The scheduler at {self._address} stopped answering. {_RESUME}")
