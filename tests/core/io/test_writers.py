import csv
from dataclasses import replace

import lasio
import numpy as np
import pytest
import segyio
from numpy.testing import assert_allclose, assert_array_equal

from raylith.core.data import (
    Axis,
    Curve,
    Domain,
    Geometry,
    Horizon,
    MemoryLine,
    Role,
    Section,
    SeismicKind,
    Wavelet,
    WellLogs,
)
from raylith.core.data.survey import SeismicSource
from raylith.core.errors import InputError
from raylith.core.io import exports, tables
from raylith.core.io.files import replacing, write_text
from raylith.core.io.logs import read_log_file, write_las
from raylith.core.io.segy import open_line, write_line, write_section

VALUES = np.random.default_rng(0).normal(size=(3, 10)).astype(np.float32)
LINE = Geometry(
    np.arange(5, 8), 430000.25 + 25 * np.arange(3), np.full(3, 6.5e6), np.full(3, 2), np.arange(5, 8)
)


@pytest.mark.parametrize(
    ("axis", "first", "step"),
    [
        (Axis(1.4, 0.002, 10), 1400, 2),
        (Axis(-0.0125, 0.0005, 10), -12.5, 0.5),
        (Axis(1500, 5, 10, Domain.DEPTH), 1500, 5),
    ],
)
def test_a_section_reads_back_with_segyio(tmp_path, axis, first, step):
    weight = np.ones((3, 10))
    weight[1, :4] = 0
    write_section(
        Section(VALUES, axis, LINE, "Ip", weight=weight),
        tmp_path / "a.sgy",
        ["ν = 0.05\nC40 Å 線", "x" * 9000],
    )
    with segyio.open(tmp_path / "a.sgy", ignore_geometry=True) as file:
        assert_array_equal(file.trace.raw[:], VALUES * weight)
        assert_allclose(file.samples[:2], [first, first + step])
        assert [file.header[1][byte] for byte in (21, 71, 181, 189, 193)] == [6, -100, 43002525, 2, 6]
        text = bytes(file.text[0]).decode()
    assert "nu = 0.05 C40 A ?" in text and axis.domain.value in text and text[3120:].startswith("C40 END")


def test_a_depth_export_is_not_taken_for_time(tmp_path):
    write_section(Section(VALUES, Axis(0, 5, 10, Domain.DEPTH), LINE), tmp_path / "a.sgy")
    with pytest.raises(InputError, match="in depth"):
        open_line(SeismicSource(tmp_path / "a.sgy"))


def test_an_export_keeps_the_inputs_position_words_and_feet(segy, tmp_path):
    words = {5: 44, 21: [3, 2, 1], 71: -10, 73: [1000, 2000, 3000], 77: 5, 109: 100}
    line = open_line(SeismicSource(segy(VALUES, words, {3255: 2}, order="<")))
    write_section(Section(VALUES, line.axis, line.geometry).crop(0.108, 1), tmp_path / "a.sgy")
    with segyio.open(tmp_path / "a.sgy", ignore_geometry=True) as file:
        assert [file.header[2][byte] for byte in (5, 21, 71, 73, 109)] == [44, 1, -10, 3000, 108]
        assert file.bin[segyio.BinField.MeasurementSystem] == 2


@pytest.mark.parametrize(
    ("kind", "coordinates", "stored"),
    [
        (SeismicKind.OFFSET_GATHERS, [100, 250], [100, 250]),
        (SeismicKind.ANGLE_GATHERS, np.radians([7.5, 20]), [750, 2000]),
    ],
)
def test_gathers_read_back(tmp_path, kind, coordinates, stored):
    values = np.stack([VALUES, -VALUES], axis=1)
    write_line(MemoryLine(values, coordinates, Axis(1, 0.004, 10), LINE, kind), tmp_path / "a.sgy")
    with segyio.open(tmp_path / "a.sgy") as file:
        assert file.offsets.tolist() == stored
        assert_array_equal(file.trace.raw[:], values.reshape(6, 10))
    assert_allclose(
        open_line(SeismicSource(tmp_path / "a.sgy", kind=kind)).gather(2).coordinates, coordinates
    )


def test_logs_read_back_with_lasio(tmp_path):
    curves = (
        Curve("DT", np.array([3000, np.nan, 3100.5]), "m/s", Role.VP),
        Curve("Vs: mudrock", np.full(3, 1200.0), "m/s", Role.VS, estimated=True),
        Curve("~A syn.thetic", np.array([1e-7, -2, 3]), "ohm.m"),
    )
    write_las(WellLogs(np.array([10, 10.5, 11]), curves), tmp_path / "a.las", "15/9\n~A", 25, ["~note"])
    other, ours = lasio.read(tmp_path / "a.las"), read_log_file(tmp_path / "a.las")
    assert_allclose(other.data[:, 1:].T, [curve.values for curve in curves])
    assert (other.well.STEP.value, other.well.WELL.value, other.curves["VP"].unit) == (0.5, "15/9 ~A", "M/S")
    assert [(curve.role, curve.estimated) for curve in ours.logs.curves] == [
        (curve.role, curve.estimated) for curve in curves
    ]
    assert ours.datum == 25


@pytest.mark.parametrize("layout", exports.HORIZON_LAYOUTS)
def test_horizons_read_back(tmp_path, layout):
    horizon = Horizon('Top "A"\n', Domain.PP_TIME, np.array([1.50025, np.nan, 1.6]))
    exports.write_horizon(horizon, LINE, tmp_path / "h.txt", layout)
    assert_allclose(
        tables.place_horizon(tables.read_horizon_points(tmp_path / "h.txt"), LINE)[0], horizon.times
    )


def test_a_layout_that_the_line_cannot_fill(tmp_path):
    with pytest.raises(InputError, match="inline and crossline"):
        exports.write_horizon(
            Horizon("A", Domain.PP_TIME, np.ones(3)), replace(LINE, inlines=None), tmp_path / "h", "charisma"
        )


def test_time_depth_and_wavelets_read_back(tmp_path):
    depth, time = np.array([100.0, 900]), np.array([0.1, 0.8])
    exports.write_time_depth(depth, time, tmp_path / "t.csv", depth - 25, 1.5 * time)
    assert_allclose(tables.read_checkshots(tmp_path / "t.csv").two_way_time, time)
    exports.write_wavelet(Wavelet(VALUES[0, :9], 0.004), tmp_path / "w.csv")
    assert_allclose(tables.read_wavelet(tmp_path / "w.csv").values, VALUES[0, :9], rtol=1e-6)


def test_names_cannot_become_formulas(tmp_path):
    exports.write_csv(
        {"=a": ["=1+1", "\t@x", "a;-b", 'Å, "b"'], "n": [-1.5, np.nan, 2, 3]}, tmp_path / "a.csv"
    )
    rows = list(csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert rows == [["'=a", "n"], ["'=1+1", "-1.5"], ["'@x", ""], ["a;'-b", "2"], ['Å, "b"', "3"]]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(text_file):
    path = text_file("old")
    with pytest.raises(InputError, match="No space"), replacing(path) as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]


def test_an_input_is_never_overwritten_under_any_name(text_file):
    path = text_file("input")
    link = path.with_name("link")
    link.hardlink_to(path)
    for name in (path, link, path.parent / ".." / path.parent.name / path.name):
        with pytest.raises(InputError, match="one of the project's inputs"):
            write_text(name, "result", [path])
    assert path.read_text() == "input"
