"""The joint, PP-only and PS-only results at a well, each over the log."""

from collections.abc import Sequence
from typing import Any

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data.units import MILLISECOND
from ...core.graph.stage import Stage
from ...core.methods.weighted_stacks.stages import STACKS_AT_WELLS, Method
from ..panels.chooser import LinkedChooser
from ..panels.panel import Panel
from ..plotting.canvas import Plot, pen
from ..plotting.theme import GREY, RED
from ..plotting.time_link import TimeLink
from ..plotting.tracks import Track
from ..plotting.units import on_screen


class StackWellsPanel(Panel):
    title = "Methods at the well"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.wells = LinkedChooser(workbench.cursor, "well", "Well")
        self.results = LinkedChooser(workbench.cursor, "profile", "The result compared with the logs")
        for chooser in (self.wells, self.results):
            self.toolbar.addWidget(chooser)
            chooser.chosen.connect(self.redraw)
        self.tracks = {method: Track(first=method is Method.JOINT) for method in Method}
        self.logged, self.inverted = {}, {}
        for method, track in self.tracks.items():
            first = method is Method.JOINT
            self.canvas.add(track, stretch=3 if first else 2)
            self.logged[method] = track.curve(line=pen(GREY, 1.5), name="Log" * first)
            self.inverted[method] = track.curve(line=pen(RED), name="Seismic" * first)
        self.link = TimeLink(workbench.cursor, list[Plot](self.tracks.values()), self)

    def required(self) -> Sequence[Stage[Any]]:
        return (STACKS_AT_WELLS,)

    def draw(self, results: Results) -> None:
        wells = results.value(STACKS_AT_WELLS) or {}
        methods = list(wells.values())[self.wells.offer(list(wells))]
        any_method = next(iter(methods.values()))
        index = self.results.offer([each.name for each in any_method])
        like, refit = any_method[index], self.is_new(self.wells.currentText(), self.results.currentText())
        unit, times = on_screen(like.quantity).display_unit, like.axis.values / MILLISECOND
        self.link.show_domain(like.axis.domain, like.axis.start, like.axis.end)
        for method, track in self.tracks.items():
            pair = methods[method][index] if method in methods else None
            self.logged[method].setData(*((pair.logged / unit, times) if pair else ([], [])))
            self.inverted[method].setData(*((pair.inverted / unit, times) if pair else ([], [])))
            caption = on_screen(like.quantity).display_label or like.name
            track.name_it(
                f"{method.title}, r {pair.correlation:.2f}" if pair else method.title,
                caption if pair else "no data",
                pair is not None,
            )
            if refit:
                track.fit_x(like.logged / unit, like.inverted / unit)
        self.note("r is the correlation above the background's cut-off.")
