import numpy as np
from PySide6.QtCore import Qt

from raylith.core.methods.background.stages import DIP
from raylith.core.methods.faults.settings import FaultSettings
from raylith.core.methods.horizons.settings import HorizonSettings
from raylith.core.project_files.project_file import read_project, save_project
from raylith.views.features.faults import FaultFeature
from raylith.views.features.pick import PickFeature


def in_pick(driver, project):
    window = driver.open()
    window.show_workspace("Pick")
    window.workbench.document.open(project)
    driver.settle()
    return window, window.findChild(FaultFeature)


def test_a_fault_is_drawn_edited_saved_and_reopened(driver, small_project, tmp_path):
    window, feature = in_pick(driver, small_project)
    plot, middle = window.section.view.plot, np.mean(window.section.view.plot.box.viewRange()[1])
    feature.tool.trigger()
    driver.drag_on_plot(plot, [(8.5, middle - 100), (8.7, middle - 80), (10.5, middle + 100)])
    driver.drag_on_plot(plot, [(9.5, middle)])
    driver.drag_on_plot(plot, [(13.5, middle + 160)])
    driver.drag_on_plot(plot, [(8.5, middle - 100), (7, middle - 110), (6.5, middle - 120)])
    driver.drag_on_plot(plot, [(9.5, middle)], keys=Qt.KeyboardModifier.ShiftModifier)
    (fault,) = feature.faults.placed
    np.testing.assert_allclose(fault.positions, [6.5, 10.5, 13.5], atol=0.1)
    np.testing.assert_allclose(1000 * fault.times - middle, [-120, 100, 160], atol=4)
    assert window.workbench.document.history.count() == 5
    feature.list.currentItem().setText(0, "West")
    save_project(window.workbench.project, tmp_path / "faulted.raylith")

    window.workbench.document.open(read_project(tmp_path / "faulted.raylith"))
    window.workbench.live.watch(feature, (DIP,))
    driver.settle()
    (again,), seismic = feature.faults.placed, window.workbench.live.results.value(DIP)
    assert again.name == "West" and np.array_equal(again.positions, fault.positions)
    assert seismic.dip.continuity[8, seismic.stack.axis.nearest(middle / 1000 - 0.01)] == 0


def test_a_found_fault_is_accepted_or_deleted_and_a_horizon_switched_off(driver, small_project):
    window, feature = in_pick(driver, small_project)
    (found,), history = feature.faults.found, window.workbench.document.history
    for button, picked in (("Accept", 1), ("Delete", 0)):
        feature.list.setCurrentItem(feature.list.topLevelItem(0))
        feature.buttons.named[button].click()
        driver.settle()
        assert not feature.faults.found and len(feature.faults.placed) == picked
        history.undo()
        driver.settle()
        assert [each.name for each in feature.faults.found] == [found.name]
    assert window.workbench.project.get(FaultSettings) == FaultSettings()
    window.findChild(PickFeature).list.topLevelItem(0).setCheckState(3, Qt.CheckState.Unchecked)
    assert [edit.guides for edit in window.workbench.project.get(HorizonSettings).edits] == [False]
