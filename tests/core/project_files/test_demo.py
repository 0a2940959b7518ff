import numpy as np
import pytest

from raylith.app.cli import main
from raylith.core.data import Role
from raylith.core.errors import InputError
from raylith.core.graph.evaluation import Evaluation
from raylith.core.methods.horizons.files import HORIZON_FILES
from raylith.core.methods.survey.sources import PP_SEISMIC, PS_SEISMIC, WELL_FILES
from raylith.core.project_files import demo
from raylith.core.project_files.demo import write_demo, write_synthetic
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Flaws, Recipe, generate


@pytest.fixture(scope="module")
def line():
    return generate(Recipe(positions=12, samples=100))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_every_file_of_the_demo_says_that_it_is_synthetic(tmp_path):
    survey = read_survey(write_demo(tmp_path / "new" / "demo")).survey
    assert survey.synthetic and "Synthetic" in survey.title
    assert (len(survey.seismic), len(survey.wells), len(survey.horizons)) == (2, 2, 3)
    for name, content in contents(tmp_path / "new" / "demo").items():
        assert "synthetic" in content[:3200].decode("cp037" if name.endswith("sgy") else "utf-8").lower()


def test_only_the_field_like_demo_has_flaws_and_it_is_labelled(tmp_path, monkeypatch, line):
    recipes = []
    monkeypatch.setattr(demo, "generate", lambda recipe: recipes.append(recipe) or line)
    assert main(["demo", str(tmp_path)]) == main(["demo", str(tmp_path), "--field-like"]) == 0
    assert [(each.flaws, each.sand_change) for each in recipes] == [(Flaws(), 0), (Flaws.typical(), 1)]
    survey = read_survey(tmp_path / "survey.toml").survey
    assert survey.synthetic and "Synthetic" in survey.title and "field-like" in survey.title


def test_the_files_read_back_as_the_line(tmp_path, line):
    evaluation = Evaluation(read_survey(write_synthetic(line, tmp_path, 'A "title"\\')))
    for stage, seismic in ((PP_SEISMIC, line.pp), (PS_SEISMIC, line.ps)):
        read, made = evaluation.get(stage).gather(3), seismic.gather(3)
        np.testing.assert_array_equal(read.values, made.values)
        np.testing.assert_array_equal(read.live, made.live)
        np.testing.assert_allclose(read.axis.values, made.axis.values)
    for read, made in zip(evaluation.get(WELL_FILES), line.wells, strict=True):
        assert (read.position, read.tops, read.facies) == (made.position, made.tops, made.facies)
        for role in Role:
            np.testing.assert_allclose(
                read.logs.with_role(role).values, made.logs.with_role(role).values, 1e-3
            )
        np.testing.assert_allclose(read.checkshots.two_way_time, made.checkshots.two_way_time, atol=1e-5)
    read = {(item.name, item.domain): item.times for item in evaluation.get(HORIZON_FILES)}
    for made in line.horizons:
        np.testing.assert_allclose(read[made.name, made.domain], made.times, atol=1e-5)


def test_an_untouched_demo_is_replaced_and_other_files_stay(tmp_path, line):
    (tmp_path / "notes.txt").write_text("mine")
    write_synthetic(generate(Recipe(seed=2, positions=3, samples=60)), tmp_path)
    assert len(Evaluation(read_survey(write_synthetic(line, tmp_path))).get(PP_SEISMIC).geometry) == 12
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("name", ["survey.toml", "pp_gathers.sgy", ".raylith-demo"])
@pytest.mark.parametrize("earlier_demo", [False, True])
def test_a_users_or_an_edited_file_is_never_replaced(tmp_path, line, name, earlier_demo):
    if earlier_demo:
        write_synthetic(line, tmp_path)
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=name):
        write_synthetic(line, tmp_path)
    assert contents(tmp_path) == before


def test_a_file_is_not_a_folder(tmp_path, line):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        write_synthetic(line, tmp_path / "file")
