import numpy as np
import pytest
from PySide6.QtCore import Qt

from raylith.core.data import Domain, Mode
from raylith.core.methods.weighted_stacks.settings import WeightedStackSettings
from raylith.core.methods.weighted_stacks.stages import WEIGHTED_STACKS, Method
from raylith.views.panels.log_panel import LogPanel
from raylith.views.plotting.names import CurveNames
from raylith.views.weighted_stacks.amplitude_panel import AmplitudePanel
from raylith.views.weighted_stacks.section_panel import StackSectionPanel
from raylith.views.weighted_stacks.weights_panel import WeightsPanel
from raylith.views.weighted_stacks.wells_panel import StackWellsPanel


@pytest.fixture
def section(driver, window):
    assert not window.workbench.live.results.settled(WEIGHTED_STACKS)
    window.show_workspace("Stacks")
    driver.settle()
    return window.panel(StackSectionPanel)


def test_the_panels_follow_the_shift_and_the_method(driver, window, section, qtbot):
    weights, wells = window.panel(WeightsPanel), window.panel(StackWellsPanel)
    section.variants.choose("ΔJ/J")
    driver.settle()
    assert wells.results.currentText() == "ΔJ/J"
    before = section.view.section.values
    curves = {method: curve.getData()[0] for method, curve in wells.inverted.items()}
    driver.drag_slider(window.parameters.control(WeightedStackSettings, "ps_shift").slider, 25)
    assert np.std(section.view.section.values - before) > 0.3 * np.std(before)
    same = [
        method for method, old in curves.items() if np.array_equal(old, wells.inverted[method].getData()[0])
    ]
    assert same == [Method.PP]
    assert weights.plots[Mode.PS].picture.isVisible()
    box = window.parameters.control(WeightedStackSettings, "method").box
    for _ in range(2):
        qtbot.keyClick(box, Qt.Key.Key_Down)
    driver.settle()
    assert not weights.plots[Mode.PS].picture.isVisible()
    assert "PS" not in window.panel(AmplitudePanel).footer.text()


def test_the_chosen_horizon_lies_flat_in_time_and_in_depth(driver, window, section):
    def reliefs():
        items = [item for each in section.overlays.overlays for item in section.overlays.items_of(each)]
        return [np.nanstd(y) for item in items if isinstance(item, CurveNames) for _, (_, y) in item.curves]

    control = window.parameters.control(WeightedStackSettings, "horizon")
    control.box.choose("Top reservoir")
    for layer, domain in (("stack_impedances", Domain.PP_TIME), ("stack_depth", Domain.DEPTH)):
        section.show_layer(layer)
        driver.settle()
        assert section.view.link.domain is domain
        assert len(reliefs()) == 3 and min(reliefs()) < 1e-3
    window.workbench.document.history.undo()
    driver.settle()
    assert min(reliefs()) > 10 and control.box.currentIndex() == 0


def test_the_log_panel_compares_the_property_that_the_section_shows(driver, window):
    logs = window.panel(LogPanel)
    logs.results.choose("BLIMP impedance")
    window.section.show_layer("stack_impedances")
    driver.settle()
    window.section.variants.choose("Is")
    driver.settle()
    assert logs.impedance.getAxis("top").labelText == "Is"
    shown = window.section.view.section.values[logs.well.position]
    assert np.allclose(1000 * logs.inverted.getData()[0], shown)
