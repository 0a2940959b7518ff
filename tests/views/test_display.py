"""What is common to all panels: the first range, tops, axes, colours, depths and the user's own text."""

import sys
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QHoverEvent, QTextDocument, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsTextItem, QLabel, QWidget

from raylith.core.data import Domain
from raylith.core.methods.inversion.settings import ElasticSettings, ImpedanceSettings
from raylith.core.methods.profiles.stages import WINDOW
from raylith.views.panels.gather_panel import GatherPanel
from raylith.views.panels.log_panel import LogPanel
from raylith.views.plotting.canvas import Canvas, Plot
from raylith.views.plotting.colours import colour_table
from raylith.views.plotting.depths import depth_text
from raylith.views.plotting.theme import current_theme
from raylith.views.plotting.tops import SectionTops
from raylith.views.plotting.units import choose_unit
from raylith.views.section.wells_overlay import TopsOverlay


@pytest.mark.parametrize("workspace", ["Condition", "Pick", "Classify"])
def test_the_first_range_is_the_inversion_window(driver, small_project, workspace):
    window = driver.open()
    window.show_workspace(workspace)
    window.workbench.document.open(small_project)
    driver.settle()
    cursor = window.workbench.cursor
    assert cursor.time_range(Domain.PP_TIME) == window.workbench.live.results.value(WINDOW)
    cursor.show_range(1.7, 1.9, Domain.PP_TIME)
    window.workbench.edit(lambda project: project.with_survey(replace(project.survey, horizons=())), "Remove")
    driver.settle()
    assert cursor.time_range(Domain.PP_TIME) == (1.7, 1.9)


def test_tops_are_named_in_full_and_narrow_axes_give_a_scale(window):
    window.grab()
    logs, gather = window.panel(LogPanel), window.panel(GatherPanel)
    assert [name for name, _ in logs.tops.names] == [top.name for top in logs.well.source.tops]
    marks = window.section.findChild(TopsOverlay).marks
    assert len(marks.tops) >= 3 and not marks.names  # The horizons carry these names.
    for plot in (gather.recorded, gather.residual):
        axis = plot.getAxis("bottom")
        assert len(axis.tickValues(*axis.range, axis.width())[0][1]) >= 2


def test_names_of_tops_never_overlap_and_come_back_with_zoom(qtbot):
    canvas = Canvas()
    qtbot.addWidget(canvas)
    box = canvas.add(Plot(downward=True)).box
    marks = SectionTops(box)
    box.addItem(marks)
    marks.show_tops([(f"Top {number}", 0.2, 500 + number) for number in range(8)])
    canvas.resize(400, 400)
    canvas.show()
    for (first, last), all_fit in (((0, 1000), False), ((498, 509), True)):
        box.setYRange(first, last)
        canvas.grab()
        assert marks.names and (len(marks.names) == 8) == all_fit
        assert not any(one.intersects(other) for (_, one), (_, other) in combinations(marks.names, 2))


def test_an_error_in_painting_is_reported_and_not_fatal(qtbot, monkeypatch):
    canvas, errors = Canvas(), []
    qtbot.addWidget(canvas)
    box = canvas.add(Plot()).box
    box.addItem(marks := SectionTops(box))
    marks.show_tops([("Top", "not a place", 0)])
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: errors.append(kind))
    canvas.grab()
    assert set(errors) == {TypeError}


def test_the_diverging_colours_are_neutral_at_zero():
    assert np.ptp(colour_table("Blue–white–red")[128, :3]) <= 1


def test_a_divider_under_the_mouse_is_let_go_before_the_layout_changes(driver):
    window = driver.open()
    area = window.area
    for _ in ("a fresh layout", "a remembered one"):
        gather = area.docks["gather"].geometry()
        place = QPointF(gather.right() + 2, gather.center().y())
        QApplication.sendEvent(area, QHoverEvent(QEvent.Type.HoverMove, place, place, place))
        assert area.cursor().shape() is Qt.CursorShape.SplitHCursor
        window.show_workspace("Pick")
        assert area.cursor().shape() is Qt.CursorShape.ArrowCursor
        window.show_workspace("Invert")
        driver.settle()


def test_feet_are_remembered(driver):
    driver.open().menus.action("View/Units/Depth", "ft").trigger()
    choose_unit("Depth", "m")
    action = driver.open().menus.action("View/Units/Depth", "ft")
    assert action.isChecked() and depth_text(304.8) == "1000 ft"
    action.actionGroup().actions()[0].trigger()
    assert depth_text(304.8) == "305 m"


def test_a_hidden_control_catches_up_when_it_is_shown(driver):
    window = driver.open()
    box = window.parameters.control(ImpedanceSettings, "nu").box
    window.show_workspace("Pick")
    window.workbench.change(ImpedanceSettings, "Change ν", nu=0.25)
    assert box.text() == ""
    window.show_workspace("Invert")
    assert box.text() == "0.25"


def test_scrolling_past_controls_changes_nothing(driver):
    window = driver.open()
    window.tree.setFocus()
    control = window.parameters.control
    for widget in (control(ElasticSettings, "method").box, control(ElasticSettings, "prior_weight").slider):
        still = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
        QApplication.sendEvent(
            widget, QWheelEvent(QPointF(5, 5), QPointF(), QPoint(), QPoint(0, -120), *still)
        )
    driver.settle()
    assert not window.workbench.document.modified


def test_an_estimate_that_arrives_leaves_what_is_being_typed(driver, small_project, qtbot):
    window = driver.open()
    window.workbench.document.open(small_project)
    control = window.parameters.control(ImpedanceSettings, "nu")
    qtbot.keyClicks(control.box, "0.3")
    driver.settle()
    assert control.estimated is not None and control.box.text() == "0.3"


def test_an_edit_on_its_way_never_lands_in_another_project(driver, small_project):
    workbench = driver.open().workbench
    workbench.edit_if_readable(lambda project: project.changed(ImpedanceSettings, nu=0.25), "Change ν", ())
    workbench.document.open(small_project)
    driver.settle()
    assert workbench.project is small_project


def as_shown(text, form=Qt.TextFormat.AutoText):
    document = QTextDocument()
    rich = form is Qt.TextFormat.RichText or (
        form is Qt.TextFormat.AutoText and "<" in text.partition("\n")[0]
    )
    (document.setHtml if rich else document.setPlainText)(text)
    return document.toPlainText()


def test_names_with_markup_stay_text_on_every_page(driver, small_project):
    survey, mark = small_project.survey, "<i>Q&A</i>"
    wells = tuple(replace(well, name=f"{mark}{{{well.name}}}") for well in survey.wells)
    horizons = tuple(replace(horizon, name=mark + horizon.name) for horizon in survey.horizons)
    window = driver.open(
        small_project.with_survey(replace(survey, title=mark, wells=wells, horizons=horizons))
    )
    window.workbench.change(ImpedanceSettings, f"Remove {mark}", nu=0.25)
    texts = set()
    for panel in window.area.panels:
        window.area.reveal(panel)
        driver.settle()
        items = [item for item in panel.canvas.scene().items() if isinstance(item, QGraphicsTextItem)]
        texts |= {item.toPlainText() for item in items}
        texts |= {as_shown(label.text(), label.textFormat()) for label in panel.findChildren(QLabel)}
        texts |= {as_shown(widget.toolTip()) for widget in panel.findChildren(QWidget)}
    texts |= {as_shown(label.text(), label.textFormat()) for label in window.findChildren(QLabel)}
    texts |= {
        action.text().replace("&&", "\0").replace("&", "").replace("\0", "&")
        for action in window.findChildren(QAction)
    }
    named = [text for text in texts if "Q&" in text or "QA" in text]
    assert len(named) > 5 and [text for text in named if mark not in text] == []


def test_a_plot_themed_while_hidden_lines_up_with_its_neighbour(qtbot):
    canvas = Canvas()
    qtbot.addWidget(canvas)
    shown, hidden = (canvas.add(Plot("Impedance", "Time")) for _ in range(2))
    for plot in (shown, hidden):
        plot.show_title("Is")
    canvas.show()
    hidden.setVisible(False)
    canvas.apply_theme(current_theme())
    hidden.setVisible(True)
    for plot in (shown, hidden):
        plot.grid.activate()
    assert hidden.box.pos() == shown.box.pos()
    assert hidden.getAxis("bottom").height() == shown.getAxis("bottom").height() > 0
    assert not hidden.getAxis("right").isVisible()
