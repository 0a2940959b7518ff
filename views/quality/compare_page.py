"""The pinned result, the present one and their difference, with what changed between them."""

from collections.abc import Hashable, Sequence
from typing import Any

from PySide6.QtCore import Slot

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Scale, Section
from ...core.data.display import colour_limits
from ...core.graph.stage import Stage
from ...core.methods.pinning.settings import PinSettings
from ...core.methods.pinning.stages import CHANGES, comparison_of, pin, restore, unpin
from ...core.methods.survey.sources import PP_SEISMIC
from ..panels.chooser import LinkedChooser
from ..section.layer_chooser import LayerChooser
from .section_pages import SectionsPage, Shown

_MOST_CHANGES_SHOWN = 12
_COLOUR_SLACK = 2.5


class ComparePage(SectionsPage):
    title = "Compare"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, (False, True, True))
        self.layers = LayerChooser("ip")
        self.variants = LinkedChooser(workbench.cursor, "profile", "Ray parameter, angle or property")
        self.toolbar.addWidget(self.layers)
        self._variants_place = self.toolbar.addWidget(self.variants)
        self._variants_place.setVisible(False)
        self.pin_action, self.restore_action, self.unpin_action = (
            self.toolbar.addAction(text) for text in ("Pin", "Go back to pinned", "Unpin")
        )
        for action, tooltip, slot in (
            (self.pin_action, "Keep the present settings and edits to compare with", self.pin),
            (self.restore_action, "Put every setting and edit back as it was when pinned", self._restore),
            (self.unpin_action, "Forget the pinned result", self._unpin),
        ):
            action.setToolTip(tooltip)
            action.triggered.connect(slot)
        self.layers.chosen.connect(self.redraw)
        self.variants.chosen.connect(self.redraw)
        workbench.document.changed.connect(self._enable)
        self._enable()

    @Slot()
    def pin(self) -> None:
        self.workbench.edit(pin, "Pin the result")
        self.workbench.noted.emit("Pinned. Change a parameter, then look at QC ▸ Compare.")

    def required(self) -> Sequence[Stage[Any]]:
        return (PP_SEISMIC, CHANGES, comparison_of(self.layers.layer))

    def draw(self, results: Results) -> None:
        layer, changes = self.layers.layer, results.value(CHANGES) or ()
        differences = results.value(comparison_of(layer))
        if not differences:
            self.show_hint(f"There is nothing to show as {layer.title} yet.")
            return
        each = differences[
            self.variants.offer([each.present.name for each in differences], layer.first_shown)
        ]
        self._variants_place.setVisible(len(differences) > 1)
        scale = (layer.key, each.present.name)
        self._fit_colours(each.change, (*scale, "change"))
        self.show_sections(
            results,
            (
                Shown("Pinned", each.pinned, scale),
                Shown("Present", each.present, scale),
                Shown(f"Difference: {each.summary}", each.change, (*scale, "change")),
            ),
        )
        lines = [f"{change.name}: {change.pinned} → {change.present}" for change in changes]
        more = len(lines) - _MOST_CHANGES_SHOWN
        listed = ";   ".join(lines[:_MOST_CHANGES_SHOWN]) + f";   and {more} more in the report" * (more > 0)
        self.note(f"Changed since the pin:   {listed}" if lines else "Nothing has changed since the pin.")

    def _fit_colours(self, change: Section, scale: Hashable) -> None:
        """A difference starts at zero and has no natural size: its colours hold still until they misfit."""
        appearance = self.appearances[scale]
        _, wanted = colour_limits(change.values, change.live, Scale.DIVERGING)
        if appearance.limits and not 1 / _COLOUR_SLACK < wanted / appearance.limits[1] < _COLOUR_SLACK:
            appearance.reset()

    @Slot()
    def _restore(self) -> None:
        self.workbench.edit(restore, "Go back to the pinned result")

    @Slot()
    def _unpin(self) -> None:
        self.workbench.edit(unpin, "Unpin the result")

    @Slot()
    def _enable(self) -> None:
        for action in (self.restore_action, self.unpin_action):
            action.setEnabled(self.workbench.project.get(PinSettings).settings is not None)
