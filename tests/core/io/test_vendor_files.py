"""Other programs' exports, written here from their layouts with made-up values."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from raylith.core.data import DepthKind, Geometry, Role
from raylith.core.data.survey import SeismicSource, TableOptions
from raylith.core.errors import InputError
from raylith.core.io import tables
from raylith.core.io.inspection import as_text, inspect
from raylith.core.io.logs import read_log_file
from raylith.core.io.segy import open_volume
from raylith.core.io.volumes import grid_horizon, join_volumes
from raylith.core.wells.path import well_path

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
quick = settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
WEST, SOUTH = 500000.0, 6000000.0


def wrapped(values, across, form="{:15.4f}"):
    cells = [form.format(value) for value in values]
    return "".join("".join(cells[at : at + across]) + "\n" for at in range(0, len(cells), across))


def zmap(z, step, across=4):
    """`z` is (west to east, south to north)."""
    east, north = WEST + step * (z.shape[0] - 1), SOUTH + step * (z.shape[1] - 1)
    head = f"! trial\n@trial, GRID, {across}\n15, -99999.0, , 4, 1\n"
    head += f"{z.shape[1]}, {z.shape[0]}, {WEST}, {east}, {SOUTH}, {north}\n0.0, 0.0, 0.0\n@\n"
    return head + "".join(wrapped(column[::-1], across) for column in np.nan_to_num(z, nan=-99999))


def cps3(z, step, across=5):
    east, north = WEST + step * (z.shape[0] - 1), SOUTH + step * (z.shape[1] - 1)
    head = f'FSASCI 0 1 "COMPUTED" 0 0.1E+31\nFSATTR 0 0\nFSLIMI {WEST} {east} {SOUTH} {north} 0 1\n'
    head += f"FSNROW {z.shape[1]} {z.shape[0]}\nFSXINC {step} {step}\n->MSMODL: trial\n"
    return head + wrapped(np.nan_to_num(z, nan=1e30)[:, ::-1].ravel(), across, " {:.9E}")


def irap(z, step, across=6, degrees=0.0):
    east, north = WEST + step * (z.shape[0] - 1), SOUTH + step * (z.shape[1] - 1)
    head = f"-996 {z.shape[1]} {step} {step}\n{WEST} {east} {SOUTH} {north}\n"
    head += f"{z.shape[0]} {degrees} {WEST} {SOUTH}\n0 0 0 0 0 0 0\n"
    return head + wrapped(np.nan_to_num(z, nan=9999900).T.ravel(), across)


def plane(shape):
    return np.fromfunction(lambda east, north: 1500.5 + 5 * east + north, shape)


def times_at(path, x, y):
    line = Geometry(np.arange(len(x)), WEST + np.array(x, float), SOUTH + np.array(y, float))
    return 1000 * tables.place_horizon(tables.read_horizon_points(path), line)[0]


@quick
@given(
    st.sampled_from([zmap, cps3, irap]),
    st.tuples(st.integers(2, 7), st.integers(2, 7)),
    st.sampled_from([12.5, 100.0]),
    st.integers(1, 8),
    st.sampled_from([1, -1]),
    st.tuples(st.floats(0, 1), st.floats(0, 1)),
)
def test_a_grid_gives_its_plane_anywhere(text_file, write, shape, step, across, sign, share):
    east, north = np.multiply(share, np.subtract(shape, 1))
    times = times_at(
        text_file(write(sign * plane(shape), step, across)), [east * step, -step], [north * step, 0]
    )
    assert_allclose(times, [1500.5 + 5 * east + north, np.nan], atol=0.01)


@pytest.mark.parametrize("write", [zmap, cps3, irap])
def test_null_nodes_are_not_bridged(text_file, write):
    z = plane((4, 3))
    z[2, 1] = np.nan
    path = text_file(write(z, 25.0))
    assert_allclose(times_at(path, [25, 40, 50], [25, 25, 50]), [1506.5, np.nan, 1512.5])
    facts = inspect(path)
    assert (facts["kind"], facts["points"]) == ("horizon", 11) and "time or in depth" in facts["warnings"][0]


def test_a_grid_fills_the_bins_of_a_survey(text_file, segy):
    north, east = np.indices((3, 4)).reshape(2, -1)
    words = {189: 10 + north, 193: 20 + east, 181: WEST + 25 * east, 185: SOUTH + 25 * north}
    volume = join_volumes([open_volume(SeismicSource(segy(np.ones((12, 8)), words)))])
    times, inside = grid_horizon(tables.read_horizon_points(text_file(zmap(plane((2, 2)), 100.0))), volume)
    assert inside == 12
    assert_allclose(1000 * times, 1500.5 + (5 * east + north) / 4)


def test_a_turned_grid(text_file):
    assert_allclose(times_at(text_file(irap(plane((4, 3)), 25.0, degrees=90)), [-25], [75]), [1516.5])


def test_zmap_fields_that_run_together_or_lack_a_point(text_file):
    head = zmap(plane((2, 2)), 25.0).partition("\n@\n")[0].replace("15, ", "10, ")
    path = text_file(f"{head}\n@\n-1501.5000-1500.5000\n -15065000 -15055000\n")
    assert_allclose(times_at(path, [0, 25], [0, 25]), [1500.5, 1506.5])


PETREL_POINTS = (
    "# Unit in depth: m\nVERSION 1\nBEGIN HEADER\nX\nY\nZ\n{}END HEADER\n500025 6000000 -1500.0 {}\n"
)


@pytest.mark.parametrize(
    "text",
    [
        PETREL_POINTS.format("", ""),
        "# Field: 1 x\n# Field: 2 y\n# Field: 3 z meters\n# End:\n500000 6000000 -1800.5\n",
        "X,Y,Depth\n500000,6000000,1800\n",
        "X,Y,TVDSS (ft)\n500000,6000000,1800\n",
        "! Z units: feet\n" + zmap(plane((2, 2)), 25.0),
    ],
)
def test_a_horizon_in_depth_is_refused(text_file, text):
    with pytest.raises(InputError, match="in depth"):
        inspect(text_file(text))


def test_time_beside_depth_or_by_the_users_word(text_file, notes):
    assert tables.read_horizon_points(text_file(PETREL_POINTS.format("TWT\n", -1400))).times == pytest.approx(
        [1.4]
    )
    path = text_file(PETREL_POINTS.format("", ""))
    assert tables.read_horizon_points(path, TableOptions(time_unit="ms")).times == [1.5]
    tables.read_horizon_points(text_file("500000 6000000 1800\n", "top_depth.xyz"), notes=notes)
    assert "says that it is in depth" in notes.warnings[-1]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        (
            "".join(
                f"L-A {500000 + 25 * n} 6000000 {100 + n / 2} {200 + n} {1500.5 + n}\n" for n in range(3)
            ),
            [1500.5, 1501.5, 1502.5],
        ),
        ("500000 6000000 1500.5\n500025 6000000 9999900.0\n500050 6000000 1502.5\n", [1500.5, 1502.5]),
        (
            '# "Inline"\t"Crossline"\t"Z"\n"A"\t10\t20\t865\n"B"\t10\t20\t1100\n"B"\t10\t21\t1101\n',
            [1100, 1101],
        ),
        ("# Inline Crossline Z\nA 10 20 865\nB 10 20 1100\nB 10 21 1101\n", [1100, 1101]),
        ("".join(f"{500000 + 25 * n} 6000000 {1500.5 + n} {25 * n}\n" for n in range(2)), [1500.5, 1501.5]),
    ],
)
def test_horizon_times_are_found(text_file, text, times):
    assert_allclose(1000 * tables.read_horizon_points(text_file(text), name="B").times, times)


def ricker(milliseconds):
    squared = (np.pi * 0.025 * np.asarray(milliseconds)) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


def petrel_wavelet(times):
    head = f"WAVELET-NAME  trial\nWAVELET-TFS   {times[0]}\nSAMPLE-RATE   {times[1] - times[0]}\nEOH\n"
    return head + "".join(f"  {time - times[0]} {ricker(time):.8f}\n" for time in times) + "EOD\n"


def hampson_russell_wavelet(times):
    step = times[1] - times[0]
    head = f"Trial\n#STRATA_WPARAMS\n~SR {step}\n~TZ {1 - times[0] / step}\n~NS {len(times)}\n~PR 0\n"
    return head + wrapped(ricker(times), 1, "{:.8f}")


def plain_wavelet(times):
    return "time amplitude\n" + "".join(f"{time} {ricker(time):.8f}\n" for time in times)


@quick
@given(
    st.sampled_from([petrel_wavelet, hampson_russell_wavelet, plain_wavelet]),
    st.sampled_from([1, 2, 4]),
    st.integers(-140, -100).map(lambda half: half / 2),
    st.integers(50, 90),
)
def test_a_wavelet_keeps_its_shape_and_time_zero(text_file, write, step, start, end):
    times = np.arange(start, end, step)
    wavelet = tables.read_wavelet(path := text_file(write(times)))
    assert wavelet.step == pytest.approx(step / 1000)
    assert_allclose(wavelet.values, ricker(1000 * wavelet.times), atol=1e-4)
    assert [inspect(path)[key] for key in ("kind", "samples", "start_ms")] == ["wavelet", len(times), start]


@pytest.mark.parametrize("names", ["far,near,mid", "30,5,15", "30 deg,5 deg,15 deg"])
def test_a_wavelet_for_each_angle(text_file, notes, names):
    path = text_file(f"time,{names}\n-4,-0.3,-0.5,-0.4\n0,0.6,1,0.8\n4,-0.3,-0.5,-0.4\n")
    assert [wavelet.values[1] for wavelet in tables.read_wavelets(path)] == [1, 0.8, 0.6]
    assert tables.read_wavelet(path, notes=notes).values[1] == 1 and "select" in notes.warnings[0]
    assert inspect(path)["kind"] == "wavelet"


OPENWORKS = "".join(
    f"TDP1     NO {well}\nTDP2          {well}\nTDP3      TRIAL        0       TVDBTDD\n"
    + "".join(f"TDP5   {time:.6f}    {scale * time:.5f}\n" for time in (0, 400, 800, 1200))
    for well, scale in (("T-1", 1), ("T-2", 1.5))
)
RMS_WELL = (
    "1.0\nUndefined\nT 1 500000.0 6000000.0 25.0\n3\nVp UNK lin\nRho UNK lin\nZone DISC 1 Upper\n"
    "500000.0 6000000.0 1500.0 3000 2.30 1\n500000.0 6000000.0 1500.5 -999 2.31 1\n"
)
TRACK = "400000 7212000 -26 0\n400000 7212000 974 1000\n400060 7212000 1054 1100\n"
PATHS = (
    TRACK,
    f"T1\n{TRACK}",
    f"WELLNAME: 'T0'\n1 1 0 0\n1 1 9 9\n-999\nWELLNAME: 'T1'\n# X Y TVDMSL MDMSL\n{TRACK}-999\n",
)


def test_openworks_time_depth(text_file):
    shots = tables.read_checkshots(text_file(OPENWORKS), well="T-2")
    assert_allclose([shots.depth, shots.two_way_time], [[0, 600, 1200, 1800], [0, 0.4, 0.8, 1.2]])
    assert shots.depth_kind is DepthKind.TVDSD


def test_petrel_checkshots_with_an_empty_attribute(text_file):
    head = "VERSION 2\nBEGIN HEADER\nZ\nTWT picked\nMD\nWell\nFLOAT,TWT\nEND HEADER\n"
    rows = '0 0 25 "T1" -999\n-900 -1000 925 "T1" -999\n-1900 -1800 1925 "T1" -999\n'
    shots = tables.read_checkshots(text_file(head + rows))
    assert_allclose([shots.depth, shots.two_way_time], [[25, 925, 1925], [0, 1, 1.8]])


def test_an_rms_well(text_file):
    file = read_log_file(path := text_file(RMS_WELL))
    assert (file.well, file.datum, inspect(path)["kind"]) == ("T 1", 25, "logs")
    assert_allclose(
        [file.logs.measured_depth, file.logs.with_role(Role.VP).values], [[1525, 1525.5], [3000, np.nan]]
    )


@pytest.mark.parametrize("text", PATHS)
def test_a_path_of_places(text_file, text):
    deviation, elevation = tables.read_deviation(path := text_file(text), well="T1")
    assert (elevation, inspect(path)["kind"]) == (26, "deviation")
    assert_allclose(well_path(deviation, np.array([1100.0])), [[60, 0, 1080]], atol=0.05)
    with pytest.raises(InputError, match="well path"):
        tables.read_horizon_points(path)


@pytest.mark.parametrize("separator", [",", ";"])
def test_a_path_saved_from_a_spreadsheet(text_file, separator):
    facts = inspect(text_file(TRACK.replace(" ", separator)))
    assert (facts["kind"], facts["depth_m"], facts["datum_m"]) == ("deviation", [0, 1100], 26)


@pytest.mark.parametrize(
    ("head", "words"),
    [
        (b"   1V1.00RECORD 8192Trial", "DLIS.* LAS"),
        (b"\0\x84\0\0\x84\0SERVICE NAME", "is LIS.* LAS"),
        (b"VBS\0\3\0\0\0", "ZGY.* SEG-Y"),
        (b"* picks\nHANDVEL 100\n0 1500 500 1700\n", "HANDVEL.* table"),
        (b"\xd0\xcf\x11\xe0", r"\.xlsx or CSV"),
    ],
)
@pytest.mark.parametrize("name", ["data", "data.sgy"])
def test_other_formats_are_named(tmp_path, head, words, name):
    (tmp_path / name).write_bytes(head + bytes(8000))
    with pytest.raises(InputError, match=words):
        inspect(tmp_path / name)


SAMPLES = (
    *(write(plane((3, 2)), 25.0) for write in (zmap, cps3, irap)),
    *(write(np.arange(-8, 12, 4)) for write in (petrel_wavelet, hampson_russell_wavelet)),
    OPENWORKS,
    RMS_WELL,
    PATHS[2],
)


@pytest.mark.parametrize("text", SAMPLES[:5])
def test_a_file_that_is_cut_short_is_refused(text_file, text):
    with pytest.raises(InputError, match=r"the file holds|cut short"):
        inspect(text_file(text.rstrip().rpartition("\n")[0]))


@pytest.mark.parametrize(
    ("text", "size"), list(zip(SAMPLES, ("\n2, 3,", "FSNROW 2 3", "-996 2"), strict=False))
)
def test_a_huge_grid_is_refused_by_its_header(text_file, text, size):
    with pytest.raises(InputError, match="16,000,000 nodes"):
        inspect(text_file(text.replace(size, size.replace("2", "2000000000"))))


PIECES = st.sampled_from([*"\n ,.@!~-0", "", "1e308", "1e-320", "nan", "-999", "9" * 400, "é"])


@settings(quick, max_examples=250)
@given(
    st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 400), st.integers(0, 8), PIECES), max_size=3)
)
def test_damage_gives_facts_or_our_error(text_file, text, edits):
    for place, length, piece in edits:
        place %= len(text) + 1
        text = text[:place] + piece + text[place + length :]
    with suppress(InputError):
        assert as_text(inspect(text_file(text)))
    with suppress(InputError):
        assert len(times_at(text_file(text), [10], [10])) == 1
