"""Collects what must never happen, from wherever Python, Qt and pyqtgraph report it."""

import faulthandler
import sys
import threading
import traceback
import warnings
from collections import deque

from PySide6.QtCore import qInstallMessageHandler

HANG_SECONDS = 180


class Watch:
    """`faults` holds each different one. They are printed at once, in case a crash follows."""

    def __init__(self, log):
        self.faults, self._recent, self._log = set(), deque(maxlen=8), log
        faulthandler.enable()
        sys.excepthook = lambda kind, error, trace: self.raised(error)
        sys.unraisablehook = threading.excepthook = lambda report: self.raised(report.exc_value)
        warnings.showwarning = self._warned
        qInstallMessageHandler(self._qt_said)

    def note(self, text):
        """Each note also starts the count towards a hang again."""
        self._recent.append(text)
        with self._log.open("a", encoding="utf-8") as log:
            print(text, file=log)
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)

    def raised(self, error):
        place = traceback.extract_tb(error.__traceback__)[-1:]
        self.fault("".join(traceback.format_exception(error)), f"{type(error)} {place}")

    def fault(self, text, kind=None):
        if (kind or text) not in self.faults:
            self.faults.add(kind or text)
            print("FAULT after:", *self._recent, text, sep="\n  ", flush=True)

    def check_threads(self):
        if names := [thread.name for thread in threading.enumerate() if thread.name.startswith("raylith")]:
            self.fault(f"threads outlived the window: {names}")

    def _warned(self, message, category, filename, line, *_):
        """pyqtgraph turns exceptions in painting and in mouse events into warnings."""
        if "Traceback" in str(message):
            self.fault(str(message), str(message)[-200:])
        else:
            print(f"{filename}:{line}: {category.__name__}: {message}", file=sys.stderr, flush=True)

    def _qt_said(self, kind, context, text):
        if "thread" in text.lower() or "Ambiguous shortcut" in text:
            self.fault(f"Qt: {text}")
