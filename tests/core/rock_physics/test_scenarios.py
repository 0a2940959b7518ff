import json
from dataclasses import replace

import numpy as np
import pytest

from raylith.core.api import (
    FACIES,
    SCENARIOS,
    WEDGE,
    Evaluation,
    Recipe,
    Scenario,
    ScenarioSettings,
    generate_line,
    read_project,
    read_survey,
    run,
    write_synthetic,
)
from raylith.core.errors import InputError

GAS = '\n[[scenarios]]\nname = "gas sand"\nfacies = "brine sand"\nfluid = "gas"\n'


def wells_only(small_survey, tmp_path, text):
    folder, survey = small_survey.parent.as_posix(), tmp_path / "survey.toml"
    files = f'logs = ["{folder}/syn-2.las"]\nfacies = "{folder}/syn-2_facies.csv"'
    survey.write_text(f'[[wells]]\nname = "dry"\n{files}\n{text}', "utf-8")
    return survey


def test_three_keys_find_the_gas_from_a_well_in_the_water_leg(tmp_path):
    line = generate_line(Recipe(seed=8, positions=40, spacing=100.0, samples=150, wells=(0.9,)))
    survey = write_synthetic(line, tmp_path)
    survey.write_text(survey.read_text("utf-8") + GAS, "utf-8")
    evaluation = Evaluation(read_survey(survey))
    result = evaluation.get(FACIES)
    shown = result.prediction.shown
    found = result.prediction.most_probable.values == result.names.index("gas sand")
    true = line.truth.facies[:, line.truth.model.axis.between(shown.axis.start, shown.axis.end)] == 2
    assert result.trained.modelled == ("gas sand",)
    assert "gas sand (modelled)" in shown.categories
    assert 2 * np.sum(found & true) / (found.sum() + true.sum()) > 0.85
    tuning = evaluation.get(WEDGE)
    assert tuning.wavelet == "tied wavelet"
    assert 0 < tuning.thinnest < tuning.wedge.tuning_thickness


def test_the_defaults_turn_a_brine_sand_into_the_gas_sand_of_another_generator(field_data):
    project = read_survey(field_data / "modelled_line" / "survey.toml")
    wells = tuple(replace(well, trace=None) for well in project.survey.wells)
    project = project.with_survey(replace(project.survey, seismic=(), horizons=(), wells=wells))
    (modelled,) = (
        Evaluation(project.with_settings(ScenarioSettings((Scenario("x"),)))).get(SCENARIOS).modelled
    )
    well = modelled.wells[0]

    def depths(name):
        beds = [each for each in well.source.facies if each.name == name]
        return np.any([(well.measured_depth > e.top) & (well.measured_depth < e.base) for e in beds], axis=0)

    gas, impedance = depths("gas sand"), well.p_velocity * well.density
    nearby = depths("brine sand") & (np.abs(well.depth - well.depth[gas].mean()) < 150)
    assert modelled.scenario.facies == "brine sand"
    assert impedance[nearby].mean() == pytest.approx(impedance[gas].mean(), rel=0.03)


def test_a_run_without_seismic_reports_and_saves_a_scenario(small_survey, tmp_path):
    extra = "saturation_percent = 60\npressure_mpa = 30\nminerals_percent = { quartz = 80, clay = 20 }\n"
    project = read_survey(wells_only(small_survey, tmp_path, GAS.replace("gas sand", "<b>gas") + extra))
    run(project, tmp_path / "out")
    report = json.loads((tmp_path / "out" / "report.json").read_text("utf-8"))
    figures, priors = report["scenarios"]["<b>gas"], report["facies"]["priors"]
    assert (figures["pressure_mpa"], figures["minerals_percent"]["clay"]) == pytest.approx((30, 20))
    assert figures["modelled"]["vp_m_s"] < figures["logged"]["vp_m_s"]
    assert priors["<b>gas"] == pytest.approx(priors["brine sand"] / 9)
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "Tuning at" in page and "<b>gas" not in page
    assert read_project(tmp_path / "out" / "project.raylith") == project


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GAS.replace("brine sand", "brine snad"), "no well has the facies 'brine snad'; they have shale"),
        (GAS.replace('"gas"', '"steam"'), "scenarios 1, fluid: 'steam' is not known"),
        (GAS + "saturation = 0.5", "did you mean saturation_percent"),
        (GAS + "minerals_percent = { qartz = 100 }", "minerals_percent: 'qartz' is not one of the minerals"),
        (GAS + 'porosity_log = "PHIT"', "no well has the curve 'PHIT'"),
        (GAS + GAS, "listed twice"),
        ('[predicted_log]\nlog = "PHIT"', "the choices are Porosity, Log GR"),
    ],
)
def test_a_mistake_is_named(small_survey, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        run(read_survey(wells_only(small_survey, tmp_path, text)), tmp_path / "out")
