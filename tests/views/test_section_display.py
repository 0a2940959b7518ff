"""The section's colours, wiggles, names and place in the window."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import segyio
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from raylith.core.data import Domain
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.methods.profiles.stages import PP_STACK
from raylith.views.lithology.crossplot_panel import CrossplotPanel
from raylith.views.panels.pictures import as_svg
from raylith.views.plotting.canvas import Canvas, Plot
from raylith.views.plotting.colours import colour_table
from raylith.views.plotting.names import CurveNames, WellNames
from raylith.views.plotting.units import choose_unit
from raylith.views.window.file_prompts import FilePrompt


def limits(section):
    return section.view.colouring.low, section.view.colouring.high


def command(panel, text):
    next(action for action in panel.actions() if action.text().startswith(text)).trigger()


def test_colours_are_fitted_typed_dragged_and_kept(driver, window, small_project, qtbot):
    section, cursor = window.section, window.workbench.cursor
    section.show_layer("ip")
    driver.settle()
    whole = limits(section)
    cursor.show_range(1.46, 1.56, Domain.PP_TIME)
    command(section, "Fit the colours")
    on_screen = section.view.section.crop(1.46, 1.56).values
    assert limits(section) == pytest.approx(np.percentile(on_screen, [0.5, 99.5]), rel=0.01)
    assert np.ptp(limits(section)) < 0.6 * np.ptp(whole)

    editor = section.edit_colours()
    for box, text in (
        (editor.low, "9000"),
        (editor.high, "9500"),
        (editor.low, "deep"),
        (editor.high, "inf"),
    ):
        box.selectAll()
        qtbot.keyClicks(box, f"{text}\r")
    assert limits(section) == (9e6, 9.5e6) and editor.low.text() == "9000"
    start, end = (QPointF(editor.histogram.x_of(value), 30) for value in (9e6, 6e6))
    driver.drag(editor.histogram, [start, end])
    assert limits(section) == pytest.approx((6e6, 9.5e6), rel=0.001)
    editor.maps.choose("Spectrum")
    editor.reverse.click()
    qtbot.keyClick(editor, Qt.Key.Key_Escape)
    assert not editor.isVisible()

    kept = limits(section)
    window.workbench.document.open(small_project)
    section.show_layer("ip")
    driver.settle()
    assert limits(section) == kept
    assert np.array_equal(section.view.colouring.table[1:], colour_table("Spectrum")[:0:-1])
    section.reset_colours()
    assert limits(section) == whole


def test_the_trend_is_removed_and_wiggles_are_the_seismic(driver, window):
    section = window.section
    section.show_layer("ip")
    command(section, "Seismic wiggles")
    driver.settle()
    logged = np.log(section.view.section.values)
    stack, axis = window.workbench.live.results.value(PP_STACK), section.view.section.axis
    assert np.array_equal(section.view._wiggled[0].values, stack.crop(axis.start, axis.end).values)
    section.show_layer("detrended")
    driver.settle()
    relative = section.view.section.values
    slopes = [np.polyfit(axis.values, each.mean(axis=0), 1)[0] for each in (logged, relative)]
    assert abs(slopes[1]) < 0.05 * slopes[0]
    assert np.corrcoef(np.diff(logged).ravel(), np.diff(relative).ravel())[0, 1] > 0.95


def test_units_reach_the_read_out_and_the_crossplot(driver, window):
    section, crossplot = window.section, window.panel(CrossplotPanel)
    before = np.array(crossplot.scatter.plot.box.viewRange())
    try:
        window.menus.action("View/Units/Impedance", "ft/s·g/cm³").trigger()
        assert np.array(crossplot.scatter.plot.box.viewRange()) == pytest.approx(before / 0.3048, rel=0.02)
        time, line = section.view.section.axis.values[100], section.view.line
        point = section.canvas.mapFromScene(section.view.plot.box.mapViewToScene(QPointF(20, 1000 * time)))
        driver.mouse(section.canvas.viewport(), QEvent.Type.MouseMove, point)
        *_, value, unit = window.status.reading.text().split()
        sample = section.view.section.axis.nearest(window.workbench.cursor.pointer.time)
        assert float(value) == pytest.approx(section.view.section.values[20, sample] / 304.8, rel=1e-4)
        assert unit == "ft/s·g/cm³" and f"X {line.x[20]:.0f} m" in window.status.reading.text()
    finally:
        choose_unit("Impedance", "")
    window.show_workspace("Pick")
    assert not window.status.reading.text()


def test_the_section_is_largest_fills_the_window_and_keeps_its_zoom(driver, window):
    area, cursor = window.area, window.workbench.cursor

    def sizes():
        seen = {name: dock for name, dock in area.docks.items() if any(each.active for each in dock.panels)}
        return {name: dock.width() * dock.height() for name, dock in seen.items()}

    for name in ("Classify", "Invert"):
        window.show_workspace(name)
        driver.settle()
        before = sizes()
        assert before["section"] > 1.2 * max(size for key, size in before.items() if key != "section")
    fill = window.menus.action("View", "Fill the window with the panel")
    fill.trigger()
    driver.settle()
    assert list(sizes()) == ["section"] and window.section.width() > 0.95 * window.width()
    zoom = cursor.time_range(Domain.PP_TIME)
    window.show_workspace("Reservoir")
    cursor.show_range(1.8, 1.9, Domain.PP_TIME)
    window.show_workspace("Invert")
    driver.settle()
    assert sizes() == before and window.tree.isVisible() and not fill.isChecked()
    assert window.section.view.plot.box.viewRange()[1] == pytest.approx(1000 * np.array(zoom))

    menu = window.menus.menu("File")
    menu.popup(window.pos())
    claim = QKeyEvent(QEvent.Type.ShortcutOverride, Qt.Key.Key_Right, Qt.KeyboardModifier.NoModifier)
    claim.ignore()
    QApplication.sendEvent(window.section.canvas, claim)
    menu.close()
    assert claim.isAccepted()


def test_an_old_picture_is_marked_and_never_stays_under_another_name(driver, window, qtbot):
    section, workbench = window.section, window.workbench
    workbench.change(ImpedanceSettings, "Change ν", nu=0.2)
    workbench.cancel()
    qtbot.waitUntil(lambda: section.mark == "Out of date")
    section.show_layer("pp_fold")
    workbench.cancel()
    qtbot.waitUntil(lambda: "stopped" in section.hint)
    assert section.view.section is None
    workbench.live.refresh()
    driver.settle()
    assert section.view.section.quantity.name == "Fold" and not section.mark


def test_exports_are_named_for_what_they_hold(driver, window, tmp_path):
    section = window.section
    assert section.layer.title_of(replace(section.view.section, name="PP stack")) == "Ray impedance"
    assert section.picture_title.startswith("Ray impedance, p = ")
    assert as_svg(section).decode().count(section.picture_title) == 2
    window.menus.action("File/Export", "Section as SEG-Y…").trigger()
    prompt = window.findChildren(FilePrompt)[-1]
    assert "Ray_impedance_p_0" in prompt.selectedFiles()[0]
    prompt.selectFile(str(tmp_path / "ri.sgy"))
    prompt.accept()
    driver.settle()
    with segyio.open(tmp_path / "ri.sgy", ignore_geometry=True) as file:
        assert b"ray impedance, p" in bytes(file.text[0]).lower()


def test_names_keep_off_each_other_and_off_the_curves(qtbot):
    canvas, x = Canvas(), np.arange(100.0)
    qtbot.addWidget(canvas)
    box = canvas.add(Plot(downward=True)).box
    curves = [(f"Horizon {level}", x, level + 0.3 * x) for level in (10, 30, 32)]
    wells = [(f"Well {place}", np.array([place]), np.zeros(1)) for place in (60.0, 61.0)]
    items = CurveNames(box, curves), WellNames(box, wells)
    for item in items:
        box.addItem(item)
    box.setRange(xRange=(40, 100), yRange=(0, 100), padding=0)
    canvas.resize(600, 400)
    canvas.show()
    canvas.grab()
    places = [place for item in items for _, place in item.names]
    assert len(places) == 5 and not any(one.intersects(other) for one, other in combinations(places, 2))
    points = [box.mapViewToScene(QPointF(*point)) for _, *xy in curves for point in zip(*xy, strict=True)]
    assert not any(place.contains(point) for place in places for point in points)
