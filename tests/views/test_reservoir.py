import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt

from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.target.settings import PaySettings, SavedTarget, TargetSettings
from raylith.views.reservoir.controls import TargetControls
from raylith.views.reservoir.misfit_panel import MisfitPanel
from raylith.views.reservoir.pay_panel import PayPanel
from raylith.views.reservoir.position_panels import GathersPanel, LayersPanel
from raylith.views.reservoir.section_panel import TargetSectionPanel


@pytest.fixture
def reservoir(driver, small_project):
    window = driver.open()
    window.show_workspace("Reservoir")
    window.workbench.document.open(small_project.changed(TargetSettings, layers=5, iterations=4))
    driver.settle()
    return window


def press(driver, window, text):
    driver.qtbot.mouseClick(window.findChild(TargetControls).buttons.named[text], Qt.MouseButton.LeftButton)


def test_a_run_outlives_other_edits_and_says_when_it_is_out_of_date(driver, reservoir):
    workbench, pay, status = (
        reservoir.workbench,
        reservoir.panel(PayPanel),
        reservoir.findChild(TargetControls).status,
    )
    assert "Run" in pay.hint
    assert "starting model" in reservoir.panel(GathersPanel).footer.text()
    press(driver, reservoir, "Run")
    workbench.change(PaySettings, "Cut-off", least_gas_fraction=0.3)
    driver.settle()
    assert status.text() == "The results are up to date."
    assert np.nanmax(pay.curve.getData()[1]) > 30
    assert reservoir.panel(TargetSectionPanel).view.section.name == "Vp/Vs"

    point = pay.canvas.mapFromScene(pay.plot.box.mapViewToScene(QPointF(22, 10)))
    driver.qtbot.mouseClick(pay.canvas.viewport(), Qt.MouseButton.LeftButton, pos=point)
    for kind in (MisfitPanel, LayersPanel):
        reservoir.area.reveal(reservoir.panel(kind))
    reservoir.panel(MisfitPanel).choosers[1].choose("Thickness 2")
    driver.settle()
    for kind in (MisfitPanel, LayersPanel):
        assert reservoir.panel(kind).footer.text().startswith("CDP 1023, inverted")

    workbench.change(TargetSettings, "Damping", damping=9.0)
    driver.settle()
    assert "have changed" in status.text()
    assert "have changed" in pay.footer.text()
    workbench.document.history.undo()
    driver.settle()
    assert status.text() == "The results are up to date."


def test_cancelling_then_choosing_a_horizon_and_being_told_why_it_cannot_run(driver, reservoir):
    reservoir.workbench.change(TargetSettings, "Layers", layers=12)
    press(driver, reservoir, "Run")
    press(driver, reservoir, "Cancel")
    driver.settle()
    assert reservoir.workbench.project.get(SavedTarget) == SavedTarget()
    assert reservoir.findChild(TargetControls).buttons.named["Run"].isEnabled()

    controls = reservoir.findChild(TargetControls)
    assert controls.choosers["horizon"].currentText() == "Auto: Top reservoir"
    controls.choosers["horizon"].choose("Lower sand")
    assert reservoir.workbench.project.get(TargetSettings).horizon == "Lower sand"
    reservoir.workbench.change(ProfileSettings, "One profile", ray_parameters=(1e-4,))
    driver.settle()
    assert "two ray parameters" in controls.status.text()
    assert not controls.buttons.named["Run"].isEnabled()
