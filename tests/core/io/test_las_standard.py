"""The corners of LAS 1.2, 2.0 and 3.0."""

import lasio
import numpy as np
import pytest
from numpy.testing import assert_allclose

from raylith.core.data import Curve, Role, WellLogs
from raylith.core.errors import InputError
from raylith.core.io.logs import read_log_file, read_logs, write_las

CURVES = "DEPT.M :\nDT.US/M :\nRHOB.K/M3 :"


def las(well="", version="2.0", curves=CURVES, rows="1000 400 2250\n1001 500 2300", wrap="NO", more=""):
    return f"~V\nVERS. {version} :\nWRAP. {wrap}: a : b\n~W\n{well}\n{more}\n~C\n{curves}\n~A\n{rows}\n"


@pytest.mark.parametrize(
    ("version", "line", "name", "as_lasio"),
    [
        ("2.0", "WELL. Smith, J. No. 1 : WELL", "Smith, J. No. 1", True),
        ("2.0", "WELL. A:1 : B : WELL", "A:1 : B", True),
        ("2.0", "WELL. M 12:WELL", "M 12", True),
        ("2.0", "WELL: A.1", "A.1", True),
        ("2.0", "WELL. A-1 : Well: as drilled", "A-1", False),
        ("1.2", "WELL. WELL: ANY ET AL #12", "ANY ET AL #12", True),
        ("1.2", "WELL. WELL: A:1", "A:1", False),
        ("1.2", "WELL. A-1 : Well name", "A-1", False),
        ("3.0", "WELL. A-1 : Well {S} | RUN[1]", "A-1", True),
    ],
)
def test_dots_colons_and_commas_in_a_value(text_file, version, line, name, as_lasio):
    text = las(line, version)
    assert read_log_file(text_file(text)).well == name
    assert (lasio.read(text).well["WELL"].value == name) == as_lasio


@pytest.mark.parametrize("version", ["1.2", "2.0"])
@pytest.mark.parametrize("line", ["NULL. -1: null : none", "NULL.-1:", "NULL . -1,00 : a: b", "NULL. -1"])
def test_the_null_is_found_and_density_may_be_si(text_file, version, line):
    text = las(line, version, CURVES + "\nSP.MV :", "1000 400 2250 5\n1001 500 2300 -1")
    logs = read_logs(text_file(text))
    assert_allclose(
        [logs.named("SP").values, logs.with_role(Role.DENSITY).values], [[5, np.nan], [2250, 2300]]
    )


@pytest.mark.parametrize(
    ("version", "lines", "datum"),
    [
        ("1.2", "EKB.M KELLY BUSHING: 25.5", 25.5),
        ("1.2", "EKB.M 25.5: KELLY BUSHING", 25.5),
        ("1.2", "~P\nEKB. FT 100: Kelly bushing", 30.48),
        ("2.0", "APD.FT 32 :\nEPD.FT 68 :\nEKB.FT 32 : above the permanent datum", 30.48),
        ("2.0", "APD.M 24 :\nEPD.M 0 :\nEKB.M 25 :", 25),
        ("2.0", "LMF. D.F. :\nEKB.M 25 :\nEDF.M 24.5 :", 24.5),
        ("2.0", "NULL. -1 :\nEKB.M -1 :", None),
        ("3.0", "~Log_Parameter\nEREF.M : | RUN[1]\nEREF.M 31 : | RUN[2]", 31),
    ],
)
def test_the_height_of_depth_zero(text_file, version, lines, datum):
    assert read_log_file(text_file(las(lines, version))).datum == pytest.approx(datum)


FORMS = {
    "a blank before the unit": las("", "1.2", "DEPT. FT :\nDT . US/M 60 520 32 00:\nRHOB.K/M3:"),
    "tenths of an inch": las("", "2.0", "DEPT..1IN :\nDT.US/M:a.b", "120000 400\n120120 500"),
    "quoted lines": "".join(
        f'"{line}"\n' for line in las("", "1.2", "DEPT.F :\nDT.US/M :\nX. :").splitlines()
    ),
    "a core section": las("", "3.0", "DEPT.F :\nDT.US/M :\nX. :", more="~Core\nTOP.M :\n~Annotation\n1 2 3"),
    "an open stop": las("NULL. -1 :\nSTOP.F -1 :", "3.0", "DEPT.F :\nDT.US/M :", "1001 500\n1000 400"),
    "wrapped, run on": las(
        "", "2.0", "DEPT.F :\nDT.US/M :\nX. :", "1000\n400.0-9.5\n1001\n500.0 1e-3", "YES"
    ),
    "empty fields and quoted text": las(
        "", "3.0", "DEPT.F :\nN. : {S}\nDT.US/M : {F}\nX. :", '1000,"a, b",400,\n1001,c,500,1'
    ).replace("~W", "DLM. COMMA :\n~W"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_sonic(text_file, notes, form):
    logs = read_logs(text_file(FORMS[form]), notes=notes)
    assert_allclose([logs.measured_depth, logs.with_role(Role.VP).values], [[304.8, 305.1048], [2500, 2000]])
    assert not notes.warnings


def test_values_missing_from_wrapped_records_do_not_shift_the_columns(text_file):
    curves, rows = "DEPT.M :\nA. :\nB. :\nC. :", "1\n5 6\n2\n5 6 7\n3\n5 6 7\n4\n5 6 7\n5"
    with pytest.raises(InputError, match="line 16: a value is missing"):
        read_logs(text_file(las(curves=curves, rows=rows, wrap="YES")))


@pytest.mark.parametrize(("spacing", "step"), [(0.1524, 0.1524), (0.33333, 0)])
def test_an_export_keeps_to_the_standard(tmp_path, spacing, step):
    values = np.array([1.2345678e-7, np.nan, -3e-6, 2e9])
    write_las(WellLogs(1000 + spacing * np.arange(4), (Curve("R", values),)), tmp_path / "a.las")
    raw, other = (tmp_path / "a.las").read_bytes(), lasio.read(tmp_path / "a.las")
    assert raw.count(b"\n") == raw.count(b"\r\n") and b"e" not in raw.partition(b"~ASCII")[2]
    assert other.well["STEP"].value == step
    assert_allclose(other["R"], values, rtol=1e-7)
