import json
import runpy

import numpy as np
import pytest
from matplotlib.text import Text

from slopecorridor.cli import main
from slopecorridor.engine.model.load_cases import standard_cases
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.studies.assessment import Analysis, Assessment, assess
from slopecorridor.ui.charts.profile import profile_chart
from support.continuum_examples import ROCK, dam, ideal_slope
from support.sections import BEDROCK, SLOPE, document, lowered, section, soil, transformed
from support.shared import ROOT


def chart(doc, *methods):
    stored = assess(section(doc), Analysis(methods, standard_cases(["site"]), Options())).to_json()
    assessment = Assessment.from_json(stored)
    figure = profile_chart(section(doc), assessment, "")
    figure.canvas.draw()
    return assessment, figure.axes[0], "\n".join(text.get_text() for text in figure.findobj(Text))


def has_line(axes, points):
    return any(np.array_equal(line.get_xydata(), points) for line in axes.lines)


def test_the_free_surface_and_equipotentials_are_drawn_at_the_sections_own_elevation():
    _, axes, text = chart(transformed(dam(10, 2), lambda x, z: (x + 300, z + 1000)), "bishop")
    (surface,) = (line.get_xydata() for line in axes.lines if np.isnan(line.get_ydata()).any())
    assert np.interp(300.01, *surface.T) == pytest.approx(1010, abs=0.1)
    assert "Free surface" in text
    assert "Equipotentials: 1002.5 to 1009.5 m of head" in text


def test_seepage_that_cannot_be_solved_still_has_a_chart():
    doc = document(SLOPE, [(soil(permeability=1e-6), lowered(SLOPE, 2)), soil()], water={"seepage": "saturated"})
    assert "Not analysed: soil1 has no permeability" in chart(doc, "bishop")[2]


def test_the_band_the_spiral_and_spencers_slip_are_drawn_beside_a_lower_circle():
    veneer = document(SLOPE, [(soil(3, 28), lowered(SLOPE, 1.5)), BEDROCK])
    assessment, axes, text = chart(veneer, "janbu", "log-spiral", "strength-reduction")
    circle, spiral, reduction = (item.result for item in assessment.results)
    for slip in (circle.slip, spiral.slip, reduction.spencer_slip):
        assert has_line(axes, slip.points)
    (band,) = axes.images
    strain, (left, right, bottom, top) = band.get_array().filled(0), band.get_extent()
    up, across = (np.argwhere(strain >= 7) + 0.5).T / np.array(strain.shape)[:, None]
    x, z = left + across * (right - left), bottom + up * (top - bottom)
    # The cover slides on the rock.
    assert np.median(np.interp(x, *np.transpose(SLOPE)) - z) == pytest.approx(1.35, abs=0.2)
    assert "Shear strain at collapse" in text


def test_the_command_line_gives_both_factors_and_the_equivalent_ru(tmp_path, capsys):
    paths = tmp_path / "rock.json", tmp_path / "sand.json"
    for path, doc in zip(paths, (ideal_slope(60, 20, ROCK), document(SLOPE, [soil(0, 35)]))):
        path.write_text(json.dumps(doc))
    flags = ["--method", "log-spiral", "--json"]
    assert (
        main(["section", str(paths[0]), *flags, "--seepage", "saturated", "--chart", f"{tmp_path}/rock.svg"]) == 0
    )
    assert main(["section", str(paths[1]), *flags]) == 0
    rock, sand = map(json.loads, capsys.readouterr().out.splitlines())
    assert (rock["gravity_factor"], rock["equivalent_ru"]) == pytest.approx((1.85, 0.195), rel=0.05)
    assert "Equipotentials" in (tmp_path / "rock.svg").read_text(encoding="utf-8")
    assert sand["gravity_factor"] is None
    assert main(["section", str(paths[0]), "--load-case", "dry", "--seepage", "saturated"]) == 2
    assert "takes the site's groundwater" in capsys.readouterr().err


def test_the_example_of_the_papers_studies():
    study = runpy.run_path(str(ROOT / "examples" / "rock_slope_study.py"))
    # The reference values at 20 m are inversely proportional to the height.
    at_40 = [values[0] for values in study["against_height"]((40,)).values()]
    assert at_40 == pytest.approx([13.91 / 2, 5.63 / 2, 1.715 / 2, 1.85 / 2], rel=0.01)
    assert study["against_angle"]((60,), ((30, 17),))["GSI 30, mi 17"] == pytest.approx([1.85 / 13.91], rel=0.01)
