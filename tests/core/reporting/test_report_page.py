import json
import re
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser

import pytest

from raylith.core.errors import InputError
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Outcome
from raylith.core.methods.survey.sources import WELL_FILES
from raylith.core.project.project import Project
from raylith.core.project_files.opening import open_project
from raylith.core.runs.html_report import report_html, write_report
from raylith.core.runs.report import gather_report
from raylith.core.runs.run import run

MARKUP = '<b onclick="x">&\'"</b>'
ALWAYS = {"How far to trust it", "Files"}


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.attributes, self.texts = set(), [], []
        self.chapters = set(re.findall(r"<h2[^>]*>(.*?)</h2>", markup))
        self.feed(markup)
        self.text = "\n".join(self.texts)
        drawn = [value for name, value in self.attributes if name in ("d", "x", "y", "width", "viewbox")]
        assert not re.search("nan|inf", " ".join(drawn))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, text):
        self.texts.append(text)


def test_a_run_writes_one_page_with_every_chapter(small_project, shared_cache, tmp_path):
    run(Evaluation(small_project, shared_cache), tmp_path)
    page, figures = (
        Page((tmp_path / "report.html").read_text("utf-8")),
        json.loads((tmp_path / "report.json").read_text()),
    )
    assert page.chapters >= ALWAYS | {
        *(
            "Results",
            "Facies",
            "At the wells",
            "Uncertainty",
            "Fit to the seismic",
            "Wells and ties",
            "Wavelets",
        ),
        *("Registration", "Reflectivity and convergence", "Parameters"),
    }
    assert all(value.startswith(("#", "data:")) for name, value in page.attributes if name in ("href", "src"))
    assert "Synthetic data:" in page.text
    assert all(warning in page.texts for warning in figures["warnings"])
    assert all(facts["path"] in page.texts for facts in figures["inputs"])
    assert f"{figures['wells']['SYN-1']['blind']['ip']['error_percent']:.1f}%" in page.text
    assert {"SYN-2", "Top reservoir", "PS time (ms)", "gas sand"} <= set(page.texts)


def test_figures_with_no_chapter_are_shown_as_tables(small_project, shared_cache):
    evaluation = Evaluation(small_project, shared_cache)
    report = gather_report(evaluation)
    page = Page(
        report_html(evaluation, replace(report, figures={**report.figures, "net_pay": {"mean_m": 17.5}}))
    )
    assert "Net pay" in page.chapters
    assert "mean (m)\n17.5" in page.text


def test_users_text_stays_text(small_project, shared_cache):
    survey = small_project.survey
    horizons = tuple(replace(each, name=f"{MARKUP}{each.name}", ps=None) for each in survey.horizons)
    project = small_project.with_survey(
        replace(survey, title=MARKUP, horizons=horizons, seismic=survey.seismic[:1])
    )
    wells = tuple(
        replace(
            well,
            name=MARKUP + well.name,
            tops=tuple(replace(top, name=MARKUP) for top in well.tops),
            facies=tuple(replace(each, name=MARKUP + each.name) for each in well.facies),
        )
        for well in Evaluation(project, shared_cache).get(WELL_FILES)
    )
    page = Page(report_html(Evaluation(project, shared_cache, {WELL_FILES: Outcome("marked up", wells)})))
    assert "b" not in page.tags
    assert "onclick" not in dict(page.attributes)
    assert {MARKUP, f"{MARKUP}SYN-1", f"{MARKUP}shale", f"{MARKUP}Top reservoir"} <= set(page.texts)


@pytest.mark.parametrize(
    ("lacking", "present", "absent"),
    [
        ("wells", {"Results", "Wavelets", "Fit to the seismic"}, "At the wells"),
        ("seismic", {"Facies"}, "Results"),
    ],
)
def test_a_survey_without_wells_or_seismic(small_project, shared_cache, lacking, present, absent):
    project = small_project.with_survey(replace(small_project.survey, **{lacking: ()}))
    page = Page(report_html(Evaluation(project, shared_cache)))
    assert page.chapters >= ALWAYS | present
    assert absent not in page.chapters
    assert "No result could be checked against a log." in page.texts


@pytest.mark.parametrize("name", ["volve", "torosa"])
def test_one_real_gather_or_trace(field_data, name):
    page = Page(report_html(Evaluation(open_project(field_data / name / "survey.toml"))))
    assert {"Results", "At the wells", "Wells and ties", "Uncertainty"} <= page.chapters
    assert "has no blind test" in page.text
    assert "Synthetic data" not in page.text


def test_the_report_never_replaces_an_input(small_project, shared_cache):
    with pytest.raises(InputError, match="one of the project's inputs"):
        write_report(Evaluation(small_project, shared_cache), small_project.survey.paths[-1])


def test_an_empty_project_is_reported_without_qt():
    assert Page(report_html(Evaluation(Project()))).chapters >= ALWAYS
    script = (
        "import sys; from raylith.core.runs.html_report import *; report_html(Evaluation(Project()));"
        "sys.exit('PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
