"""SEG-Y as programs really write it, and results as other programs will read them."""

import numpy as np
import pytest
import segyio
from numpy.testing import assert_allclose, assert_array_equal

from raylith.core.data import Geometry, Mode, Section, SeismicKind
from raylith.core.data.survey import SegyOptions, SeismicSource, WellSource
from raylith.core.data.units import IMPEDANCE
from raylith.core.errors import InputError
from raylith.core.io.segy import open_line, open_volume, section_header, section_traces, write_section
from raylith.core.io.seismic import open_seismic
from raylith.core.io.volumes import join_volumes
from raylith.core.io.wells import place_well
from raylith.core.methods.exports.settings import ExportSettings, ImpedanceUnit

NOISE = np.random.default_rng(0).normal(0, 50, (12, 60)).astype(np.float32)
COUNT = np.arange(12)
ROWS, COLUMNS = np.divmod(COUNT, 4)
X, Y = 505000 + 25 * COLUMNS, 6002500 + 25 * ROWS
GATHERS = {"kind": SeismicKind.OFFSET_GATHERS}
REVISED = {3501: 256}


@pytest.fixture(autouse=True)
def own_index(tmp_path, monkeypatch):
    monkeypatch.setenv("RAYLITH_HOME", str(tmp_path))


def ibm_bits(values):
    values = np.asarray(values, float)
    power = np.floor(np.log2(np.abs(values)) / 4) + 1
    fraction = (np.abs(values) / 16**power * 2**24).astype(np.int64)
    return (values < 0) * 2**31 + ((power.astype(np.int64) + 64) << 24) + fraction


def ieee_bits(values):
    return np.asarray(values, np.float32).view(np.uint32)


def everything(line):
    return line.read(np.arange(len(line.geometry)))


def said(notes):
    return " ".join(notes.warnings)


def test_ibm_samples_labelled_ieee(segy, notes):
    path = segy([row.astype(">u4").tobytes() for row in ibm_bits(NOISE)], {21: COUNT})
    assert_allclose(everything(open_line(SeismicSource(path), notes)).values[:, 0], NOISE, rtol=1e-5)
    assert "sample_format" in said(notes)
    insisted = open_line(SeismicSource(path, options=SegyOptions(sample_format=5)))
    assert not np.allclose(everything(insisted).values[:, 0], NOISE, rtol=0.1)


@pytest.mark.parametrize("marker", [1e30, -3.4e38, -999.25, -9999, 1e10, -123456])
def test_nulls_are_masked_whatever_the_marker(segy, marker):
    values = NOISE.copy()
    values[1], values[4, 20:30] = marker, marker
    assert_array_equal(everything(open_line(SeismicSource(segy(values)))).live[:, 0], values == NOISE)


def test_clipped_and_loud_samples_are_data(segy):
    values = np.clip(np.rint(NOISE * 100), -4000, 4000)
    values[0, 5] = -999
    assert everything(open_line(SeismicSource(segy(values)))).live.all()


@pytest.mark.parametrize(("lines", "place"), [(221, 181), (181, 189), (181, 73), (213, 201), (233, 73)])
def test_a_grid_in_other_words(segy, lines, place):
    words = {21: COUNT + 1, lines: 10 + ROWS, lines + 4: 5 + COLUMNS, place: X, place + 4: Y}
    words |= {189: X, 193: Y} if lines == 181 else {}
    volume = join_volumes([open_volume(SeismicSource(segy(NOISE, words)))])
    assert (volume.grid.inlines.tolist(), volume.grid.crosslines.tolist()) == ([10, 11, 12], [5, 6, 7, 8])
    assert_allclose(volume.grid.geometry().x, X)


@pytest.mark.parametrize("bits", [ibm_bits, ieee_bits])
@pytest.mark.parametrize("east", [501262.5, 1000.0])
def test_floats_in_header_words(segy, notes, bits, east):
    words = {21: ROWS, 37: bits(100 + 100 * COLUMNS), 181: bits(east + 12.5 * ROWS), 185: bits([4 * east])}
    line = open_line(SeismicSource(segy(NOISE, words), **GATHERS), notes)
    assert_allclose([line.geometry.x, line.geometry.y], [east + 12.5 * np.arange(3), [4 * east] * 3])
    assert_allclose(line.gather(0).coordinates, [100, 200, 300, 400])
    assert "not integers" in said(notes)


def test_large_integers_stay_integers(segy):
    words = {21: COUNT, 71: -1000, 181: 1_100_000_000 + 25_000 * COUNT, 185: 1_200_000_000}
    assert open_line(SeismicSource(segy(NOISE, words))).geometry.x[1] == 1_100_025


@pytest.mark.parametrize(
    "words",
    [
        {105: -1000},
        {109: 1000, 213: 999 + ROWS, 217: COLUMNS + 1},
        {109: 1000, 213: 1000, 217: COUNT + 1},
    ],
)
def test_start_times(segy, words):
    assert open_line(SeismicSource(segy(NOISE, words))).axis.start == 1


@pytest.mark.parametrize(("auxiliary", "seismic"), [(9, 1), (4, 11), (20, 12)])
def test_auxiliary_traces_are_masked(segy, auxiliary, seismic):
    path = segy(NOISE, {21: ROWS, 37: 100 * COLUMNS, 29: np.where(COLUMNS, seismic, auxiliary)})
    assert open_line(SeismicSource(path, **GATHERS)).gather(1).live.any(axis=1).tolist() == [0, 1, 1, 1]


def test_of_two_components_the_radial_is_used(segy, notes):
    path = segy(NOISE, {21: ROWS, 37: 500 + 500 * (COLUMNS // 2), 29: 17 - COUNT % 2}, REVISED)
    assert_array_equal(
        open_line(SeismicSource(path, Mode.PS, **GATHERS), notes).gather(0).values, NOISE[:4:2]
    )
    assert notes.warnings == ["line.sgy: the radial component is used, and not the transverse"]


def test_a_volume_of_two_components(segy):
    words = {189: np.repeat(ROWS, 2), 193: np.repeat(COLUMNS, 2), 29: [16, 17] * 12}
    volume = join_volumes(
        [open_volume(SeismicSource(segy(np.hstack([-NOISE, NOISE]).reshape(24, 60), words)))]
    )
    assert_array_equal(everything(volume.line(Mode.PP, volume.grid.geometry())).values[:, 0], NOISE)


@pytest.mark.parametrize(("code", "sign"), [(14, -1), (14, 1), (1, -1)])
def test_the_sides_of_a_split_spread_are_made_to_agree(segy, notes, code, sign):
    offsets = np.tile([-1010, -510, 490, 990], 3)
    path = segy(np.where(offsets < 0, sign, 1)[:, None] * NOISE[ROWS], {21: ROWS, 37: offsets, 29: code})
    assert_array_equal(
        open_line(SeismicSource(path, Mode.PS, **GATHERS), notes).gather(2).values, NOISE[[2] * 4]
    )
    assert ("reversed" in said(notes)) == (sign < 0)


@pytest.mark.parametrize("true_weights", [True, False])
def test_weighting_factors(segy, notes, true_weights):
    powers = 3 * (COUNT % 2)
    path = segy(NOISE * 2.0 ** (powers[:, None] * true_weights), {21: COUNT, 169: powers})
    assert_array_equal(everything(open_line(SeismicSource(path), notes)).values[:, 0], NOISE)
    assert "byte 169" in said(notes)


def test_junk_sample_counts(segy):
    line = open_line(SeismicSource(segy(NOISE[:3], {115: [0, 1975, 6187]})))
    assert_array_equal(everything(line).values[:, 0], NOISE[:3])


@pytest.mark.parametrize(
    "text", ["DOMAIN: DEPTH", "SAMPLE INTERVAL 5 M", "Z unit: feet", "C 5 Depth min: -3000"]
)
def test_depth_is_refused_unless_the_user_knows_better(segy, text):
    path = segy(NOISE, text=text)
    with pytest.raises(InputError, match=r"in depth.*interval_ms"):
        open_line(SeismicSource(path))
    assert open_line(SeismicSource(path, options=SegyOptions(interval=0.004))).axis.step == 0.004


@pytest.mark.parametrize(("interval", "doubted"), [(5000, True), (4000, False)])
def test_depth_imaging_is_doubted_by_its_interval(segy, notes, interval, doubted):
    path = segy(NOISE, {117: interval}, {3217: interval}, text="PSDM STACK. WATER DEPTH MIN 80 M")
    open_line(SeismicSource(path), notes)
    assert ("looks like depth" in said(notes)) == doubted


def waves(step):
    times = np.arange(0, 0.4, step)
    return np.sin(2 * np.pi * (20 + COUNT[:, None]) * times)


def stacks(segy, far, words, interval=4000, **options):
    files = [(waves(0.004), 4000, {}), (waves(0.004), 4000, {}), (far, interval, options)]
    return tuple(
        SeismicSource(
            segy(values, words | {117: step}, {3217: step}, name=f"a{number}.sgy"),
            kind=SeismicKind.ANGLE_STACK,
            angle=0.1 * (number + 1),
            options=SegyOptions(**own),
        )
        for number, (values, step, own) in enumerate(files)
    )


def test_a_finer_stack_is_resampled_without_aliasing(segy):
    far = waves(0.002) + np.sin(2 * np.pi * 200 * np.arange(0, 0.4, 0.002))
    opened = open_seismic(stacks(segy, far, {21: COUNT}, 2000))
    assert_allclose(
        opened.lines[Mode.PP].read(COUNT, slice(10, 90)).values[:, 2], waves(0.004)[:, 10:90], atol=0.01
    )
    assert "a2.sgy: it is resampled to the 4 ms" in said(opened.notes)


@pytest.mark.parametrize(("choice", "sign"), [(None, 1), (True, 1), (False, -1)])
def test_a_reversed_stack_is_named_and_corrected(segy, choice, sign):
    sources = stacks(segy, -waves(0.004), {189: ROWS, 193: COLUMNS}, reverse_polarity=choice)
    volume, opened = join_volumes(list(map(open_volume, sources))), open_seismic(sources)
    for line in (opened.lines[Mode.PP], volume.line(Mode.PP, volume.grid.geometry())):
        near, _, far = line.gather(1).values
        assert_array_equal(far, sign * near)
    for warnings in (said(opened.notes), " ".join(volume.warnings)):
        assert ("a2.sgy: its polarity" in warnings) == (choice is None)


def test_a_well_in_a_gap_takes_the_next_cdp(notes):
    line = Geometry(np.array([3, 4, 6, 7]), np.arange(4.0), np.zeros(4))
    assert place_well(WellSource("T1", (), trace=5), line, 1, notes) == 2 and "CDP 6" in said(notes)
    assert place_well(WellSource("T1", (), trace=8), line, 1, notes) is None


@pytest.mark.parametrize(
    ("words", "source", "options", "feet"),
    [
        (
            {21: ROWS, 37: 100 + COLUMNS, 73: 505000 - 9 * COLUMNS, 81: 505000 + 9 * COLUMNS, 77: Y, 85: Y},
            GATHERS,
            {},
            0,
        ),
        ({21: COUNT, 181: X * 100, 185: Y * 100}, {}, {"coordinate_scalar": -100}, 0),
        ({181: 100 + ROWS, 185: 200 + COLUMNS, 189: X, 193: Y}, {}, {"inline": 100}, 0),
        ({21: COUNT, 201: X, 205: Y}, {}, {"x_byte": 201}, 1),
        ({21: COUNT, 181: ibm_bits(X), 185: ibm_bits(Y)}, {}, {}, 0),
    ],
)
def test_a_result_lies_where_its_input_did(segy, tmp_path, words, source, options, feet):
    path = segy(NOISE, words | {109: 900}, {3255: 1 + feet})
    line = open_line(SeismicSource(path, **source, options=SegyOptions(**options)))
    values = NOISE[: len(line.geometry)]
    write_section(Section(values, line.axis, line.geometry, "Ip", IMPEDANCE), tmp_path / "ip.sgy")
    with segyio.open(tmp_path / "ip.sgy", ignore_geometry=True) as file:
        first, text = file.header[0], bytes(file.text[0]).decode()
        scale = first[71] if first[71] > 0 else -1 / first[71]
        assert [first[byte] * scale for byte in (181, 185, 73, 77)] == [505000, 6002500] * 2
        assert [first[189], first[193]] == ([100, 200] if "inline" in options else [0, 0])
        assert (first[109], first[105], file.bin[3255]) == (900, -900, 1 + feet)
    assert "Ip: Impedance" in text and "Unit: kg/m2/s" in text and ("in feet" in text) == feet


def test_a_streamed_result_is_the_file_that_segyio_writes(segy, tmp_path):
    junk = {byte: -(byte * 1000003 + COUNT) for byte in (9, 41, 61, 65, 121, 173, 197, 205, 219, 225, 229)}
    line = open_line(SeismicSource(segy(NOISE, junk | {21: COUNT, 181: X, 185: Y})))
    section = Section(NOISE, line.axis, line.geometry)
    write_section(section, tmp_path / "a.sgy", ["a"])
    assert (tmp_path / "a.sgy").read_bytes() == section_header(section, ["a"]) + section_traces(section, "a")


def test_impedance_in_the_unit_on_screen(segy, tmp_path):
    line = open_line(SeismicSource(segy(NOISE)))
    section = Section(np.full(NOISE.shape, 3048 * 2000.0), line.axis, line.geometry, "Ip", IMPEDANCE)
    write_section(ExportSettings(ImpedanceUnit.FT_S_G_CM3).as_written(section), tmp_path / "ip.sgy")
    written = open_line(SeismicSource(tmp_path / "ip.sgy"))
    assert_allclose(written.gather(0).values, 10000 * 2.0)
    assert ImpedanceUnit.stated_in(written.file.layout.text) is ImpedanceUnit.FT_S_G_CM3
