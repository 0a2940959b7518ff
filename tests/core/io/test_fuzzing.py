"""Damaged files end in a result that keeps its promises, or in our own error."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from raylith.core.data import Geometry, SeismicKind
from raylith.core.data.survey import SegyOptions, SeismicSource
from raylith.core.errors import InputError
from raylith.core.io import tables
from raylith.core.io.inspection import as_text, inspect
from raylith.core.io.logs import read_logs
from raylith.core.io.segy import open_line
from raylith.core.project_files.survey_file import read_survey

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
fuzz = settings(max_examples=120, suppress_health_check=[HealthCheck.function_scoped_fixture])

TEXTS = (
    "~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nNULL. -999.25 :\nKB.M 2 :\n~C\nDEPT.M :\nDT.US/F :\nTIME.MS :\n"
    "~A\n1 90 1\n2 95 2\n3 99 3\n",
    "# KB: 25 m\nWell,Name,MD (m),TWT,Incl,Base,Vrms\nA,x,100,100,1,200,1500\nA,y,200,190,2,300,1600\n",
    "BEGIN HEADER\nX\nY\nZ\nEND HEADER\n0 0 -900\n25 0 -910\n",
    "PROFILE A TYPE 1 3d_ m ms\nSNAPPING\n 1 2 0 14 900 1 1 1 0 I 3 XX\nEOD\n",
    "-4 -0,5\n0 1\n4 -0,5\n",
    "10 20 gas sand\n20 30 shale\n",
    "0 0 0\n100 1 20\n200 2 30\n",
)
SURVEY = """title = "a"
[[seismic]]
path = "a.sgy"
trace_byte = 21
[[wells]]
name = "W"
logs = [{ path = "a.las", curves = { DT = { unit = "us/m" } } }]
tops = { path = "t", columns = ["md", "name"] }
anchor = { md_m = 1, twt_ms = 2 }
[inversion]
window_ms = [1, 2]
nu = 0.1
"""
PIECES = st.sampled_from(
    [*'\n \t,;."#~:-=[]{}0', "", "1e308", "1e-320", "nan", "-999", "9" * 400, "\0", "é", "~A", "true"]
)
EDITS = st.lists(st.tuples(st.integers(0, 400), st.integers(0, 6), PIECES | st.text(max_size=3)), max_size=4)


def edited(text, edits):
    for place, length, piece in edits:
        place %= len(text) + 1
        text = text[:place] + piece + text[place + length :]
    return text


@fuzz
@given(st.sampled_from(TEXTS), EDITS)
def test_text_files(text_file, text, edits):
    path = text_file(edited(text, edits))
    for read in (
        tables.read_tops,
        tables.read_facies,
        tables.read_deviation,
        tables.read_wavelet,
        tables.read_velocities,
    ):
        with suppress(InputError):
            assert read(path)
    with suppress(InputError):
        assert as_text(inspect(path))
    with suppress(InputError):
        assert tables.preview_table(path, tables.TableKind.TIME_DEPTH).rows
    with suppress(InputError):
        assert (np.diff(read_logs(path).measured_depth) > 0).all()
    with suppress(InputError):
        shots = tables.read_checkshots(path)
        assert (np.diff([shots.depth, shots.two_way_time]) > 0).all()
    with suppress(InputError):
        assert len(tables.place_horizon(tables.read_horizon_points(path), Geometry.regular(3))[0]) == 3


@fuzz
@given(EDITS)
def test_survey_files(text_file, edits):
    with suppress(InputError):
        assert isinstance(hash(read_survey(text_file(edited(SURVEY, edits)))), int)


WORDS = (3217, 3221, 3225, 3255, 3269, 3273, 3501, 3505, 3507, 3521, 3529)
TRACE_WORDS = (5, 21, 29, 37, 71, 73, 81, 109, 115, 117, 181, 189, 193, 215, 241)
PLACES = st.sampled_from([*WORDS, *(3600 + 272 * trace + byte for trace in (0, 3) for byte in TRACE_WORDS)])
BYTES = st.binary(min_size=1, max_size=4) | st.sampled_from([b"\0\0", b"\2", b"\xff" * 4, b"\x80\0\0\0"])


@fuzz
@given(
    st.lists(st.tuples(PLACES, BYTES), max_size=5),
    st.just(0) | st.integers(0, 5300),
    st.sampled_from(SeismicKind),
    st.booleans(),
)
def test_seismic_files(segy, edits, cut, kind, as_su):
    path = segy(np.ones((6, 8)), {21: [1, 1, 2, 2, 3, 3], 37: [10, 20] * 3})
    raw = bytearray(path.read_bytes())
    for byte, piece in edits:
        raw[byte - 1 : byte - 1 + len(piece)] = piece
    path = path.with_suffix(".su" if as_su else ".sgy")
    path.write_bytes(raw[3600 * as_su : len(raw) - cut])
    with suppress(InputError):
        assert as_text(inspect(path))
    with suppress(InputError):
        line = open_line(
            SeismicSource(path, kind=kind, angle=0.1, options=SegyOptions(whole_traces_only=True))
        )
        block = line.read(np.arange(len(line.geometry)))
        assert np.isfinite(block.values).all() and block.values.shape[2] == line.axis.count
