"""From an empty window to an inversion, through the dialogs alone."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.impedance.ray import RAY_IMPEDANCE
from raylith.core.project_files.survey_file import read_survey


def volve(user, folder):
    user.menu("File/Import", "Seismic…", folder / "volve_15_9_19A_gather.sgy")
    user.confirm()
    well = user.menu("File/Import", "Well or logs…", folder / "15_9-19.csv")
    user.type(well.form, name="15/9-19 A", datum=25)
    user.add_file("Checkshots…", folder / "volve_checkshot_15_9_19A.txt")
    user.confirm()
    user.menu("File/Import", "Deviation…", folder / "volve_path_15_9-19_A.txt")
    user.confirm()
    return "2480, 2760"


def torosa(user, folder):
    names = (
        "Torosa1_seismic_alongwell_0_0.sgy",
        "Torosa1Decim.LAS",
        "Torosa1_TZV_DEPTH_CS_CALIBRATED_LOGS.LAS",
    )
    user.drop(*(folder / name for name in names))
    user.confirm()
    user.type(user.dialog.form, name="Torosa-1", datum=20.79)
    user.confirm()
    return "2480, 2960"


def penobscot(user, folder):
    seismic = user.drop(*(folder / name for name in ("tops.txt", "L-30.las", "penobscot_xl1155.sgy")))
    user.type(seismic.bytes, trace_byte=189)
    user.confirm()
    user.type(user.dialog.form, name="L-30", datum=30.2, anchor_depth=350.5, anchor_time=414.5, trace=1177)
    user.confirm()
    return "1000, 2800"


def modelled_line(user, folder):
    horizons = [f"{name}_{mode}.txt" for name in ("upper", "middle", "lower") for mode in ("pp", "ps")]
    names = ["ps_gathers.sgy", "pp_gathers.sgy", "w1.las", "w1_checkshot.txt", "w1_facies.csv", *horizons]
    user.drop(*(folder / name for name in names))
    user.confirm()
    user.confirm()
    user.type(user.dialog.form, name="W1", trace=1071)
    while user.dialog:
        user.confirm()
    return "1480, 2200"


@pytest.mark.parametrize("steps", [volve, torosa, penobscot, modelled_line])
def test_the_dialogs_give_what_the_survey_file_gives(user, field_data, steps):
    folder = field_data / steps.__name__
    user.window.menus.action("File", "New").trigger()
    window_text = steps(user, folder)
    fields = {each.accessibleName(): each for each in user.window.parameters.findChildren(QLineEdit)}
    for end, text in zip(("from", "to"), window_text.replace(",", " ").split(), strict=True):
        field = fields[f"Window {end}, in ms"]
        field.selectAll()
        user.qtbot.keyClicks(field, text)
        user.qtbot.keyClick(field, Qt.Key.Key_Return)
    user.show_panels()
    expected = read_survey(folder / "survey.toml")
    assert user.workbench.project == expected
    wanted = Evaluation(expected, user.driver.cache).get(RAY_IMPEDANCE)
    assert wanted.absolute
    np.testing.assert_array_equal(user.window.section.view.section.values, wanted.sections[-1].values)
