"""The quick ways to draw and save a chart, beside matplotlib's own."""

import io
import re

import numpy as np
import pytest
from PIL import Image

from slopecorridor.ui.charts.canvas import new_figure, png_bytes, style_axes, svg_bytes
from slopecorridor.ui.charts.scales import draw_scales


def plot(scales, x_range=(-50, 40), z_range=(1190, 1225.4)):
    figure = new_figure(6, 3)
    scales(figure.add_axes((0.15, 0.2, 0.8, 0.7), xlim=x_range, ylim=z_range), "x (m)", "Elevation (m)")
    return figure


@pytest.mark.parametrize("ranges", [(), ((0, 0.9), (-3.2, 14)), ((500_000, 500_020), (8848.1, 8848.6))])
def test_scales_have_the_numbers_of_matplotlib_in_the_same_places(ranges):
    ours, theirs = (plot(scales, *ranges) for scales in (draw_scales, style_axes))
    words = [sorted(re.findall(r">([^<>]+)</text>", svg_bytes(figure).decode())) for figure in (ours, theirs)]
    assert words[0] == words[1]
    assert len(words[0]) > 8
    ink = [
        np.asarray(Image.open(io.BytesIO(png_bytes(figure, 100))).convert("L")) < 128 for figure in (ours, theirs)
    ]
    # Under the frame and beside it: the ticks and their numbers.
    for part in (np.s_[240:262, :], np.s_[:, 60:90]):
        assert (ink[0][part] != ink[1][part]).sum() <= 0.02 * ink[1][part].sum()


def test_a_png_holds_the_pixels_that_matplotlib_would_save():
    figure, expected = plot(style_axes), io.BytesIO()
    found = Image.open(io.BytesIO(png_bytes(figure, 77)))
    figure.savefig(expected, dpi=77)
    np.testing.assert_array_equal(found, Image.open(expected))
    assert found.info["dpi"] == pytest.approx((77, 77), abs=0.1)
    assert figure.dpi == 130
