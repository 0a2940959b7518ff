import base64
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage

from raylith.core.data import Axis, Geometry, Section
from raylith.core.data.units import IMPEDANCE
from raylith.core.reporting.charts import Series, chart
from raylith.core.reporting.frame import Frame, Span
from raylith.core.reporting.sections import Annotations, section_plot
from raylith.core.reporting.tables import plain_tables


def first_image(markup):
    return QImage.fromData(base64.b64decode(re.search(r"base64,([^\"]+)", markup)[1]))


def test_a_section_reads_back_with_time_down_and_masked_samples_clear():
    values, weight = np.tile(np.linspace(4e6, 8e6, 30), (20, 1)), np.ones((20, 30))
    weight[19, 0] = 0
    section = Section(values, Axis(1.5, 0.004, 30), Geometry.regular(20, 101), "Ip", IMPEDANCE, weight)
    markup = section_plot(section, "Ip", Annotations(), limits=(4e6, 8e6))
    image = first_image(markup)
    assert (image.width(), image.height()) == (20, 30)
    assert (image.pixelColor(0, 0).name(), image.pixelColor(0, 29).name()) == ("#440154", "#fde725")
    assert image.pixelColor(19, 0).alpha() == 0
    heights = {node.text: float(node.get("y")) for node in ElementTree.fromstring(markup).iter("text")}
    assert heights["1500"] < heights["1600"]
    assert heights["8000"] < heights["4000"]
    assert {"PP time (ms)", "CDP", "110", IMPEDANCE.caption} <= heights.keys()


def test_a_long_line_is_thinned_and_keeps_both_ends():
    values = np.tile(np.linspace(0, 1, 5000)[:, None], (1, 10))
    section = Section(values, Axis(0, 0.004, 10), Geometry.regular(5000), quantity=IMPEDANCE)
    image = first_image(section_plot(section, "", Annotations(), limits=(0, 1)))
    assert (image.width(), image.pixelColor(999, 0).name()) == (1000, "#fde725")


def test_a_line_breaks_at_gaps():
    frame = Frame(Span("", 0, 4), Span("", 1, 100, logarithmic=True), 400, 200)
    path = frame.path(np.arange(5.0), np.array([1, 10, np.nan, 100, 10]), "")
    assert 'd="M0.0 200.0L100.0 100.0M300.0 0.0L400.0 100.0"' in path


@pytest.mark.parametrize("values", [[], [np.nan, np.nan], [0.0, 0.0], [1e-30, 1e-30], [np.inf, 3.0]])
def test_degenerate_curves_still_give_a_plot(values):
    markup = chart("t", "x", "y", [Series("s", np.array(values), np.array(values))])
    assert ElementTree.fromstring(markup) is not None
    assert not re.search(r"nan|inf", markup)


def test_any_figures_become_tables():
    markup = plain_tables(
        {"tie": {"shift_ms": 12.3456, "sure": None}, "tried": [{"p": 0.1}, {"p": 0.2, "<": True}]}
    )
    assert "<td>tie ▸ shift (ms)</td><td>12.3</td>" in markup
    assert "<th>p</th><th>&lt;</th>" in markup
    assert "<td>0.2</td><td>yes</td>" in markup
