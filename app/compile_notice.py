"""Says in the status bar why the first start is slow."""

from collections.abc import Callable

from numba.core import event

_TITLE = "Compiling numerical kernels (needed only once)"


class CompileNotice(event.Listener):
    """numba raises the event on the compiling thread, and only for a kernel that is not in its cache."""

    def __init__(self, report: Callable[[str, float], None]) -> None:
        self._report = report
        event.register("numba:compile", self)

    def on_start(self, event: event.Event) -> None:
        self._report(_TITLE, 0.0)

    def on_end(self, event: event.Event) -> None:
        pass
