"""Charts are well-formed SVG for any data, and put each value where its axis says."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from octs.formats.charts import Line, bar_chart, heat_map, line_chart
from octs.formats.raster import nearest_faces

NAME = '<script>"a" & b\x00</script>'
values = st.lists(
    st.none() | st.floats(-1e30, 1e30) | st.just(float("nan")), min_size=1, max_size=8
)


def elements(chart, tag):
    return list(ElementTree.fromstring(chart).iter("{http://www.w3.org/2000/svg}" + tag))


@given(values)
def test_any_values_and_names_give_well_formed_charts(numbers):
    x = list(range(len(numbers)))
    for chart in (
        line_chart([Line(NAME, x, numbers), Line("b", numbers, x)], NAME, NAME, NAME),
        bar_chart([NAME] * len(x), numbers, NAME, NAME),
        heat_map(x, [3.0], [numbers], NAME, NAME, NAME, NAME),
    ):
        assert not elements(chart, "script") and not re.search(r"\b(nan|inf)\b", chart)
        assert any(text.text == NAME.replace("\0", " ") for text in elements(chart, "text"))


def test_a_point_lies_level_with_its_tick_and_a_gap_breaks_the_line():
    chart = line_chart([Line("", [0, 1, 2, 3], [0, 40, None, 100])], "x", "y")
    tick = next(text for text in elements(chart, "text") if text.text == "40")
    assert float(elements(chart, "circle")[1].get("cy")) == pytest.approx(float(tick.get("y")) - 4)
    assert elements(chart, "path")[-1].get("d").count("M") == 2


def test_bars_are_in_proportion():
    _, short, long = elements(bar_chart(["a", "b"], [10, 30], "t"), "rect")
    assert float(long.get("width")) == pytest.approx(3 * float(short.get("width")), rel=0.01)


def test_faces_that_cross_each_hide_part_of_the_other():
    corners = np.array([[-1.0, -1.0], [40.0, -1.0], [-1.0, 40.0]])
    faces = np.array([np.c_[corners, corners[:, 0]], np.c_[corners, np.full(3, 4.5)]])
    assert nearest_faces(faces, 10, 1)[0].tolist() == [[1] * 5 + [0] * 5]
