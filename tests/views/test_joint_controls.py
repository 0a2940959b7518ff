import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from raylith.core.inversion.result import Method
from raylith.core.methods.inversion.settings import ElasticSettings, Modes


def test_choosing_the_method_or_the_data_redraws_the_section_and_can_be_undone(qtbot, driver, window):
    window.section.show_layer("is")
    driver.settle()
    view, document = window.section.view, window.workbench.document
    before = view.picture.image.copy()
    for field, chosen in (("method", Method.TWO_STEP), ("modes", Modes.PP)):
        qtbot.keyClick(
            window.parameters.control(ElasticSettings, field).findChild(QComboBox), Qt.Key.Key_Down
        )
        driver.settle()
        assert getattr(document.project.get(ElasticSettings), field) is chosen
        assert np.mean(view.picture.image != before) > 0.2
        document.history.undo()
        driver.settle()
        assert np.array_equal(view.picture.image, before)
