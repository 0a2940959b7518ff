import json
import math
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from raylith.core.errors import InputError
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.bodies.settings import BodySettings, FaciesBodies
from raylith.core.methods.conditioning.settings import ConditioningSettings
from raylith.core.methods.inversion.settings import ElasticSettings, Method, Modes
from raylith.core.methods.lithology.settings import FaciesLogSettings, FaciesSettings
from raylith.core.methods.pinning.stages import CHANGES, pin
from raylith.core.methods.registration.settings import RegistrationSettings
from raylith.core.methods.target.settings import PaySettings, TargetSettings
from raylith.core.methods.ties.settings import PsTieSettings, TieEdit, TieSettings, WaveletSettings
from raylith.core.methods.weighted_stacks.settings import WeightedStackSettings
from raylith.core.methods.wells.settings import LogSettings
from raylith.core.parameters import Field
from raylith.core.project.project import Project
from raylith.core.project.settings_tables import keys_of, settings_tables
from raylith.core.project_files.settings_keys import settings_keys
from raylith.core.project_files.survey_file import read_survey
from raylith.core.runs.html_report import report_html
from raylith.core.runs.report import gather_report

WELL = '[[wells]]\nname = "W"\nlogs = "w.las"\n'
SETTINGS = """
log_edits = { despike = true }
tie.ps = { shift_ms = 8, phase_deg = 90 }

[inversion]
method = "two-step"
modes = "PP"
elastic_prior = 2

[registration]
lowest_vp_vs = 6.5
highest_vp_vs = 7

[[wavelets.pp.profiles]]
profile = 1
method = "ricker"
frequency_hz = 28

[conditioning.ps]
outer_mute_deg = [[1000, 45]]

[facies]
priors_percent = { "gas sand" = 25 }

[facies_logs]
cutoffs = [{ facies = "sand", attribute = "AI", high = 6000 }]

[[stochastic_facies.bodies]]
facies = "sand"
thickness_ms = 500
"""


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "s.toml").write_text(WELL + text, "utf-8")
        return read_survey(tmp_path / "s.toml")

    return read


def fields_under(keys):
    for key, inner in keys.items():
        yield from [(key, inner)] if isinstance(inner, Field) else fields_under(inner)


def test_keys_are_read_in_their_units(read):
    get = read(SETTINGS).get
    assert get(LogSettings).of("W").despike
    assert get(PsTieSettings).edits == (TieEdit("W", shift=0.008, phase=math.pi / 2),)
    assert get(TieSettings) == TieSettings()
    assert get(ElasticSettings) == ElasticSettings(2.0, method=Method.TWO_STEP, modes=Modes.PP)
    assert get(RegistrationSettings) == RegistrationSettings(lowest_ratio=6.5, highest_ratio=7)
    assert [get(WaveletSettings).of(profile).frequency for profile in (0, 1)] == [None, 28]
    ps = get(ConditioningSettings).ps
    assert (ps.outer_mute, ps.mutes_are_angles) == (((1.0, math.pi / 4),), True)
    assert get(FaciesSettings).priors == (("gas sand", 0.25),)
    assert get(FaciesLogSettings).cutoffs[0].high == 6e6
    assert get(BodySettings) == BodySettings(bodies=(FaciesBodies("sand", thickness=0.5),), run=True)


def test_a_table_asks_for_its_run_unless_it_says_not(read):
    assert read("").settings == ()
    assert set(read("[target]\n[weighted_stack]\n[stochastic_facies]").settings) == {
        TargetSettings(run=True),
        WeightedStackSettings(write=True),
        BodySettings(run=True),
    }
    project = read("[target]\nrun = false\ngas_cutoff = 0.5")
    assert project.settings == (PaySettings(0.5),)
    assert settings_tables(project) == {"target": {"gas_cutoff": 0.5, "run": False}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[weighted_stack]\nmaximum_angle_deg = 70", "maximum_angle_deg: .* 5° to 60°, not 70°"),
        ("[conditioning.pp]\nradon_mute_ms = [[0, 2]]", "pp, radon_mute_ms: .* at least 4 ms, not 2 ms"),
        ("[facies]\npriors_percent = { sand = 120 }", "0 to 100%, not 120%"),
        ("log_edits.spike_length_m = 0", "wells 1, log_edits, spike_length_m: .* above 0 m, not 0 m"),
        ("tie.pp.shift = 8", "wells 1, tie, pp, shift: unknown key; did you mean shift_ms"),
        ("[wavelets]\nmethod = 'ricker'", "wavelets, method: unknown key; the choices are pp, ps"),
        ("[registration]\nlowest_vp_vs = 7\nrefine = false", "lowest_vp_vs: the bounds of Vp/Vs must ascend"),
        ("[conditioning.pp]\ninner_mute_m = [[0, 9]]\nouter_mute_deg = [[0, 9]]", "all in m or all in °"),
        ("[[wavelets.ps.profiles]]\norder = 2", "profiles 1, profile: this key is needed"),
        ("[[stochastic_facies.bodies]]\nfacies = 'a'\n" * 2, "the facies 'a' is listed twice"),
        ("[facies_logs]\ncode_names = { shale = 1 }", "expected a code and its name"),
    ],
)
def test_mistakes_are_explained_in_display_units(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_every_key_carries_its_unit_and_every_range_is_enforced():
    for key, field in fields_under(settings_keys()):
        assert key.endswith(keys_of(field)[key].suffix) or key == "velocities"
        if field.parameter.valid and not field.parameter.form:
            # This fails for a `__post_init__` that does not call that of its base.
            blank = TieEdit("W") if field.owner is TieEdit else field.owner()
            with pytest.raises(InputError, match="not nan"):
                replace(blank, **{field.name: (math.nan,) if field.is_tuple else math.nan})


def test_the_pinned_comparison_is_in_display_units():
    project = pin(Project()).changed(WeightedStackSettings, largest_angle=math.radians(35))
    project = project.changed(FaciesSettings, priors=(("sand", 0.1),)).changed(
        ElasticSettings, modes=Modes.PP
    )
    project = project.with_settings(BodySettings().with_bodies(FaciesBodies("sand", thickness=0.012)))
    assert {(each.name, each.pinned, each.present) for each in Evaluation(project).get(CHANGES)} == {
        ("Weighted stack: maximum angle", "40°", "35°"),
        ("Facies: priors", "none", "sand 10%"),
        ("Elastic: data", "PP and PS", "PP only"),
        ("Stochastic facies: sand: thickness", "automatic", "12 ms"),
    }


def test_the_reports_list_what_differs_from_the_defaults():
    project = Project().changed(RegistrationSettings, picking_error=0.012)
    evaluation = Evaluation(project.with_settings(TieSettings().edited("<W>", phase=math.radians(30))))
    report = gather_report(evaluation)
    assert json.loads(report.to_json())["settings"] == {
        "registration": {"horizon_error_ms": 12},
        "wells": [{"name": "<W>", "tie": {"pp": {"phase_deg": 30}}}],
    }
    page = report_html(evaluation, report)
    assert "wells (&lt;W&gt;).tie.pp" in page and "horizon_error_ms" in page


def test_the_manual_lists_the_keys_as_they_are_declared():
    script = runpy.run_path(str(Path(__file__).parents[3] / "docs" / "settings_page.py"))
    assert script["PAGE"].read_text("utf-8") == script["page_text"](), "run python docs/settings_page.py"
