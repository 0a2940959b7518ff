import json

import numpy as np
import pytest

from raylith.core.errors import InputError, Unavailable
from raylith.core.methods.catalogue import all_layers
from raylith.core.methods.inversion.elastic import ELASTIC
from raylith.core.methods.inversion.settings import ImpedanceSettings
from raylith.core.methods.pinning.stages import CHANGES, comparison_of, pin, restore, unpin
from raylith.core.methods.profiles.settings import ProfileSettings
from raylith.core.methods.reflectivity.settings import ReflectivitySettings
from raylith.core.methods.ties.settings import TieSettings
from raylith.core.project_files.project_file import read_project, save_project
from raylith.core.runs.html_report import report_html

IP = comparison_of(next(layer for layer in all_layers() if layer.key == "ip"))


def test_the_difference_is_that_of_two_separate_runs(evaluate, pp_project):
    changed = pin(pp_project).changed(ReflectivitySettings, prewhitening=100.0)
    (found,) = evaluate(changed).get(IP)
    before, after = (evaluate(each).get(ELASTIC).model.p_impedance for each in (pp_project, unpin(changed)))
    assert np.array_equal(found.pinned.values, before)
    assert found.change.values == pytest.approx(after / before - 1, abs=1e-5)
    assert np.abs(found.change.values).max() > 0.01
    assert "pre-whitening η</td><td>automatic</td><td>100<" in report_html(evaluate(changed))


def test_pinning_inverts_nothing_again(evaluate, pp_project):
    evaluate(pp_project).get(ELASTIC)
    evaluation = evaluate(pin(pp_project))
    assert not evaluation.get(IP)[0].change.values.any()
    assert set(evaluation.ran) <= {IP.name}
    with pytest.raises(Unavailable, match="Nothing is pinned"):
        evaluate(pp_project).get(IP)


def test_changes_are_listed_in_display_units(evaluate, pp_project):
    project = pin(pp_project.changed(ImpedanceSettings, nu=0.1).changed(ProfileSettings, window=None))
    project = project.changed(ImpedanceSettings, nu=None).changed(ProfileSettings, window=(1.5, 2.1))
    changes = evaluate(project.with_settings(TieSettings().edited("SYN-1", shift=0.008))).get(CHANGES)
    assert {(each.name, each.pinned, each.present) for each in changes} == {
        ("Impedance: ν", "0.1", "automatic"),
        ("PP ties: SYN-1: shift", "automatic", "8 ms"),
        ("Profiles: window", "automatic", "1500, 2100 ms"),
    }


def test_a_pin_is_saved_and_can_be_gone_back_to(pp_project, tmp_path):
    earlier = pin(pin(pp_project).with_settings(TieSettings().edited("SYN-1", shift=0.008)))
    later = earlier.with_settings(TieSettings()).changed(ImpedanceSettings, nu=0.3)
    save_project(later, tmp_path / "a.raylith")
    assert restore(read_project(tmp_path / "a.raylith")) == earlier


@pytest.mark.parametrize("entry", [{"unheard_of": {}}, {"pinned": {}}, {"impedance": {"nu": 99}}, 3, {}])
def test_a_damaged_pin_is_refused_by_place(pp_project, tmp_path, entry):
    path = tmp_path / "a.raylith"
    save_project(pin(pp_project), path)
    content = json.loads(path.read_text())
    content["settings"]["pinned"]["settings"] = [entry]
    path.write_text(json.dumps(content))
    with pytest.raises(InputError, match=r"settings\.pinned\.settings\[0\]"):
        read_project(path)
