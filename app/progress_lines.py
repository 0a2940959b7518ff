"""A long run's progress on the terminal, and stopping it."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_INTERVAL = 5.0
"""Seconds between lines of the same step in a log, where they cannot overwrite one another."""


class _Printer:
    def __init__(self) -> None:
        self.step, self._width, self._printed = "", 0, 0.0

    def __call__(self, text: str) -> None:
        step, now = text.partition(":")[0], time.monotonic()
        if step != self.step:
            self.end_line()
        if sys.stderr.isatty():
            print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(text)
        elif step != self.step or now - self._printed >= _INTERVAL:
            print(text, file=sys.stderr, flush=True)
            self._printed = now
        self.step = step

    def end_line(self) -> None:
        if self._width:
            print(file=sys.stderr)
        self._width = 0


@contextmanager
def progress_lines() -> Iterator[Callable[[str], None]]:
    """A request to terminate acts as Ctrl-C does, so that the finished blocks are kept."""
    printer, on_main_thread = _Printer(), threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if on_main_thread else None
    try:
        yield printer
    except KeyboardInterrupt:
        if printer.step:
            printer("Stopped. The same command goes on from here.")
        raise
    finally:
        printer.end_line()
        if before is not None:
            signal.signal(signal.SIGTERM, before)
