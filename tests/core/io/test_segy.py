import os
import struct
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import segyio
from numpy.testing import assert_allclose, assert_array_equal

from raylith.core.data import SeismicKind
from raylith.core.data.survey import SegyOptions, SeismicSource
from raylith.core.errors import InputError
from raylith.core.io.segy import SegyFile, open_line, read_velocity_section, scan_headers

VALUES = np.random.default_rng(0).normal(size=(12, 20)).astype(np.float32)
CDPS, OFFSETS = np.repeat([7, 8, 9, 10], 3), np.tile([100, 200, 300], 4)
STACK, GATHERS, ANGLES = SeismicKind.STACK, SeismicKind.OFFSET_GATHERS, SeismicKind.ANGLE_GATHERS


def opened(path, kind=STACK, notes=None, trace_byte=None, **options):
    return open_line(
        SeismicSource(path, kind=kind, trace_byte=trace_byte, options=SegyOptions(**options)), notes
    )


def whole(line):
    return line.read(np.arange(len(line.geometry)))


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize(
    ("code", "size", "signed"),
    [
        (2, 4, True),
        (3, 2, True),
        (7, 3, True),
        (8, 1, True),
        (9, 8, True),
        (10, 4, False),
        (11, 2, False),
        (12, 8, False),
        (15, 3, False),
        (16, 1, False),
    ],
)
def test_integer_formats(segy, order, code, size, signed):
    numbers = [1, -2, 2 ** (8 * size - 2), -(2 ** (8 * size - 1))] if signed else [1, 2, 2 ** (8 * size - 1)]
    raw = b"".join(n.to_bytes(size, "big" if order == ">" else "little", signed=signed) for n in numbers)
    assert_array_equal(
        opened(segy([raw], order=order, code=code)).gather(0).values[0], np.array(numbers, float)
    )


@pytest.mark.parametrize("order", "><")
def test_ibm_floats_follow_the_definition_even_when_not_normalised(segy, order):
    raw = struct.pack(order + "4I", 0xC276A000, 0x41100000, 0x42010000, 0x45000018)
    assert_array_equal(opened(segy([raw], order=order, code=1)).gather(0).values[0], [-118.625, 1, 1, 1.5])


def test_little_endian_headers_are_turned_word_by_word_as_segyio_lays_them_out(tmp_path):
    spec = segyio.spec()
    spec.samples, spec.tracecount, spec.format, spec.endian = np.arange(20), 1, 5, "little"
    fields = {int(field): int(field) for field in segyio.TraceField.enums() if int(field) < 219} | {115: 20}
    with segyio.create(tmp_path / "a.sgy", spec) as file:
        file.header[0], file.trace[0] = fields, VALUES[0]
    header = bytes(SegyFile(tmp_path / "a.sgy").headers(np.array([0]))[0])
    for byte, end in zip(sorted(fields), [*sorted(fields)[1:], 219], strict=True):
        assert int.from_bytes(header[byte - 1 : end - 1], "big") == fields[byte]


def test_double_precision(segy):
    assert_array_equal(opened(segy([struct.pack(">2d", 1.5, -2)], code=6)).gather(0).values[0], [1.5, -2])


def test_an_unknown_format_is_named_and_can_be_overridden(segy):
    path = segy(VALUES, code=4)
    with pytest.raises(InputError, match=r"sample format 4 \(fixed point"):
        opened(path)
    assert_array_equal(whole(opened(path, sample_format=5)).values[:, 0], VALUES)


def test_ieee_labelled_as_ibm_is_suspected(segy, notes):
    opened(segy(VALUES, code=1), notes=notes)
    assert any("sample_format = 5" in warning for warning in notes.warnings)


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("samples", [20, 1028])
def test_su_in_either_order(segy, order, samples):
    values = np.random.default_rng(1).normal(size=(12, samples)).astype(np.float32)
    line = opened(segy(values, {21: CDPS, 37: OFFSETS}, order=order, name="a.su"), GATHERS)
    assert_array_equal(whole(line).values, values.reshape(4, 3, -1))
    assert int.from_bytes(bytes(line.geometry.headers[0, 20:24]), "big") == 7


@pytest.mark.parametrize(
    ("in_file", "in_trace", "step", "said"),
    [
        (2000, 4000, 0.002, "binary header's"),
        (0, 2000, 0.002, "trace headers'"),
        (40000, 0, 0.04, "binary header's"),
    ],
)
def test_the_interval_that_was_used_is_stated(segy, notes, in_file, in_trace, step, said):
    line = opened(segy(VALUES, {117: in_trace}, {3217: in_file}), notes=notes)
    assert line.axis.step == pytest.approx(step)
    assert any(f"the {said} is used" in warning for warning in notes.warnings)


def test_a_missing_interval_is_never_invented(segy):
    path = segy(VALUES, {117: 0}, {3217: 0})
    with pytest.raises(InputError, match="interval_ms"):
        opened(path)
    assert opened(path, interval=0.001, start=0.5).axis.end == pytest.approx(0.519)


@pytest.mark.parametrize(
    ("delay", "scalar", "start"), [(-100, 0, -0.1), (10005, -10, 1.0005), (4, 10, 0.04), (8, 77, 0.008)]
)
def test_delay(segy, delay, scalar, start):
    assert opened(segy(VALUES, {109: delay, 215: scalar})).axis.start == pytest.approx(start)


def test_traces_with_different_delays_share_one_axis(segy):
    line = opened(segy(VALUES[:2], {21: [1, 2], 109: [8, 0]}))
    block = whole(line)
    assert (line.axis.start, line.axis.count) == (0, 22)
    assert_array_equal(block.values[0, 0, 2:], VALUES[0])
    assert not block.live[0, 0, :2].any() and not block.live[1, 0, -2:].any()


@pytest.mark.parametrize(("scalar", "x"), [(-100, 12.34), (10, 12340), (0, 1234)])
def test_coordinate_scalar(segy, scalar, x):
    assert opened(segy(VALUES[:1], {71: scalar, 181: 1234, 185: 1})).geometry.x[0] == pytest.approx(x)


@pytest.mark.parametrize(
    "order", [np.arange(12), np.argsort(OFFSETS, kind="stable"), np.arange(12).reshape(4, 3)[:, ::-1].ravel()]
)
@pytest.mark.parametrize("sign", [1, np.tile([1, -1], 6)])
def test_sorting_and_split_spreads_do_not_matter(segy, order, sign):
    block = whole(opened(segy(VALUES[order], {21: CDPS[order], 37: OFFSETS[order] * sign}), GATHERS))
    assert_array_equal(block.values, VALUES.reshape(4, 3, 20))
    assert_array_equal(block.coordinates, OFFSETS.reshape(4, 3))


def test_descending_positions_keep_their_order(segy):
    line = opened(segy(VALUES, {21: CDPS[::-1], 37: OFFSETS}), GATHERS)
    assert_array_equal(line.geometry.numbers, [10, 9, 8, 7])
    assert_array_equal(line.gather(0).values, VALUES[:3])


def test_offset_sorted_with_uneven_fold(segy):
    kept = np.setdiff1d(np.argsort(OFFSETS, kind="stable"), [3], assume_unique=True)
    line = opened(segy(VALUES[kept], {21: CDPS[kept], 37: OFFSETS[kept]}), GATHERS)
    assert_array_equal(line.geometry.numbers, [7, 8, 9, 10])
    assert_array_equal(whole(line).coordinates[1], [200, 300, np.nan])
    assert_array_equal(line.read(np.array([1]), slice(5, 9)).values[0], VALUES[4:6, 5:9])


def test_feet(segy):
    words = {21: CDPS, 37: OFFSETS}
    assert opened(segy(VALUES, words, {3255: 2}), GATHERS).gather(0).coordinates[0] == pytest.approx(30.48)
    assert opened(segy(VALUES, words), GATHERS, offset_unit="ft").gather(0).coordinates[0] == pytest.approx(
        30.48
    )


def test_repeated_positions_of_a_stack_are_averaged(segy, notes):
    line = opened(segy(VALUES, {21: [1, 2, 2, *range(3, 11), 20]}), notes=notes)
    assert_allclose(line.gather(1).values[0], VALUES[1:3].mean(axis=0))
    assert "repeated" in notes.warnings[0] and notes.warnings[1].endswith("have 1 gap")


def test_dead_traces_mutes_and_nan_are_masked_and_counted(segy, notes):
    values = VALUES[:4].copy()
    values[0], values[2, :5], values[2, 9], values[3, 7] = 0, 0, 0, np.nan
    block = whole(opened(segy(values, {21: [1, 2, 3, 4], 29: [1, 2, 1, 1]}), notes=notes))
    assert block.live.sum(axis=(1, 2)).tolist() == [0, 0, 15, 19]
    assert not block.values[~block.live].any()
    assert [notes.inputs[0][key] for key in ("dead_traces", "muted_samples", "invalid_samples")] == [2, 5, 1]


@pytest.mark.parametrize(
    ("words", "kind", "byte"),
    [
        ({21: np.arange(12)}, STACK, 21),
        ({21: 5, 189: np.arange(12), 193: 5}, STACK, 189),
        ({21: CDPS, 37: OFFSETS, 9: np.arange(12) % 5}, GATHERS, 21),
        ({21: CDPS, 37: OFFSETS // 10}, ANGLES, 21),
        ({21: 1, 17: CDPS, 37: OFFSETS}, GATHERS, 17),
    ],
)
def test_header_scan(segy, words, kind, byte):
    scan = scan_headers(SegyFile(segy(VALUES, words)))
    assert (scan.kind, scan.trace_byte, scan.is_volume) == (kind, byte, False)


def test_a_petrel_volume_opens_on_its_middle_inline(segy, notes):
    inlines, crosslines = np.repeat([10, 11, 12], 4), np.tile([1, 2, 3, 4], 3)
    path = segy(VALUES, {5: inlines, 21: crosslines, 73: 25 * crosslines, 77: 25 * inlines})
    line = opened(path, notes=notes)
    assert_array_equal(whole(line).values[:, 0], VALUES[4:8])
    assert (line.geometry.inlines[0], line.geometry.x[1], line.geometry.y[1]) == (11, 50, 275)
    assert "middle inline, 11" in notes.warnings[0]
    assert_array_equal(opened(path, crossline=2).geometry.numbers, [10, 11, 12])
    with pytest.raises(InputError, match="no inline 99"):
        opened(path, inline=99)


def test_words_in_unusual_places(segy):
    line = opened(segy(VALUES, {233: CDPS, 229: OFFSETS}), GATHERS, trace_byte=233, offset_byte=229)
    assert_array_equal(whole(line).values, VALUES.reshape(4, 3, 20))


@pytest.mark.parametrize(("kind", "cause"), [(STACK, "not a stack"), (ANGLES, "not angles")])
def test_the_wrong_kind_is_refused(segy, kind, cause):
    with pytest.raises(InputError, match=cause):
        opened(segy(VALUES, {1: np.arange(12), 21: CDPS, 37: OFFSETS}), kind)


@pytest.mark.parametrize("count", [2, -1])
def test_extended_text_headers(segy, count):
    extended = b"notes".ljust(3200) + b"((SEG: EndText))".ljust(3200)
    file = SegyFile(
        segy(VALUES, binary={3505: count}, extended=extended, text="C 1 SYNTHETIC DATA", name="線.sgy")
    )
    assert_array_equal(file.samples(np.arange(12)), VALUES)
    assert "notes" in file.layout.text and file.synthetic


def test_rubbish_in_the_unassigned_bytes_of_an_old_file(segy):
    values = np.tile(VALUES, (3, 1))
    assert len(SegyFile(segy(values, {1: np.arange(36) + 1}, {3505: 1, 3507: 9, 3269: 77}))) == 36


def test_a_tie_to_a_synthetic_does_not_make_seismic_synthetic(segy):
    assert not SegyFile(segy(VALUES, text="C 1 PHASE MATCHED TO WELL SYNTHETIC")).synthetic


def test_a_short_file_states_both_sizes_and_offers_its_whole_traces(segy):
    path = segy(VALUES)
    os.truncate(path, 7400)
    with pytest.raises(InputError, match=r"7400 bytes.*11 whole traces.*7120.*whole_traces_only"):
        opened(path)
    assert len(opened(path, whole_traces_only=True).geometry) == 11


@pytest.mark.parametrize("harm", [lambda path: path.unlink(), lambda path: os.truncate(path, 4000)])
def test_a_file_harmed_while_open(segy, harm):
    path = segy(VALUES)
    line = opened(path)
    harm(path)
    with pytest.raises(InputError, match=r"no such file|has changed"):
        line.gather(5)


def test_an_absurd_header_is_refused_without_allocating(segy):
    path = segy(VALUES, {115: 0}, {3501: 0x0200, 3269: 0x7FFF})
    tracemalloc.start()
    with pytest.raises(InputError, match="limit"):
        opened(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**20


def test_threads_read_the_same(segy):
    line = opened(segy(VALUES, {21: CDPS, 37: OFFSETS}), GATHERS)
    with ThreadPoolExecutor(4) as pool:
        gathers = list(pool.map(lambda index: line.gather(index % 4).values, range(100)))
    assert_array_equal(gathers, np.tile(VALUES.reshape(4, 3, 20), (25, 1, 1)))


def test_the_index_does_not_depend_on_the_chunk_size(segy, monkeypatch):
    monkeypatch.setattr("raylith.core.io.segy.file._CHUNK_BYTES", 700)
    assert_array_equal(SegyFile(segy(VALUES, {21: CDPS})).word(21), CDPS)


def test_velocity_section(segy):
    table = read_velocity_section(segy(np.array([[1.5, 2.0], [1.5, 2.5]]), {21: [4, 5]}))
    assert_allclose(table.functions[1].velocities, [1500, 2500])
    with pytest.raises(InputError, match="not velocities"):
        read_velocity_section(segy(VALUES))


@pytest.mark.parametrize(
    "name",
    [
        "penobscot/penobscot_xl1155.sgy",
        "volve/volve10r12-full-twt-arb.sgy",
        "formats/segy/f3-lsb.sgy",
        "formats/segy/Format6msb.sgy",
    ],
)
def test_field_files_agree_with_segyio(field_data, name):
    file = SegyFile(field_data / name)
    with segyio.open(
        field_data / name, ignore_geometry=True, endian="little" if "lsb" in name else "big"
    ) as other:
        assert_array_equal(file.samples(np.arange(len(file))), other.trace.raw[:])
        assert_array_equal(file.word(21), other.attributes(21)[:])
        assert file.starts[0] * 1000 == pytest.approx(other.samples[0])
