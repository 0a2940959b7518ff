"""Keeps a section's overlays drawn, each as soon as its own stages are settled."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject, Slot
from PySide6.QtWidgets import QGraphicsItem

from ...controllers.live import Live
from ...core.graph.stage import Stage
from .tools import Overlay
from .view import SectionView


class OverlayHost(QObject):
    def __init__(self, view: SectionView, live: Live) -> None:
        super().__init__(view)
        self.overlays: list[Overlay] = []
        self._view, self._live, self._active = view, live, False
        self._hidden: set[Overlay] = set()
        self._items: dict[Overlay, Sequence[QGraphicsItem]] = {}
        self._drawn_from: dict[Overlay, list[Any]] = {}
        live.updated.connect(self.refresh)

    def add(self, overlay: Overlay) -> None:
        overlay.setParent(self)
        overlay.changed.connect(self._redraw_sender)
        self.overlays.append(overlay)
        self.refresh()

    def items_of(self, overlay: Overlay) -> Sequence[QGraphicsItem]:
        return self._items.get(overlay, ())

    def set_active(self, active: bool) -> None:
        self._active = active
        self.refresh()

    def set_shown(self, overlay: Overlay, shown: bool) -> None:
        (self._hidden.discard if shown else self._hidden.add)(overlay)
        self._drawn_from.pop(overlay, None)
        if not shown:
            self._replace(overlay, ())
        self.refresh()

    def clear(self) -> None:
        self._drawn_from.clear()
        for overlay in self.overlays:
            self._replace(overlay, ())

    def redraw(self) -> None:
        self._drawn_from.clear()
        self.refresh()

    @Slot()
    def refresh(self) -> None:
        shown = [overlay for overlay in self.overlays if self._active and overlay not in self._hidden]
        for overlay in shown:
            overlay.domain = self._view.link.domain
        wanted: list[Stage[Any]] = [stage for overlay in shown for stage in overlay.stages()]
        self._live.watch(self, wanted)
        results, view = self._live.results, self._view
        for overlay in shown:
            if view.section is None or not results.settled(*overlay.stages()):
                continue
            sources = [results.outcomes[stage] for stage in overlay.stages()]
            if sources != self._drawn_from.get(overlay):
                self._drawn_from[overlay] = sources
                self._replace(overlay, overlay.items(view, results))

    @Slot()
    def _redraw_sender(self) -> None:
        sender = self.sender()
        assert isinstance(sender, Overlay)
        self._drawn_from.pop(sender, None)
        self.refresh()

    def _replace(self, overlay: Overlay, items: Sequence[QGraphicsItem]) -> None:
        before = self.items_of(overlay)
        for item in before:
            if item not in items:
                self._view.plot.box.removeItem(item)
        for item in items:
            if item not in before:
                item.setZValue(item.zValue() or 10 + self.overlays.index(overlay))
                self._view.plot.box.addItem(item, ignoreBounds=True)
        self._items[overlay] = items
