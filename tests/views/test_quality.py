from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt

from raylith.core.data import Domain
from raylith.core.methods.pinning.settings import PinSettings
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.project.project import Project
from raylith.views.quality.compare_page import ComparePage
from raylith.views.quality.reflectivity_pages import DistributionPage, IterationsPage
from raylith.views.quality.section_pages import DataFitPage
from raylith.views.quality.warnings_panel import WarningsPanel
from raylith.views.quality.wells_page import WellsPage
from raylith.views.window.file_prompts import FilePrompt


def turn_to(driver, window, kind):
    window.show_workspace("QC")
    page = window.panel(kind)
    window.area.reveal(page)
    driver.settle()
    return page


def click(driver, page, action):
    driver.qtbot.mouseClick(page.toolbar.widgetForAction(action), Qt.MouseButton.LeftButton)
    driver.settle()


def test_the_pages_show_wells_residuals_and_iterations(driver, window):
    wells = turn_to(driver, window, WellsPage)
    shown = {name: item.getData()[0] for name, item in wells.tracks[0].shown.items()}
    errors = {name: np.nanmean(np.abs(values / shown["Log"] - 1)) for name, values in shown.items()}
    assert 0 < errors["Blind"] < errors["Background"]
    assert [wells.table.item(row, 1).text() for row in (0, 2)] == ["Inverted", "Blind"]
    wells.bands.choose("8–45 Hz")
    assert abs(np.nanmean(wells.tracks[0].shown["Log"].getData()[0])) < 1

    fit = turn_to(driver, window, DataFitPage)
    fit.profiles.choose(fit.profiles.names()[-1])
    seismic, _, residual = fit.views
    assert residual.section.axis.domain is Domain.PS_TIME
    assert residual.colouring.high == seismic.colouring.high
    assert residual.plot.box.width() == pytest.approx(seismic.plot.box.width(), abs=2)
    residual.plot.box.setXRange(10, 20, padding=0)
    assert seismic.plot.box.viewRange()[0] == pytest.approx([10, 20], abs=0.2)

    distribution = turn_to(driver, window, DistributionPage)
    scales, misfits = distribution.misfit.getData()
    assert scales[np.argmin(misfits)] == pytest.approx(distribution.in_use.value(), abs=1e-6)
    assert len(turn_to(driver, window, IterationsPage).spectra.key.entries) == 9


def test_a_slider_moves_the_difference_from_the_pin_and_raises_a_warning(driver, window):
    page, warnings = turn_to(driver, window, ComparePage), window.panel(WarningsPanel)
    assert "Nothing is pinned" in page.hint
    assert not warnings.list.warnings
    click(driver, page, page.pin_action)
    pinned = page.views[0].section.values
    assert not page.views[2].section.values.any()
    driver.drag_slider(window.parameters.control(ReflectivitySettings, "prewhitening").slider, 30)
    assert np.array_equal(page.views[0].section.values, pinned)
    assert page.views[2].section.values.any()
    assert page.preview_mark.isVisible() and page.preview_mark.text() == ""
    assert "pre-whitening η: automatic →" in page.footer.text()

    window.workbench.change(ReflectivitySettings, "Damp", prewhitening=1e4)
    driver.settle()
    assert "mostly from the prior" in warnings.list.toPlainText()
    click(driver, page, page.restore_action)
    assert "Nothing has changed" in page.footer.text()
    click(driver, page, page.unpin_action)
    window.workbench.document.history.undo()
    assert window.workbench.project.get(PinSettings).settings is not None


def test_the_file_menu_writes_the_report(driver, window, tmp_path):
    window.menus.action("File", "Write report…").trigger()
    prompt = window.findChildren(FilePrompt)[-1]
    prompt.selectFile(str(tmp_path / "qc.html"))
    prompt.accept()
    driver.settle()
    assert "How far to trust it" in (tmp_path / "qc.html").read_text("utf-8")


def test_every_page_says_what_it_lacks(driver, small_project):
    window, survey = driver.open(), small_project.survey
    pp_alone = replace(survey, wells=(), horizons=(), seismic=survey.seismic[:1])
    for project, drawn in (
        (Project(), set()),
        (Project(replace(survey, seismic=())), set()),
        (Project(pp_alone), {DataFitPage, DistributionPage, IterationsPage}),
    ):
        window.workbench.document.open(project)
        for kind in map(type, window.area.docks["quality"].panels):
            hint = turn_to(driver, window, kind).hint
            assert (hint == "") == (kind in drawn)
            assert hint != "Working…"
