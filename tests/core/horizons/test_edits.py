from dataclasses import replace

import numpy as np
import pytest

from raylith.core.data import Domain, Geometry, Horizon
from raylith.core.errors import InputError
from raylith.core.horizons.edits import apply_edits
from raylith.core.horizons.picking import erase
from raylith.core.methods.horizons.settings import HorizonSettings

PP, PS = Domain.PP_TIME, Domain.PS_TIME
LINE = Geometry.regular(6, first=101)
FILES = (Horizon("A", PP, np.full(6, 1.0)), Horizon("A", PS, np.full(6, 1.6)))


def shown(settings, files=FILES, geometry=LINE):
    return apply_edits(files, settings.edits, geometry)


def names(settings, files=FILES):
    return [horizon.name for horizon in shown(settings, files)]


def moved(horizon, position, time):
    return replace(horizon, times=np.where(np.arange(horizon.times.size) == position, time, horizon.times))


def test_only_changes_are_kept_and_they_survive_another_range():
    settings = HorizonSettings().with_picks(FILES[0], erase(moved(FILES[0], 4, 1.2), slice(1, 2)), LINE)
    assert (settings.edits[0].numbers, settings.edits[0].erased) == ((105,), (102,))
    part, files = LINE.take(slice(3)), [Horizon("A", PP, np.full(3, 1.0))]
    before = shown(settings, files, part)[0]
    settings = settings.with_picks(before, moved(before, 0, 0.9), part)
    np.testing.assert_array_equal(shown(settings)[0].times, [0.9, np.nan, 1, 1, 1.2, 1])
    assert shown(settings)[1] is FILES[1]
    assert hash(settings) == hash(replace(settings))


def test_a_tool_that_changed_nothing_leaves_no_edit():
    assert HorizonSettings().with_picks(FILES[0], erase(FILES[0], slice(0)), LINE) == HorizonSettings()


def test_names_and_colours_apply_to_both_domains_and_keep_the_picks():
    settings = HorizonSettings().renamed("A", "B", FILES)
    settings = settings.coloured("B", "#ff0000", shown(settings))
    found = [(item.name, item.colour, item.times[0]) for item in shown(settings)]
    assert found == [("B", "#ff0000", 1.0), ("B", "#ff0000", 1.6)]


def test_a_deleted_horizons_name_can_be_used_afresh():
    settings = HorizonSettings().without(FILES[0])
    assert [horizon.domain for horizon in shown(settings)] == [PS]
    settings = settings.with_new("A", PP, shown(settings))
    new = shown(settings)[-1]
    settings = settings.with_picks(new, moved(new, 2, 1.4), LINE)
    assert np.flatnonzero(np.isfinite(shown(settings)[-1].times)).tolist() == [2]
    assert settings.without(shown(settings)[-1]) == HorizonSettings().without(FILES[0])


def test_a_file_under_a_name_in_use_hides_nothing():
    settings = HorizonSettings().with_new("A", PP, ())
    assert names(settings, FILES[:1]) == ["A (file)", "A"]
    settings = settings.renamed("A (file)", "C", shown(settings, FILES[:1]))
    assert names(settings, FILES[:1]) == ["C", "A"]


def test_picks_outlive_their_file():
    settings = HorizonSettings().with_picks(FILES[0], moved(FILES[0], 4, 1.2), LINE)
    assert np.nansum(shown(settings, ())[0].times) == 1.2


@pytest.mark.parametrize(
    "edit",
    [
        lambda settings: settings.with_new("A", PP, FILES),
        lambda settings: settings.with_new("  ", PP, FILES),
        lambda settings: settings.renamed("A", "B", (*FILES, Horizon("B", PS, np.ones(6)))),
        lambda settings: settings.coloured("A", "red", FILES),
    ],
)
def test_bad_edits_are_refused(edit):
    with pytest.raises(InputError):
        edit(HorizonSettings())
