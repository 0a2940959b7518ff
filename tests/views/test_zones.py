import numpy as np
import pytest

from raylith.core.api import HORIZONS, PP_STACK, Evaluation, ProfileSettings, ZoneSettings
from raylith.core.errors import InputError
from raylith.core.methods.background.stages import LAYERS
from raylith.core.methods.horizons.attributes import Statistic, attribute_stage
from raylith.core.methods.lithology.crossplot import CROSSPLOT
from raylith.core.methods.profiles.stages import WINDOW
from raylith.core.project_files.project_file import read_project, save_project
from raylith.views.features.pick import PickFeature

TOP, BASE = "Top reservoir", "Lower sand"


def picks(evaluation):
    return {each.name: each.times for each in reversed(evaluation.get(HORIZONS))}


def test_a_window_between_horizons_holds_all_their_picks(small_project, shared_cache):
    project = small_project.changed(ProfileSettings, window=(-0.03, 0.02), window_top=TOP, window_base=BASE)
    evaluation = Evaluation(project, shared_cache)
    times = picks(evaluation)
    expected = np.nanmin(times[TOP]) - 0.03, np.nanmax(times[BASE]) + 0.02
    np.testing.assert_allclose(evaluation.get(WINDOW), expected, atol=evaluation.get(PP_STACK).axis.step)
    with pytest.raises(InputError, match="horizon Gone, but the PP horizons are: Upper marker"):
        Evaluation(project.changed(ProfileSettings, window_top="Gone"), shared_cache).get(WINDOW)


def test_crossplot_and_statistics_keep_to_the_zone(small_project, shared_cache):
    evaluation = Evaluation(small_project.with_settings(ZoneSettings((-0.01, 0.03), TOP, TOP)), shared_cache)
    top, plot = picks(evaluation)[TOP], evaluation.get(CROSSPLOT)
    axis, samples = plot.sections[0].axis, plot.sources.samples
    positions, places = np.divmod(plot.inverted.index, axis.count)
    at_wells = np.array([well.position for well in samples.wells])[samples.well[plot.logs.index]]
    for below in (axis.values[places] - top[positions], samples.time[plot.logs.index] - top[at_wells]):
        assert -0.0101 < below.min() < -0.005 and 0.025 < below.max() < 0.0301
    layer = next(each for each in LAYERS if each.key == "background_ip")
    found = evaluation.get(attribute_stage(layer, 0, TOP))
    fine = top[5] + np.linspace(-0.01, 0.03, 200)
    mean = np.interp(fine, found.section.axis.values, found.section.values[5]).mean()
    assert found.in_zone[Statistic.MEAN][5] == pytest.approx(mean, rel=1e-3)


def test_the_zone_is_dragged_typed_renamed_and_saved(driver, qtbot, small_project, tmp_path):
    window = driver.open()
    window.show_workspace("Pick")
    window.workbench.document.open(small_project)
    driver.settle()
    horizons, control = (
        window.findChild(PickFeature).horizons,
        window.parameters.control(ZoneSettings, "times"),
    )
    top = 1000 * next(each.times[10] for each in horizons.horizons if each.name == TOP)
    control.drag.click()
    driver.drag_on_plot(window.section.view.plot, [(10, top), (10, top + 30), (10, top + 50)])
    zone = window.workbench.project.get(ZoneSettings)
    assert (zone.top, zone.base) == (TOP, None)
    np.testing.assert_allclose(zone.times, (0, (top + 50) / 1000), atol=0.003)
    control.horizons[1].choose(BASE)
    control.boxes[0].selectAll()
    qtbot.keyClicks(control.boxes[0], "-12\r")
    horizons.rename(TOP, "Sand")
    driver.settle()
    save_project(window.workbench.project, tmp_path / "zone.raylith")
    assert read_project(tmp_path / "zone.raylith").get(ZoneSettings) == ZoneSettings(
        (-0.012, 0), "Sand", BASE
    )
