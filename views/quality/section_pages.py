"""Three sections side by side: the fit to the seismic, and the uncertainty."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from ...controllers.results import Results
from ...controllers.workbench import Workbench
from ...core.data import Scale, Section
from ...core.graph.stage import Stage
from ...core.methods.inversion.uncertainty import UNCERTAINTY
from ...core.methods.quality.data_fit import DATA_FIT
from ...core.methods.survey.sources import PP_SEISMIC
from ..panels.chooser import Chooser
from ..plotting.theme import Theme
from ..section.appearance import Appearances
from ..section.horizons_overlay import HorizonsOverlay
from ..section.overlay_host import OverlayHost
from ..section.view import SectionView
from ..section.wells_overlay import WellsOverlay
from .page import Page


class Shown(NamedTuple):
    """Sections of one `scale` share their colours, which hold still unless the scale changes."""

    title: str
    section: Section
    scale: Hashable


class SectionsPage(Page):
    """The sections pan and zoom together. `bars` says which of the three have a colour bar."""

    def __init__(self, workbench: Workbench, bars: tuple[bool, bool, bool]) -> None:
        super().__init__(workbench)
        self.views: list[SectionView] = []
        self.appearances = Appearances()
        self._hosts: list[OverlayHost] = []
        self._bars = bars

    def build(self) -> None:
        self.views = [SectionView(self.canvas, self.workbench.cursor, bar) for bar in self._bars]
        self._hosts = [OverlayHost(view, self.workbench.live) for view in self.views]
        for host in self._hosts:
            host.add(WellsOverlay())
            host.add(HorizonsOverlay())
        for view in self.views[1:]:
            view.plot.box.setXLink(self.views[0].plot.box)
            view.plot.hideAxis("left")

    def set_active(self, active: bool) -> None:
        super().set_active(active)
        for host in self._hosts:
            host.set_active(active)

    def apply_theme(self, theme: Theme) -> None:
        super().apply_theme(theme)
        for host in self._hosts:
            host.redraw()

    def forget(self) -> None:
        self.appearances.clear()
        for view, host in zip(self.views, self._hosts, strict=True):
            view.clear()
            host.clear()

    def show_sections(self, results: Results, shown: Sequence[Shown]) -> None:
        """A place beyond those `shown` is hidden."""
        line = results.value(PP_SEISMIC)
        assert line is not None
        for index, (view, host) in enumerate(zip(self.views, self._hosts, strict=True)):
            view.set_visible(index < len(shown))
            if index < len(shown):
                (title, section, scale), before = shown[index], view.section
                colouring = self.appearances[scale].colouring(section)
                wiggle = len(line.geometry) == 1 and section.quantity.scale is Scale.DIVERGING
                view.show_section(section, line.geometry, colouring, not wiggle, section if wiggle else None)
                view.show_title(title)
                if before is None or before.axis != section.axis:
                    host.redraw()
        self.make_equal([view.plot for view in self.views[: len(shown)]])


class DataFitPage(SectionsPage):
    title = "Fit to the seismic"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, (False, False, True))
        self.profiles = Chooser("Profile")
        self.toolbar.addWidget(self.profiles)
        self.profiles.chosen.connect(self.redraw)

    def required(self) -> Sequence[Stage[Any]]:
        return (PP_SEISMIC, DATA_FIT)

    def draw(self, results: Results) -> None:
        result = results.value(DATA_FIT)
        assert result is not None
        self.profiles.offer(list(result.named))
        name = self.profiles.currentText()
        fit = result.named[name]
        parts = (("Seismic", fit.seismic), ("Synthetic", fit.synthetic), ("Residual", fit.residual))
        self.show_sections(results, [Shown(title, section, name) for title, section in parts])
        coherence = (
            f" The residual's coherence is {fit.coherence:.2f}: 0 is random noise, and 1 is events left over."
        )
        self.note(
            f"The synthetic of {result.source} explains {fit.explained:.0%} of the energy."
            + coherence * (len(fit.seismic.geometry) > 1)
        )


class UncertaintyPage(SectionsPage):
    title = "Uncertainty"

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, (True, True, True))
        self.properties = Chooser("Property")
        self.toolbar.addWidget(self.properties)
        self.properties.chosen.connect(self.redraw)

    def required(self) -> Sequence[Stage[Any]]:
        return (PP_SEISMIC, UNCERTAINTY)

    def draw(self, results: Results) -> None:
        result = results.value(UNCERTAINTY)
        assert result is not None
        each = result.properties[self.properties.offer([each.name for each in result.properties])]
        self.appearances["resolution"].limits = (0.0, 1.0)
        shown = [
            Shown(f"Standard deviation of {each.name}", each.deviation, (each.name, result.meaning)),
            Shown(f"Resolution of {each.name}", each.resolution, "resolution"),
        ]
        if result.condition is not None:
            shown.append(
                Shown("Condition number", result.condition, (len(result.properties), result.meaning))
            )
        self.show_sections(results, shown)
        self.note(result.explanation)
