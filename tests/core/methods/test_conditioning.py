from dataclasses import replace

import numpy as np
import pytest

from raylith.core.conditioning.moveout import Moveout, restore_moveout
from raylith.core.data import MemoryLine, Mode, SeismicKind
from raylith.core.data.survey import SeismicSource
from raylith.core.errors import InputError, Unavailable
from raylith.core.gathers.profiles import line_rays
from raylith.core.graph.cache import Cache
from raylith.core.graph.evaluation import Evaluation
from raylith.core.graph.request import Request, Scope
from raylith.core.io.segy import open_line
from raylith.core.methods.conditioning.draft import DRAFTS, PP_RADON_STACK
from raylith.core.methods.conditioning.exports import write_conditioned_gathers
from raylith.core.methods.conditioning.gathers import PP_CONDITIONING, PP_GATHERS
from raylith.core.methods.conditioning.settings import (
    ConditioningSettings,
    Route,
    Solver,
    draft_of,
    with_draft,
)
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.profiles.stages import PP_PROFILES, PP_STACK
from raylith.core.methods.survey.sources import PP_SEISMIC
from raylith.core.methods.velocities.stages import VELOCITY
from raylith.core.project_files.demo import write_synthetic
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.project_files.survey_file import read_survey
from raylith.core.synthetic import Recipe, generate


@pytest.fixture(scope="module")
def line():
    offsets = tuple(100.0 * count for count in range(1, 17))
    return generate(Recipe(positions=5, offsets=offsets, signal_to_noise=20, throw=0, relief=0, wells=(0.5,)))


@pytest.fixture
def read(line, tmp_path_factory):
    def read(table, line=line):
        path = write_synthetic(line, tmp_path_factory.mktemp("survey"))
        path.write_text(f"{path.read_text(encoding='utf-8')}\n[conditioning]\n{table}\n", encoding="utf-8")
        return read_survey(path)

    return read


def test_survey_file_sets_the_conditioning_and_a_project_keeps_it(read, tmp_path):
    project = read(
        'route = "tau-p"\nmoveout = true\ndemultiple = true\nsolver = "weighted"\ncut_ms = 40\n'
        "[conditioning.ps]\nband_hz = [3, 6, 40, 50]\nvelocities = [[2000, 1500], [3000, 1750]]\n"
        "outer_mute_m = [[2000, 900]]"
    )
    settings = project.get(ConditioningSettings)
    assert (settings.route, settings.solver, settings.cut) == (Route.TAU_P, Solver.WEIGHTED, 0.04)
    assert (settings.ps.velocities, settings.pp.band) == (((2.0, 1500), (3.0, 1750)), None)
    project = with_draft(project, replace(settings, trim=0.004))
    save_project(project, tmp_path / "saved.raylith")
    assert read_project(tmp_path / "saved.raylith") == project


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("demultipel = true", "demultiple"),
        ('route = "slopes"', "route.*still have moveout"),
        ("cut_ms = -1", "cut_ms.*4 to"),
        ("pp.band_hz = [60, 50, 10, 5]", "band_hz.*ascend"),
        ("pp.band_hz = [300, 400, 500, 600]", "125 Hz"),
        ("pp.outer_mute_m = [1000, 2000]", "pairs"),
        ("pp.outer_mute_m = [[2000, 1], [1000, 2]]", "ascend"),
        ("pp.outer_mute_deg = [[2000, 30]]", "in metres"),
        ("pp.velocities = [[1000, 2000]]", "moveout = true"),
        ("moveout = true\npp.velocities = [[1000, 2.5]]", "m/s"),
    ],
)
def test_bad_settings_name_their_cause(read, table, message):
    with pytest.raises(InputError, match=message):
        Evaluation(read(table)).get(PP_GATHERS)


def test_the_draft_reruns_only_the_preview_and_applying_it_gives_what_it_showed(read):
    project, cache = read(""), Cache()
    evaluation = Evaluation(project, cache)
    assert evaluation.get(PP_GATHERS) is evaluation.get(PP_SEISMIC)
    draft = ConditioningSettings(demultiple=True, neighbours=1, trim=0.004).edited(
        Mode.PP, band=(4, 8, 50, 70)
    )
    ran = []
    for each in (draft, replace(draft, cut=0.05)):
        evaluation = Evaluation(with_draft(project, each), cache)
        shown = evaluation.get(DRAFTS[Mode.PP].flat)
        evaluation.get(PP_GATHERS)
        ran.append(evaluation.ran)
    assert ran[1] == [DRAFTS[Mode.PP].flat.name]
    applied = Evaluation(project.with_settings(draft_of(evaluation.request.project)), cache)
    np.testing.assert_array_equal(applied.get(PP_GATHERS).gather(0).values, shown.kept.values)
    assert applied.get(PP_CONDITIONING).figures["conditioning"]["pp"]["cut_ms"] == [50]


def test_a_large_gather_is_provisional_only_until_its_sparse_transform_exists(read):
    wide = generate(Recipe(positions=2, offsets=tuple(50.0 * count for count in range(1, 41)), wells=(0.5,)))
    project, cache = read("demultiple = true", wide), Cache()

    def shown(quick, **fields):
        draft = with_draft(project, replace(draft_of(project), **fields))
        return Evaluation(Request(draft, Scope(quick=quick)), cache).get(DRAFTS[Mode.PP].flat)

    first, weighted = shown(True), shown(True, solver=Solver.WEIGHTED)
    np.testing.assert_array_equal(first.kept.values, weighted.kept.values)
    later = (weighted, shown(False), shown(True, cut=0.05))
    assert first.provisional
    assert not any(each.provisional for each in later)


def test_restored_moveout_follows_the_hyperbola_of_the_picks(read):
    draft = ConditioningSettings().edited(Mode.PP, velocities=((1.5, 2500.0),))
    evaluation = Evaluation(with_draft(read(""), draft))
    flat, curved = (evaluation.get(stage).kept for stage in (DRAFTS[Mode.PP].flat, DRAFTS[Mode.PP].restored))
    arrivals = np.hypot(flat.axis.values, flat.coordinates[-1] / 2500)
    found = np.interp(arrivals, curved.axis.values, curved.values[-1])
    assert np.corrcoef(found[5:-5], flat.values[-1, 5:-5])[0, 1] > 0.98


def test_a_stack_says_why_it_keeps_its_multiples(read, line):
    values = line.pp.read(np.arange(5)).values.mean(axis=1, keepdims=True)
    stack = MemoryLine(values, np.zeros(1), line.pp.axis, line.pp.geometry, SeismicKind.STACK)
    project = read("demultiple = true", replace(line, pp=stack))
    source = replace(project.survey.seismic[0], kind=SeismicKind.STACK)
    evaluation = Evaluation(project.with_survey(replace(project.survey, seismic=(source,))))
    assert evaluation.get(PP_GATHERS) is evaluation.get(PP_SEISMIC)
    assert "is a stack" in evaluation.get(PP_CONDITIONING).warnings[0]
    with pytest.raises(Unavailable, match="import gathers"):
        evaluation.get(DRAFTS[Mode.PP].flat)


@pytest.mark.parametrize("route", Route)
def test_gathers_with_moveout_give_the_profiles_of_flat_ones(read, line, route):
    chosen = {"ray_parameters": (0.05e-3, 0.11e-3), "window": (1.5, 2.1)}
    flat = Evaluation(read("").changed(ProfileSettings, **chosen))
    wanted, moveout = (
        flat.get(PP_PROFILES),
        Moveout.along_rays(line_rays(line.pp, flat.get(VELOCITY), line.pp.axis)),
    )
    values = np.array([restore_moveout(line.pp.gather(index), moveout).values for index in range(5)])
    curved = MemoryLine(values, line.recipe.offsets, line.pp.axis, line.pp.geometry, line.pp.kind)
    project = read(f'moveout = true\nroute = "{route.value}"', replace(line, pp=curved))
    found = Evaluation(project.changed(ProfileSettings, **chosen)).get(PP_PROFILES)
    inside = wanted.axis.between(1.5, 2.1)
    for one, other in zip(found.profiles, wanted.profiles, strict=True):
        miss = np.linalg.norm((one.section.values - other.section.values)[:, inside])
        print(route, miss / np.linalg.norm(other.section.values[:, inside]))
        assert miss < 0.15 * np.linalg.norm(other.section.values[:, inside])


def test_radon_stack_of_flat_gathers_is_like_their_stack(read):
    evaluation = Evaluation(read(""))
    stacks = (evaluation.get(stage).values.ravel() for stage in (PP_RADON_STACK, PP_STACK))
    assert np.corrcoef(*stacks)[0, 1] > 0.9


def test_conditioned_gathers_are_exported(read, tmp_path):
    evaluation = Evaluation(read("neighbours = 2"))
    write_conditioned_gathers(evaluation, tmp_path / "out.sgy", Mode.PP)
    written = open_line(SeismicSource(tmp_path / "out.sgy", kind=SeismicKind.OFFSET_GATHERS))
    wanted = evaluation.get(PP_SEISMIC).read(np.arange(5)).values.mean(axis=0)
    np.testing.assert_allclose(written.gather(2).values, wanted, atol=1e-4 * np.abs(wanted).max())
