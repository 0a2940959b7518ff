import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from raylith.core.data.survey import Survey
from raylith.core.lithology.labels import Cutoff, Painted
from raylith.core.methods.background import settings as background
from raylith.core.methods.conditioning.settings import DraftSettings, draft_of
from raylith.core.project.project import Project
from raylith.core.project.settings_tables import settings_tables
from raylith.core.project_files.survey_file import read_survey
from raylith.views.bodies.parameters import FaciesChoice
from raylith.views.features.tie import TieFeature
from raylith.views.parameters.control import Control

UNUSUAL = {
    "priors": (("gas sand", 0.25),),
    "code_names": ((1, "shale"),),
    "cutoffs": (Cutoff("sand", "AI", high=6e6),),
    "minerals": (("calcite", 1.0),),
    "painted": (Painted("W", 2000.0, 2010.0, "sand"),),
}


def another_value(spec):
    field = spec.field
    if field.parameter.form:
        return UNUSUAL[field.name]
    if field.options:
        return next(value for value in field.options.values() if value != field.default)
    if field.is_tuple:
        return tuple(tenths / 10 * spec.unit for tenths in range(1, 1 + (field.count or 2)))
    if field.type in (bool, str):
        return "a name" if field.type is str else not field.default
    return field.type(float(f"{min(spec.parameter.limits[1], 1e5) * 0.97:.3g}") * spec.unit)


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {toml(item)}" for key, item in value.items()) + "}"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


def test_every_control_has_a_key_that_gives_its_value_back(window, tmp_path):
    well = window.findChild(TieFeature).tying.well
    window.findChild(FaciesChoice).box.offer(["sand"])
    controls = window.findChildren(Control)
    assert len(controls) > 100
    for spec in (control.spec for control in controls):
        project = Project()
        if spec.field.name == "route":
            project = spec.part.changed_in(project, "moveout", True)
        project = spec.changed_in(project, another_value(spec))
        project = project.with_settings(draft_of(project)).with_settings(DraftSettings())
        tables = settings_tables(project)
        assert tables, spec.label
        tables["wells"] = [{"name": well, "logs": "w.las", **tables.get("wells", [{}])[0]}]
        text = "\n".join(f"{key} = {toml(value)}" for key, value in tables.items())
        (tmp_path / "survey.toml").write_text(text, "utf-8")
        assert replace(read_survey(tmp_path / "survey.toml"), survey=Survey()) == project, text


ADDED = """
    taper: float = parameter(0.02, "Taper", "Lessens ringing.", unit=Unit.MILLISECOND, valid=Range(0, 80))


@dataclass(frozen=True)
class DipSettings(Settings, key="dips", group=DockGroup("Dips", ("Invert",))):
    steepest: float | None = parameter(None, "Steepest dip", "More follows noise.", unit=Unit.DEGREE)
    passes: int | None = parameter(None, "Passes", "More are slower.", valid=Range(1, 9))
"""
USE = """
import importlib.util, json, sys

edited = importlib.util.spec_from_file_location("raylith.core.methods.background.settings", "settings.py")
sys.modules[edited.name] = settings = importlib.util.module_from_spec(edited)
edited.loader.exec_module(settings)

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from raylith.controllers.workbench import Workbench
from raylith.core.api import Evaluation, Project, pin, read_project, read_survey, save_project
from raylith.core.methods.pinning.stages import CHANGES
from raylith.core.runs.report import gather_report
from raylith.views.window.main_window import MainWindow

application, window = QApplication([]), MainWindow(Workbench(True))
window.workbench.document.open(pin(Project(settings=read_survey("survey.toml").settings)))
window.show()
shown = []
for name in ("taper", "steepest", "passes"):
    kind = settings.BackgroundSettings if name == "taper" else settings.DipSettings
    control = window.parameters.control(kind, name)
    group = next(group for group in window.parameters.groups if control in group.rows)
    group.unfold(True)
    shown.append([group.heading.text(), control.spec.label, control.box.text(), control.isVisible()])
    control.box.selectAll()
    QTest.keyClicks(control.box, "7\\r")
save_project(window.workbench.project, "saved.raylith")
window.close_guards.clear()
window.close()
evaluation = Evaluation(read_project("saved.raylith"))
changes = [list(vars(change).values()) for change in evaluation.get(CHANGES)]
print(json.dumps([shown, changes, json.loads(gather_report(evaluation).to_json())["settings"]]))
"""


def test_a_parameter_is_added_by_editing_one_file(tmp_path):
    """To a copy of one settings.py, which a process of its own loads in place of the real one."""
    (tmp_path / "settings.py").write_text(Path(background.__file__).read_text("utf-8") + ADDED, "utf-8")
    (tmp_path / "survey.toml").write_text(
        '[[seismic]]\npath = "a.sgy"\n[background]\ntaper_ms = 30\n[dips]\nsteepest_deg = 40\n'
    )
    done = subprocess.run(
        [sys.executable, "-c", USE], cwd=tmp_path, capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 0, done.stderr
    shown, changes, reported = json.loads(done.stdout)
    assert shown == [
        ["Background model", "Taper (ms)", "30", True],
        ["Dips", "Steepest dip (°)", "40", True],
        ["Dips", "Passes", "", True],
    ]
    assert changes == [
        ["Background: taper", "30 ms", "7 ms"],
        ["Dips: steepest dip", "40°", "7°"],
        ["Dips: passes", "automatic", "7"],
    ]
    assert reported == {"background": {"taper_ms": 7}, "dips": {"steepest_deg": 7, "passes": 7}}
