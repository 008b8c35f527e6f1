import numpy as np
import pytest
from matplotlib.text import Text

from slopecorridor.engine.model.finding import Finding
from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.model.materials import Material, MohrCoulomb
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.model.section import Layer, Section, Surcharge
from slopecorridor.engine.studies.assessment import Analysis, Assessment, assess
from slopecorridor.engine.studies.tried_slips import FactorMap
from slopecorridor.ui.charts.canvas import new_figure
from slopecorridor.ui.charts.chainage import Station, chainage_chart
from slopecorridor.ui.charts.panel_plot import panel_plot
from slopecorridor.ui.charts.profile import profile_chart
from slopecorridor.ui.charts.section_drawing import draw_section
from slopecorridor.ui.factors import shown_factor
from support.sections import document, section, soil

LOCATION = {"crs": "", "start": [0, 0], "end": [1, 1]}


def texts(figure):
    figure.canvas.draw()
    return "\n".join(text.get_text() for text in figure.findobj(Text))


@pytest.mark.parametrize(
    "ground", [[[-20, 10], [0, 0], [20, 5]], [[-3, 40], [0, 0], [3, 9]], [[-900, 1], [900, 0]]]
)
def test_the_profile_is_to_true_scale(ground):
    axes = profile_chart(section(document(ground)), Assessment(refusal="no data"), "").axes[0]
    across, up = np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0)[0]
    assert across == pytest.approx(up)


def test_the_map_of_factors_stays_under_the_ground():
    slope = section(document([[0, 0], [10, 10]]))
    everywhere = FactorMap(np.ones((2, 2)), (0, 10, -5, 10))
    figure = panel_plot(slope, Assessment(), everywhere, (0, 10, 0, 10), (4, 4))
    figure.canvas.draw()
    pixels = np.asarray(figure.canvas.buffer_rgba())[..., :3]
    middle = len(pixels) // 2
    assert pixels[middle, middle - 30].tolist() == [255, 255, 255]
    assert pixels[middle, middle + 30, 1] < 30


def test_the_profile_gives_each_sides_factor_and_the_strengths():
    valley = section(document([[-20, 10], [0, 0], [20, 5]], [soil(0, 35)], location=LOCATION))
    found = assess(valley, Analysis(("bishop",), standard_cases(["site"]), Options(by_side=True)))
    shown = texts(profile_chart(valley, found, "Hill road", [Finding("cut-short", "act", "Cut short.")]))
    # tan 35° over the gradients of 0.5 and 0.25.
    for expected in (
        "F = 1.40",
        "F = 2.80",
        "Marginal",
        "c 0 kPa, φ 35°",
        "centreline",
        "Hill road",
        "Cut short.",
    ):
        assert expected in shown


def test_the_chainage_chart_leaves_a_gap_where_nothing_is_known():
    factors = {20: 1.2, 0: 1.8, 10: None}
    stations = [Station(at, {"_mine": fs}, "marginal" if fs else "not analysed") for at, fs in factors.items()]
    figure = chainage_chart(stations, {"_mine": 1.5}, "Road")
    np.testing.assert_array_equal(figure.axes[0].lines[0].get_xydata(), [[0, 1.8], [10, np.nan], [20, 1.2]])
    assert "_mine" in texts(figure)
    assert "target 1.5" in texts(figure)


def test_a_shown_factor_is_never_rounded_up_to_a_limit():
    assert [shown_factor(fs) for fs in (0.996, 1.4999, 1.15, 1.5)] == ["0.99", "1.49", "1.15", "1.50"]


def test_a_surcharge_that_starts_at_a_vertical_face_stands_on_its_top():
    ground = ((0.0, 0.0), (10.0, 0.0), (10.0, 5.0), (20.0, 5.0), (20.0, 2.0), (30.0, 2.0))
    layers = (Layer(Material("soil", MohrCoulomb(20, 30), 20)),)
    axes = new_figure(6, 3).add_subplot()
    draw_section(axes, Section(ground, layers, loads=(Surcharge(10, 20, 10, 10),)), -5)
    (band,) = (item for item in axes.collections if item.get_hatch() == "|||")
    assert band.get_paths()[0].vertices[:, 1].min() == pytest.approx(5)
