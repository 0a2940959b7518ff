import pickle
from dataclasses import replace

from PySide6.QtCore import QUrl

from raylith.app.cli import _print_warnings
from raylith.core.graph.stage import Publication
from raylith.core.notices import Severity, Topic, minor, placed, serious
from raylith.core.reporting.markup import warning_list
from raylith.views.features.warnings import Warnings
from raylith.views.importing.importer import Importer

MIXED = (placed("a.las", minor("a gap")), "<b>look</b>", placed("Well W", serious("no tie")))


def test_the_gravest_come_first_and_notes_fold_away_in_print(capsys):
    warnings = pickle.loads(pickle.dumps(Publication(warnings=MIXED, topic=Topic.TIES).notices))
    assert warnings == ["a.las: a gap", "<b>look</b>", "Well W: no tie"]
    _print_warnings(warnings, with_notes=False)
    first, second, rest = capsys.readouterr().err.splitlines()
    assert (first, second) == ("warning: [serious] Well W: no tie", "warning: <b>look</b>")
    assert rest.startswith("1 note")
    _print_warnings(warnings, with_notes=True)
    assert capsys.readouterr().err.endswith("note: a.las: a gap\n")
    page = warning_list(warnings)
    assert page.index("no tie") < page.index("&lt;b&gt;look") < page.index("<details>") < page.index("a gap")


def test_a_warning_leads_to_where_it_is_mended(driver, small_project):
    survey = small_project.survey
    lost = replace(survey.wells[0], name="Lost", trace=99999, x=None, y=None)
    window = driver.open(replace(small_project, survey=replace(survey, wells=(*survey.wells, lost))))
    feature, first = window.findChild(Warnings), window.status.warnings[0]
    assert first.severity is Severity.SERIOUS and "Lost" in first
    assert "1 serious" in window.status.warning_button.text()
    window.status.warning_button.click()
    feature.list.anchorClicked.emit(QUrl("0"))
    dialog = window.findChild(Importer).dialog
    assert dialog.windowTitle() == "Edit well" and not feature.popup.isVisible()
    dialog.reject()

    feature.list.show_warnings(Publication(warnings=MIXED, topic=Topic.CORRECTIONS).notices)
    assert "<b>look</b>" in feature.list.toPlainText() and "a gap" not in feature.list.toPlainText()
    feature.list.anchorClicked.emit(QUrl("notes"))
    assert "a gap" in feature.list.toPlainText()
    groups = {(name, g.declared.title) for g in window.parameters.groups for name in g.declared.workspaces}
    assert {(topic.workspace, topic.group) for topic in Topic if topic.workspace} <= groups
    window.show_workspace("Pick")
    feature.list.anchorClicked.emit(QUrl("2"))
    group = next(group for group in window.parameters.groups if group.declared.title == "Corrections")
    assert window.area.workspace == "Invert" and group.rows[0].isVisible()
