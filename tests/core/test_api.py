"""The public names can never be broken, and the manual uses no others."""

import ast
import re
import shutil
from operator import attrgetter
from pathlib import Path

import pytest

from raylith.core import api, data, errors
from raylith.core.graph import evaluation

ROOT = Path(__file__).resolve().parents[2]
PAGES = {path.name: path.read_text("utf-8") for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))}
EXAMPLES = {name: re.findall(r"^```python\n(.*?)^```", text, re.S | re.M) for name, text in PAGES.items()}
PUBLIC = {module.__name__: module for module in (api, data, errors)}

# Names may be added here. None may ever be removed.
API = """
BACKGROUND BODY_RUN CLASSIFIER CONVERTED_IMPEDANCE ELASTIC FACIES FAULTS FOUND_FAULTS HORIZONS LOG_FIT
PLACED_WELLS PP_GATHERS PP_PROFILES PP_STACK PP_TIES PREDICTED_LOG PS_GATHERS PS_PROFILES PS_STACK PS_TIES
RAY_IMPEDANCE REFLECTIVITY REGISTRATION SCENARIOS TARGET_RUN WEDGE WEIGHTED_STACKS ArbitraryLine
ArbitraryLineSettings BackgroundSettings Bodies BodyGrid BodyModel BodySettings Cache Cluster
ConditioningSettings ConvertedForm CorrectionSettings Direction ElasticMethod ElasticSettings Evaluation Event
FaciesLogSettings FaciesMethod FaciesSettings FaciesWell FaultSettings Flaws Fluid HorizonSettings
ImpedanceSettings LineSettings LogSettings MatchSettings MatchingPoint Medium Modes NamedFault Notes OverZone
PaySettings Pin Polygon PoreFluid PredictedLogSettings ProfileSettings Project PsTieSettings PsWaveletSettings
Recipe ReflectivitySettings RegistrationSettings Report Scenario ScenarioSettings SeismicSource
SelectionSettings StackMethod Statistic Stick TargetSettings TieSettings TrackingLimits WaveletChoice
WaveletMethod WaveletSettings WeightedStackSettings ZoneSettings acoustic_impedance aki_richards anneal
brine_properties converted_ray_impedance elastic_impedance export_faults export_horizon export_logs export_map
export_tie export_time_depth facies_frequencies fit_nu gardner_density gas_properties generate_line
impedance_reflectivity import_faults inspect_file interval_statistic invert_jointly map_stage mix_fluids
mix_minerals mudrock_s_velocity oil_properties open_line open_project pin quadratic_pp ray_impedance
read_checkshots read_logs read_project read_survey read_wavelet run save_project shear_elastic_impedance
simulate_bodies substitute track upscale value_along well_reflectivity window_statistic withhold write_csv
write_demo write_horizon write_las write_line write_report write_section write_synthetic write_wavelet
zoeppritz Figure score score_curve
"""
DATA = """
Anchor Axis Background Checkshots Coordinate Curve DepthKind Deviation Domain ElasticModel FaciesInterval
Fault Flags Flaw Floats Gather GatherBlock Geometry Horizon Integers LogTrust MemoryLine Mode Numbers Profile
ProfileSet Quantity Role Scale Section SeismicKind SeismicLine TimedWell Top Trajectory UpscaledLogs
VelocityModel Wavelet Well WellLogs
"""


def test_the_public_names_are_those_that_were_promised():
    assert sorted(api.__all__) == sorted(API.split())
    assert sorted(data.__all__) == sorted(DATA.split())
    assert all(hasattr(module, name) for module in (api, data) for name in module.__all__)
    assert not set(api.__all__) & set(data.__all__)
    for error in (errors.InputError, errors.Unavailable, errors.DomainError):
        assert issubclass(error, errors.RaylithError)


def test_the_manual_lists_every_public_name():
    assert set(api.__all__) <= set(re.findall(r"`(?:notes=)?(\w+)", PAGES["python.md"]))


@pytest.mark.parametrize("page", sorted(name for name, found in EXAMPLES.items() if found))
def test_examples_import_only_public_names(page):
    for example in EXAMPLES[page]:
        imports = [node for node in ast.walk(ast.parse(example)) if isinstance(node, ast.ImportFrom)]
        ours = [node for node in imports if node.module.startswith("raylith")]
        assert ours
        for node in ours:
            assert node.module in PUBLIC
            assert all(hasattr(PUBLIC[node.module], alias.name) for alias in node.names)


@pytest.fixture(scope="module")
def folder(small_survey, tmp_path_factory):
    return shutil.copytree(small_survey.parent, tmp_path_factory.mktemp("examples") / "survey")


@pytest.fixture
def run_examples(folder, shared_cache, monkeypatch):
    """Runs a page's examples beside a survey file, and gives the names that they define."""
    monkeypatch.chdir(folder)
    for module in (api, evaluation):
        monkeypatch.setattr(module, "Cache", lambda: shared_cache)

    def run(page):
        names = {}
        for example in EXAMPLES[page]:
            own = {}
            exec(compile(example, page, "exec"), own)
            names |= own
        return names

    return run


def test_the_examples_of_the_python_page_do_what_it_says(run_examples, folder):
    names = run_examples("python.md")
    written = api.open_line(api.SeismicSource(folder / "far_ri.sgy"))
    assert written.gather(5).values[0] == pytest.approx(names["far"].values[5] * names["far"].live[5])
    assert api.read_project(folder / "trial.raylith").get(api.ImpedanceSettings).nu == 0.1
    contrast = (names["below"] - names["above"]) / (names["below"] + names["above"])
    assert contrast == pytest.approx(names["exact"], abs=0.01)


@pytest.mark.parametrize(
    ("page", "result"),
    [
        ("background.md", "background"),
        ("horizons.md", "tracked"),
        ("joint-inversion.md", "impedance"),
        ("lithology.md", "facies"),
        ("registration.md", "ps_time"),
        ("weighted-stacks.md", "s_impedance"),
        ("well-ties.md", "tie"),
    ],
)
def test_the_examples_of_the_other_pages_run(run_examples, page, result):
    assert run_examples(page)[result] is not None


@pytest.mark.parametrize(
    ("stage", "attributes"),
    [
        ("PP_TIES", "wavelets warnings ties"),
        ("REFLECTIVITY", "sections"),
        ("RAY_IMPEDANCE", "sections ray_parameters"),
        ("CONVERTED_IMPEDANCE", "sections ray_parameters"),
        ("REGISTRATION", "ps_time"),
        ("ELASTIC", "model prestack deviation.p_impedance deviation.s_impedance"),
        ("WEIGHTED_STACKS", "contrasts impedances"),
        ("FACIES", "names prediction.most_probable prediction.probabilities confusion.counts"),
    ],
)
def test_results_have_their_public_attributes(folder, shared_cache, stage, attributes):
    result = api.Evaluation(api.open_project(folder / "survey.toml"), shared_cache).get(getattr(api, stage))
    for name in attributes.split():
        assert attrgetter(name)(result) is not None
        assert f"`.{name}`" in PAGES["python.md"]
