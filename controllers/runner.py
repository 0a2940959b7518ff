"""One background thread that works on the newest request and drops the rest."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ..core.errors import Cancelled
from ..core.progress import Monitor, monitored
from ..core.workflow.cache import Cache
from ..core.workflow.evaluation import Evaluation, Outcome
from ..core.workflow.graph import Request, Scope, Stage
from .results import Results

_PROGRESS_INTERVAL = 0.1


@dataclass(frozen=True, eq=False)
class Job:
    """`groups` holds each panel's stages, the most urgent first. `preview` is the scope to try first."""

    number: int
    request: Request
    groups: tuple[tuple[Stage[Any], ...], ...]
    preview: Scope


@dataclass(frozen=True)
class Listener:
    """Called on the runner's thread."""

    results: Callable[[Results], None]
    progress: Callable[[str, float], None]
    crash: Callable[[int, Exception], None]


class Runner:
    """A job for a changed project stops the running one at its next checkpoint.

    A job that only looks at the same project differently lets the running stage finish, because its
    result is still wanted. With `synchronous`, `submit` does the work before it returns.
    """

    def __init__(self, listener: Listener, cache: Cache, synchronous: bool = False) -> None:
        self._listener, self._cache = listener, cache
        self._newest: Job | None = None
        self._waiting: Job | None = None
        self._closing = False
        self._condition = threading.Condition()
        self._last_report = 0.0
        self._thread = None if synchronous else threading.Thread(target=self._serve, name="raylith-runner")
        if self._thread:
            self._thread.daemon = True
            self._thread.start()

    def submit(self, job: Job) -> None:
        with self._condition:
            self._newest = self._waiting = job
            self._condition.notify()
        if self._thread is None:
            self._run(job)

    def cancel(self) -> None:
        with self._condition:
            self._newest = self._waiting = None

    def close(self) -> None:
        with self._condition:
            self._closing, self._newest, self._waiting = True, None, None
            self._condition.notify()
        if self._thread:
            self._thread.join()

    def _serve(self) -> None:
        while True:
            with self._condition:
                self._condition.wait_for(lambda: self._waiting is not None or self._closing)
                job, self._waiting = self._waiting, None
            if job is None:
                return
            self._run(job)

    def _run(self, job: Job) -> None:
        def outdated() -> bool:
            newest = self._newest
            return newest is None or newest.request.project is not job.request.project

        def report(title: str, fraction: float) -> None:
            if time.monotonic() - self._last_report > _PROGRESS_INTERVAL:
                self._last_report = time.monotonic()
                self._listener.progress(title, fraction)

        try:
            with monitored(Monitor(outdated, report)):
                self._evaluate(job)
        except Cancelled:
            pass
        except Exception as error:
            self._listener.crash(job.number, error)

    def _evaluate(self, job: Job) -> None:
        full = Evaluation(job.request, self._cache)
        preview = Evaluation(replace(job.request, scope=job.preview), self._cache)
        shown: dict[Stage[Any], Outcome] = {}

        def deliver(complete: bool = False) -> None:
            shown.update(full.outcomes)
            self._listener.results(Results(job.number, dict(shown), (*preview.ran, *full.ran), complete))

        def is_cached(group: tuple[Stage[Any], ...]) -> bool:
            return all(full.cached(stage) is not None for stage in group)

        remaining = [group for group in job.groups if not is_cached(group)]
        if remaining:
            deliver()
        for evaluation in (preview, full):
            for group in remaining:
                for stage in group:
                    if self._newest is not job:
                        raise Cancelled
                    evaluation.outcome(stage)
                    shown.update(evaluation.outcomes)
                deliver()
            remaining = [group for group in remaining if not is_cached(group)]
        deliver(complete=True)
