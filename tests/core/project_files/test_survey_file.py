import pytest

from raylith.core.data import Anchor, Mode, Role, SeismicKind
from raylith.core.data.survey import ByteOrder, Column, CurveChoice, SegyOptions, TableOptions
from raylith.core.errors import InputError
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.project_files.survey_file import read_survey

SEISMIC = '[[seismic]]\npath = "a.sgy"\n'
WELL = '[[wells]]\nname = "W"\nlogs = "w.las"\n'
FULL = r"""
title = "Åsgard"
synthetic = true

[[seismic]]
path = 'data\near.sgy'
mode = "ps"
angle_deg = 30
interval_ms = 2
byte_order = "little"
x_byte = 73

[[wells]]
name = "W1"
logs = ["a.las", { path = "b.csv", curves = { DT = { unit = "us/m" }, X = { role = "vs" } } }]
time_depth = { path = "shots.txt", columns = ["tvdss", "skip", "owt"], depth_unit = "ft" }
anchor = { md_m = 350.5, twt_ms = 500 }

[[horizons]]
name = "upper"
pp = "upper.txt"

[inversion]
window_ms = [1500, 2000]
ray_parameters_s_km = [0.2, 0.1]
nu = 0.05
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_full_survey(tmp_path, encoding):
    (tmp_path / "s.toml").write_text(FULL, encoding)
    project = read_survey(tmp_path / "s.toml")
    survey = project.survey
    (seismic,), (well,) = survey.seismic, survey.wells
    assert (survey.title, survey.synthetic, len(survey.paths)) == ("Åsgard", True, 5)
    assert (seismic.path, seismic.mode, seismic.kind) == (
        tmp_path / "data" / "near.sgy",
        Mode.PS,
        SeismicKind.ANGLE_STACK,
    )
    assert seismic.options == SegyOptions(x_byte=73, interval=0.002, byte_order=ByteOrder.LITTLE)
    assert well.log_options[1].curves == (CurveChoice("DT", Role.VP, "us/m"), CurveChoice("X", Role.VS))
    assert well.time_depth_options == TableOptions(
        (Column.TVDSS, Column.SKIP, Column.ONE_WAY_TIME), depth_unit="ft"
    )
    assert well.anchor == Anchor(350.5, 0.5)
    assert project.get(ProfileSettings).window == (1.5, 2)
    assert project.get(ProfileSettings).ray_parameters == pytest.approx((1e-4, 2e-4))
    assert project.get(ImpedanceSettings).nu == 0.05


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SEISMIC + "trace_bite = 21", "seismic 1, trace_bite: unknown key; did you mean trace_byte"),
        (SEISMIC + "[inverson]", "did you mean inversion"),
        (SEISMIC + 'kind = "offset-gather"', "did you mean offset-gathers"),
        (SEISMIC + 'kind = "angle-stack"', "angle_deg"),
        (SEISMIC + "trace_byte = 300", "from 1 to 237"),
        (SEISMIC + "[inversion]\nwindow_ms = [2, 1]", "inversion, window_ms: the window must start"),
        (SEISMIC + "[inversion]\nnu = nan", "expected a number"),
        (SEISMIC + "[inversion]\nnu = 0,05", "line 4.*with a point"),
        ('[[seismic]]\npath = "C:\\data"', "single quotes"),
        ('[[seismic]]\npath = "data\\near.sgy"', "single quotes"),
        (WELL + "x = 1", "x and y go together"),
        (WELL + "anchor = { md_m = 1 }", "anchor, twt_ms: this key is needed"),
        (WELL + WELL, "used twice"),
        ('title = "a"', "lists no"),
    ],
)
def test_mistakes_are_explained(tmp_path, text, message):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_survey(tmp_path / "s.toml")
