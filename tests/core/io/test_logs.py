import lasio
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from raylith.core.data import Curve, Role, WellLogs
from raylith.core.data.survey import CurveChoice, LogOptions
from raylith.core.errors import InputError
from raylith.core.io.logs import merge_logs, read_log_file, read_logs

ROWS = "1000.0 100.0 2.25\n1000.5 101.6 -999.25\n1001.0 127.0 2.50\n"


def las(rows=ROWS, curves=("DEPT.M", "DT.US/F", "RHOB.G/CC"), version="VERS. 2.0 :\nWRAP. NO :"):
    listed = "".join(f"{curve} : a: b\n" for curve in curves)
    return f"~Version\n{version}\n~Well\nNULL. -999.25 :\nWELL. Åsgard 1 :\n~Curve\n{listed}~A\n{rows}"


FORMS = {
    "plain": las(),
    "windows": las().replace("\n", "\r\n") + "\x1a",
    "old mac": las().replace("\n", "\r"),
    "lower case": las().lower(),
    "wrapped": las(
        ROWS.replace(".0 1", ".0\n1").replace(".5 1", ".5\n1"), version="VERS. 1.2 :\nWRAP. YES :"
    ),
    "decimal commas": las(ROWS.replace(".", ",")),
    "descending": las("".join(reversed(ROWS.splitlines(keepends=True)))),
    "repeated depth": las(ROWS + "1001.0 90 2.0\n"),
    "run-on": las(ROWS.replace(" -", "-")),
    **{
        f"null {null}": las(ROWS.replace("-999.25", null))
        for null in ("-999", "-9999.00", "(null)", "NaN", "9999")
    },
    "version 3": las(ROWS.replace(" ", ", "), version="VERS. 3.0 :\nDLM . COMMA :")
    .replace("~Curve", "~Core_Definition\nA.M :\n~Log_Definition")
    .replace("~A", "~Log_Data | Log_Definition")
    + "~Core_Data\n1\n",
    "csv with units": "Title 2\nDEPTH,DT,RHOB\nm,usec/ft,g/cm³\n" + ROWS.replace(" ", ","),
    "csv, units in names": "depth_m,dt_us_ft,rho_g_cm3\n" + ROWS.replace(" ", ","),
    "csv, depth last": "DT [µs/ft];Density (g/cc);MD (m)\n100;2,25;1000\n101,6;;1000,5\n127;2,5;1001\n",
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_every_form_gives_the_same_logs(text_file, form, encoding):
    logs = read_logs(text_file(FORMS[form], encoding=encoding))
    assert_allclose(logs.measured_depth, [1000, 1000.5, 1001])
    assert_allclose(logs.with_role(Role.VP).values, [3048, 3000, 2400])
    assert_allclose(logs.with_role(Role.DENSITY).values, [2250, np.nan, 2500])


@pytest.mark.parametrize(
    ("curve", "value", "doubted"),
    [
        ("DTCO.USEC/F", 101.6, False),
        ("AC.us/m", 1e3 / 3, False),
        ("VP.KM/S", 3, False),
        ("VELP.[ft/s]", 3000 / 0.3048, False),
        ("DT_ED.", 101.6, True),
        ("VP.km/s", 101.6, True),
        ("VP.M/S", 3, True),
    ],
)
def test_units(text_file, notes, curve, value, doubted):
    logs = read_logs(text_file(las(f"1000 {value}\n", ("DEPT.FT", curve))), notes=notes)
    assert (logs.measured_depth[0], logs.with_role(Role.VP).values[0]) == pytest.approx((304.8, 3000))
    assert bool(notes.warnings) == doubted


def test_the_p_sonic_settles_the_unit_of_the_shear_sonic(text_file):
    logs = read_logs(text_file(las("1000 500 250\n", ("DEPT.M", "DTS.", "DT.US/M"))))
    assert logs.with_role(Role.VS).values[0] == pytest.approx(2000)


@pytest.mark.parametrize("name", ["VSH", "DRHO", "VP_VS", "VPVS", "DTMA", "RHOB_ERR", "DTST", "GRAIN"])
def test_similar_names_get_no_role(text_file, name):
    assert read_logs(text_file(las("1000 2.2\n", ("DEPT.M", f"{name}.")))).curves[0].role is None


def test_nulls_match_whole_values_only(text_file):
    rows = "9998 -999.251 9998\n9999 -9990 9999\n10000 1999.25 10001\n10001 5 10003\n"
    logs = read_logs(text_file(las(rows, ("DEPT.FT", "SP.MV", "VP.FT/S"))))
    assert np.isfinite([curve.values for curve in logs.curves]).sum() == 8


def test_repeated_mnemonics_and_the_users_choice(text_file):
    path = text_file(las("1000 100 200 2400\n", ("DEPT.M", "DT.US/F", "DT.US/F", "X.")))
    assert read_logs(path).with_role(Role.VP).name == "DT:1"
    choices = (CurveChoice("DT:2", Role.VP, "us/m"), CurveChoice("x", Role.DENSITY))
    logs = read_logs(path, LogOptions(choices))
    assert (logs.with_role(Role.VP).values[0], logs.with_role(Role.DENSITY).values[0]) == pytest.approx(
        (5000, 2400)
    )


def test_a_table_of_several_wells_is_not_mixed(text_file):
    path = text_file("Well,MD,VP\nA-1,1000,2000\nA-1,1001,2100\nB-2,900,3000\n")
    assert_array_equal(read_log_file(path, well="b 2").logs.measured_depth, [900])
    with pytest.raises(InputError, match="several wells: A-1, B-2"):
        read_logs(path)


def test_a_row_of_units_that_are_mostly_not_converted(text_file):
    logs = read_logs(text_file("GR,NPHI,DEPTH,DT_S\nAPI,v/v,ft,\n100,0.2,1000,200\n"))
    assert (logs.measured_depth[0], logs.with_role(Role.VS).values[0]) == pytest.approx((304.8, 1524))


def test_faults_are_flagged(text_file, notes):
    rows = [
        f"{1000 + row} {3000 if row != 9 else 1450} {1500 if row != 3 else -999.25}\n" for row in range(15)
    ]
    read_logs(text_file(las("".join(rows), ("DEPT.M", "VP.M/S", "VS.M/S"))), notes=notes)
    said = " ".join(notes.warnings)
    assert all(part in said for part in ("VP has 1 spike at", "VS has 1 gap;", "below Vs in 1 row at"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (las(""), "no data"),
        (las(ROWS + "1002 100\n"), "line 15: 2 values for the 3 curves"),
        (las(ROWS.replace("127.0", "12x")), "line 14: DT is '12x'"),
        (las(curves=("TIME.MS", "DT.US/F", "RHOB.G/CC")), "no depth curve"),
        (ROWS, "not LAS"),
    ],
)
def test_refusals_name_the_place_and_cause(text_file, text, cause):
    with pytest.raises(InputError, match=cause):
        read_logs(text_file(text))


def test_runs_are_spliced_and_the_gap_between_them_is_kept():
    def run(depth, value, role=Role.VP):
        return WellLogs(np.array(depth, float), (Curve("A", np.full(len(depth), value), "m/s", role),))

    merged = merge_logs(
        [run([0, 1, 2], 2000.0), run([1, 3, 5], 3000.0), run([20, 21], 4000.0), run([0, 21], 1.0, Role.VS)]
    )
    assert_array_equal(merged.measured_depth, [0, 1, 2, 3, 5, 12.5, 20, 21])
    assert_array_equal(merged.with_role(Role.VP).values, [2000, 2000, 2000, 3000, 3000, np.nan, 4000, 4000])
    assert len({curve.name for curve in merged.curves}) == 5


def test_field_logs_agree_with_lasio(field_data):
    path = field_data / "torosa" / "Torosa1Decim.LAS"
    logs, other = read_logs(path), lasio.read(path)
    assert_allclose(logs.measured_depth, other.index)
    assert_allclose(logs.with_role(Role.VP).values, 304800 / other["BATC"])
    assert_allclose(logs.named("RD").values, other["RD"])


def test_slowness_labelled_as_velocity_in_the_field(field_data, notes):
    file = read_log_file(field_data / "glitne" / "well_5.las", notes=notes)
    assert file.logs.with_role(Role.VS).values[0] == pytest.approx(304800 / 312.372)
    assert "km/s does not suit" in notes.warnings[0]
