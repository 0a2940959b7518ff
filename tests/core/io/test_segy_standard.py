"""The corners of SEG-Y revisions 0 to 2, on files written byte by byte."""

import struct

import numpy as np
import pytest
import segyio
from numpy.testing import assert_allclose, assert_array_equal

from raylith.core.data import SeismicKind
from raylith.core.data.survey import SegyOptions, SeismicSource
from raylith.core.errors import InputError
from raylith.core.gathers.profiles import full_stack
from raylith.core.io.inspection import inspect
from raylith.core.io.segy import SegyFile, open_line, write_section

VALUES = np.random.default_rng(0).normal(size=(4, 20)).astype(np.float32)
TRAILER = b"((SEG: notes))\r\n".ljust(3200)


def packed(size, order, fields, first=1):
    block = bytearray(size)
    for byte, (form, value) in fields.items():
        struct.pack_into(order + form, block, byte - first, value)
    return bytes(block)


@pytest.fixture
def write(tmp_path):
    """Revision 2 with ASCII text. `words` and `extension` give the fields of trace k."""

    def write(binary=None, words=lambda k: {}, extension=None, values=VALUES, order=">", gap=b"", tail=b""):
        fields = {3217: ("H", 4000), 3221: ("H", len(values[0]) % 2**16), 3225: ("H", 5), 3501: ("B", 2)}
        fields |= {3297: ("I", 0x01020304)} | ({3507: ("I", 1)} if extension else {}) | (binary or {})
        parts = [b"C 1 PLAIN TEXT".ljust(3200), packed(400, order, fields, 3201), gap]
        for k, trace in enumerate(values):
            standard = {21: ("i", k + 1), 115: ("H", len(trace) % 2**16), 117: ("H", 4000)}
            parts.append(packed(240, order, standard | words(k)))
            if extension:
                parts.append(packed(240, order, {233: ("8s", b"SEG00001")} | extension(k)))
            parts.append(trace.astype(order + "f4").tobytes())
        path = tmp_path / "line.sgy"
        path.write_bytes(b"".join([*parts, tail]))
        return path

    return write


def samples(path, notes=None, **options):
    file = SegyFile(path, SegyOptions(**options), notes)
    return file.samples(np.arange(len(file)))


FORMS = {
    "plain": {},
    "an extra trace header": {"extension": lambda k: {}},
    "2.1, extra header": {"extension": lambda k: {}, "binary": {3502: ("B", 1), 3507: ("H", 1)}},
    "2.1, bytes 3509-3510 in use": {"binary": {3502: ("B", 1), 3509: ("H", 9)}},
    "counted trailers": {"binary": {3529: ("i", 2)}, "tail": 2 * TRAILER},
    "uncounted trailers": {"binary": {3529: ("i", -1)}, "tail": 2 * TRAILER},
    "uncounted trailers, none": {"binary": {3529: ("i", -1)}},
    "counted traces": {"binary": {3513: ("Q", 4)}},
    "a later first trace": {"binary": {3521: ("Q", 3700)}, "gap": bytes(100)},
    "an earlier first trace": {"binary": {3505: ("h", 2), 3521: ("Q", 6800)}, "gap": TRAILER},
}


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("form", FORMS)
def test_every_layout_gives_the_same_traces(write, notes, form, order):
    assert_array_equal(samples(write(order=order, **FORMS[form]), notes), VALUES)
    assert not notes.warnings


def test_a_tape_label_and_ascii_text(write):
    path = write()
    path.write_bytes(b"   1SY2.0RECORD".ljust(128) + path.read_bytes())
    assert_array_equal(samples(path), VALUES)
    assert SegyFile(path).layout.text == "C 1 PLAIN TEXT" and inspect(path)["traces"] == 4


def test_bytes_swapped_in_pairs_do_not_pass_for_little_endian(write):
    path = write()
    path.write_bytes(np.frombuffer(path.read_bytes(), "u2").byteswap().tobytes())
    with pytest.raises(InputError, match="swapped in pairs"):
        samples(path)


def test_the_count_of_traces_shows_a_cut_and_ends_the_data(write, notes):
    path = write({3513: ("Q", 6)})
    with pytest.raises(InputError, match=r"counts 6 traces.*hold 4"):
        samples(path)
    assert_array_equal(samples(path, whole_traces_only=True), VALUES)
    assert_array_equal(samples(write({3513: ("Q", 4)}, tail=TRAILER), notes), VALUES)
    assert "3200 bytes after" in notes.warnings[0]


def test_extended_sample_count_and_interval(write, notes):
    values = np.tile(VALUES[:1], 3500)
    path = write({3269: ("I", 70000), 3273: ("d", 62.5)}, lambda k: {117: ("H", 63)}, values=values)
    assert_array_equal(samples(path, notes), values)
    assert SegyFile(path).interval == pytest.approx(62.5e-6) and not notes.warnings


@pytest.mark.parametrize("lengths", [(20, 20, 25, 20), (20, 20, 20, 12), (20, 20, 10, 30)])
def test_traces_of_varying_length_are_refused_with_that_cause(write, lengths):
    odd = next(index for index, length in enumerate(lengths) if length != 20)
    with pytest.raises(InputError, match=rf"trace {odd + 1}: .* {lengths[odd]} samples.*varying length"):
        samples(write(values=[np.ones(length) for length in lengths]))


@pytest.mark.parametrize("field", [{137: ("I", 30)}, {157: ("H", 3)}])
def test_so_are_those_that_vary_by_their_extension(write, field):
    with pytest.raises(InputError, match=r"trace 3: .*varying lengths"):
        samples(write(extension=lambda k: field if k == 2 else {}))


def test_the_fixed_length_flag_outranks_stale_trace_headers(write, notes):
    assert_array_equal(samples(write({3503: ("H", 1)}, lambda k: {115: ("H", 20 + k)}), notes), VALUES)
    assert "fixed length" in notes.warnings[0]


@pytest.mark.parametrize("order", "><")
def test_the_extension_overrides_offsets_and_coordinates(write, order):
    path = write(
        {3255: ("H", 2)},
        lambda k: {21: ("i", k // 2 + 1), 37: ("i", 100 * (k % 2 + 1)), 71: ("h", -100)},
        lambda k: {129: ("d", 200.5 * (k % 2)), 161: ("d", 1000.25 + k // 2), 169: ("d", 50.0)},
        order=order,
    )
    line = open_line(SeismicSource(path, kind=SeismicKind.OFFSET_GATHERS))
    assert_allclose(line.gather(0).coordinates / 0.3048, [100, 200.5])
    assert_allclose(np.array([line.geometry.x, line.geometry.y]) / 0.3048, [[1000.25, 1001.25], [50, 50]])


@pytest.mark.parametrize(("codes", "live"), [((1, 6, 1, 4), [1, 0, 1, 0]), ((4, 4, 4, 4), [1, 1, 1, 1])])
def test_auxiliary_traces_are_not_seismic(write, codes, live):
    line = open_line(SeismicSource(write(words=lambda k: {29: ("h", codes[k])})))
    assert_array_equal(line.read(np.arange(4)).live.any(axis=(1, 2)), live)


@pytest.mark.parametrize("units", [2, 3, 4])
def test_degrees_are_not_lengths_though_one_header_is_blank(write, notes, units):
    path = write(words=lambda k: {89: ("h", units), 181: ("i", 7200 + k), 185: ("i", 9000)} if k else {})
    assert np.isnan(open_line(SeismicSource(path), notes).geometry.x).all()
    assert "latitude" in notes.warnings[0]


def test_a_coordinate_scalar_outside_the_standard_is_reported(write, notes):
    path = write(words=lambda k: {71: ("h", -2), 181: ("i", 100 * k), 185: ("i", 10)})
    assert open_line(SeismicSource(path), notes).geometry.x[1] == 50
    assert "coordinate_scalar" in notes.warnings[0]


def test_each_scalar_acts_on_its_own_words_and_survives_an_export(write, tmp_path):
    fields = {
        41: ("i", 1234),
        69: ("h", -10),
        71: ("h", -100),
        109: ("h", 1005),
        215: ("h", -10),
        169: ("h", 9),
    }
    line = open_line(SeismicSource(write(words=lambda k: fields | {181: ("i", 500 + k), 185: ("i", 1)})))
    assert (line.geometry.x[0], line.axis.start) == pytest.approx((5, 0.1005))
    write_section(full_stack(line), tmp_path / "out.sgy")
    with segyio.open(tmp_path / "out.sgy", ignore_geometry=True) as file:
        assert [file.header[0][byte] for byte in (41, 69, 71, 181, 169)] == [1234, -10, -100, 500, 0]
        assert (file.samples[0], file.bin[segyio.BinField.EnsembleFold]) == pytest.approx((100.5, 1))


def test_a_crooked_line_needs_no_regular_grid(write):
    cells = [(10, 5), (11, 7), (11, 8), (14, 9)]
    line = open_line(SeismicSource(write(words=lambda k: {189: ("i", cells[k][0]), 193: ("i", cells[k][1])})))
    assert list(zip(line.geometry.inlines, line.geometry.crosslines, strict=True)) == cells


def test_weighting_factors_that_differ_are_reported(write, notes):
    samples(write({3225: ("H", 2)}, lambda k: {169: ("h", k)}), notes)
    assert "weighting factors" in notes.warnings[0]
