"""One background thread that works on the newest request and drops the rest."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from ..core.errors import Cancelled
from ..core.graph.cache import Cache
from ..core.graph.evaluation import Evaluation
from ..core.graph.request import Outcome, Request, Scope
from ..core.graph.stage import Stage
from ..core.progress import Monitor, monitored
from ..core.project.project import Project
from .results import Results

_PROGRESS_INTERVAL = 0.1
_REST = 0.2
"""Seconds for which a drag must pause before the full result is begun. Less begins it between two steps."""


@dataclass(frozen=True)
class Group:
    """One panel's stages. The `urgent` groups are delivered together, so that they are painted together."""

    stages: tuple[Stage[Any], ...]
    urgent: bool


@dataclass(frozen=True, eq=False)
class Job:
    """`groups` are in order of urgency. `preview` is the scope to try first."""

    number: int
    request: Request
    groups: tuple[Group, ...]
    preview: Scope


@dataclass(frozen=True)
class Listener:
    """Called on a worker thread."""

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
        self._closing = self._dragging = False
        self._condition = threading.Condition()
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

    def expect(self, project: Project) -> None:
        """Stop work on any other project now, so that the cores are free when its job comes."""
        if self._newest is not None and self._newest.request.project is not project:
            self.cancel()

    def set_dragging(self, dragging: bool) -> None:
        with self._condition:
            self._dragging = dragging
            self._condition.notify()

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
        work = _Work(job, self._cache, self._listener)

        def outdated() -> bool:
            newest = self._newest
            return newest is None or newest.request.project is not job.request.project

        # Reports come from any thread, and a synchronous listener would draw on it.
        monitor = Monitor(outdated, work.report) if self._thread else Monitor(outdated)
        try:
            with monitored(monitor):
                self._evaluate(work)
        except Cancelled:
            pass
        except Exception as error:
            self._listener.crash(job.number, error)

    def _evaluate(self, work: "_Work") -> None:
        job = work.job
        for evaluation in (work.preview, work.full):
            remaining = work.remaining()
            if remaining and evaluation is work.full:
                self._rest(job)
            for urgent in (True, False):
                stages = [stage for group in remaining if group.urgent is urgent for stage in group.stages]
                for stage in stages:
                    if self._newest is not job:
                        raise Cancelled
                    evaluation.outcome(stage)
                if stages:
                    work.deliver()
        work.deliver(complete=True)

    def _rest(self, job: Job) -> None:
        """In a drag, leave the cores to the painting of the preview and to the next step."""
        if self._thread:
            with self._condition:
                self._condition.wait_for(lambda: self._newest is not job or not self._dragging, _REST)


class _Work:
    """One job's two evaluations, and what has been sent of them."""

    def __init__(self, job: Job, cache: Cache, listener: Listener) -> None:
        self.job, self._listener = job, listener
        self.full = Evaluation(job.request, cache)
        self.preview = Evaluation(replace(job.request, scope=job.preview), cache)
        self._sent: dict[Stage[Any], Outcome] = {}
        self._last_report = time.monotonic()

    def remaining(self) -> list[Group]:
        """The groups whose full results are not all cached."""
        return [group for group in self.job.groups if not all(map(self.full.cached, group.stages))]

    def deliver(self, complete: bool = False) -> None:
        outcomes = self.preview.outcomes | self.full.outcomes
        if complete or outcomes != self._sent:
            self._sent, ran = outcomes, (*self.preview.ran, *self.full.ran)
            self._listener.results(Results(self.job.number, outcomes, ran, complete))

    def report(self, title: str, fraction: float) -> None:
        """While work is slow, panels get what is ready without waiting for the others."""
        if time.monotonic() - self._last_report > _PROGRESS_INTERVAL:
            self._last_report = time.monotonic()
            self._listener.progress(title, fraction)
            self.deliver()
