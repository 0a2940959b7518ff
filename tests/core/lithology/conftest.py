import pytest

from raylith.core.project_files.survey_file import read_survey


@pytest.fixture
def glitne(field_data, tmp_path):
    """Glitne well 2 with its facies, and no seismic."""
    folder, survey = (field_data / "glitne").resolve().as_posix(), tmp_path / "survey.toml"
    survey.write_text(
        f'[[wells]]\nname = "2"\nlogs = ["{folder}/well_2.las"]\nfacies = "{folder}/well_2_facies.csv"\n'
    )
    return read_survey(survey)
