import pytest

from raylith.core.api import REGISTRATION, Evaluation, SeismicSource, open_line
from raylith.core.methods.catalogue import all_layers
from raylith.core.runs.section_exports import write_layer


def test_the_ps_time_layer_is_exported_in_milliseconds_as_a_run_writes_it(
    small_project, shared_cache, tmp_path
):
    evaluation = Evaluation(small_project, shared_cache)
    layer = next(each for each in all_layers() if each.key == "ps_time")
    write_layer(evaluation, layer, "PS time", tmp_path / "warp.sgy")
    registration = evaluation.get(REGISTRATION)
    seconds = registration.ps_time.crop(*registration.window).values[7]
    assert open_line(SeismicSource(tmp_path / "warp.sgy")).gather(7).values[0] == pytest.approx(
        1000 * seconds
    )
