"""Runs Python's cycle collector on the GUI thread only.

Left to itself it runs on whichever thread allocates, and a Qt object freed on a worker crashes the process.
"""

import gc

from PySide6.QtCore import QObject, QTimer, Slot

_INTERVAL_MS = 500
_YOUNG_PASSES_A_FULL_ONE = 240


class Collector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._passes = 0
        gc.disable()
        timer = QTimer(self, interval=_INTERVAL_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    @Slot()
    def _collect(self) -> None:
        self._passes += 1
        gc.collect(1 if self._passes % _YOUNG_PASSES_A_FULL_ONE else 2)
