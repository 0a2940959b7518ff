import json

import pytest

from raylith.core.errors import InputError
from raylith.core.io.detect import detect_kind
from raylith.core.io.inspection import as_text, inspect

NO_DATA = {"header_only.las", "not_a_las_file.las", "LICENSE", "TERMS.txt", "README.md", "survey.toml"}


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Depth,GR,TWT\n1,2,3\n", "logs"),
        ("MD TWT Velocity\n100 100 2000\n", "time-depth"),
        ("100 110\n500 480\n900 800\n", "time-depth"),
        ("1001 1500.5\n1002 1501\n1003 1502\n", "horizon"),
        ("X Y Z\n1 2 3\n", "horizon"),
        ("0 0 0\n100 1.5 200\n200 3 210\n", "deviation"),
        ("X,Y,Z,TWT,MD,Surface\n1,2,3,4,5,Brent\n", "tops"),
        ("Brent 2000\nDunlin 2100\n", "tops"),
        ("top,base,facies\n1,2,sand\n", "facies"),
        ("-4 -0.5\n0 1\n4 -0.5\n", "wavelet"),
        ("CDP TWT Vrms\n1 0 1500\n", "velocities"),
    ],
)
def test_the_contents_choose_the_importer(text_file, text, kind):
    assert detect_kind(text_file(text, "data.dat", "utf-16")).value == kind


def test_seismic_facts_whatever_the_name(segy):
    facts = inspect(segy([bytes([3, 4, 0, 0])] * 2, {109: 8}, code=8, name="line.dat"))
    assert [facts[key] for key in ("kind", "traces", "samples", "interval_ms", "start_ms", "rms")] == [
        "seismic",
        2,
        4,
        4,
        8,
        2.5,
    ]
    assert "8-bit integer" in as_text(facts)


def test_log_facts(text_file):
    facts = inspect(text_file("MD(ft),DT(us/ft),\x1b[2JX\n1000,100,1\n2000,-999,3\n"))
    assert facts["depth_m"] == pytest.approx([304.8, 609.6])
    assert [(c["role"], c["count"], round(c["mean"])) for c in facts["curves"]] == [
        ("vp", 1, 3048),
        (None, 2, 2),
    ]
    assert "\x1b" not in as_text(facts)


def test_every_field_file_is_read_or_refused(field_data):
    refused = set()
    for path in filter(lambda path: path.is_file() and path.name != "truth.npz", field_data.rglob("*")):
        try:
            facts = inspect(path)
        except InputError as error:
            assert error.path == path
            refused.add(path.name)
        else:
            assert json.dumps(facts, allow_nan=False) and as_text(facts)
    assert refused == NO_DATA


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("formats/segy/Format7msb.sgy", {"traces": 414, "samples": 75, "rms": 2160.36}),
        ("formats/segy/delay-scalar.sgy", {"start_ms": 1000}),
        ("formats/segy/small-lsb.su", {"traces": 25, "interval_ms": None, "byte_order": "little"}),
        ("formats/horizons/Segment_IESX.dat", {"points": 829}),
        ("formats/wells/well_f12_deviation.asc", {"kind": "deviation", "datum_m": 54.9}),
        ("volve/volve_15_9_19A_gather.sgy", {"seismic_kind": "angle-gathers", "synthetic": False}),
        ("volve/volve_checkshot_15_9_19A.txt", {"kind": "time-depth", "depth_kind": "tvdss"}),
    ],
)
def test_field_facts(field_data, name, expected):
    facts = inspect(field_data / name)
    assert {key: round(facts[key], 2) if key == "rms" else facts[key] for key in expected} == expected
