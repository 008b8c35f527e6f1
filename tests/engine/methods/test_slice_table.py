"""The table must let a result be checked by hand, so these tests do that."""

import numpy as np
import pytest

from slopecorridor.engine.methods.slice_table import slice_table
from support.sections import document, hillside, result, section

CRACKED = {**hillside(3), "tension_crack": {"depth": 1, "water_fill": 1}, "seismic": {"kh": 0.1}}


def columns(doc, found):
    rows = slice_table(section(doc), found)
    return {key: np.array([row[key] for row in rows], dtype=float) for key in rows[0]}


def test_bishops_sum():
    doc = hillside(3)
    found = result(doc, min_depth=1)
    t = columns(doc, found)
    alpha, tan_phi = np.radians(t["base_angle"]), np.tan(np.radians(t["friction_angle"]))
    resisting = (t["cohesion"] * t["width"] + (t["weight"] - t["pore_pressure"] * t["width"]) * tan_phi) / t[
        "m_alpha"
    ]
    assert resisting.sum() / (t["weight"] * np.sin(alpha)).sum() == pytest.approx(found.fs, rel=1e-3)
    assert t["m_alpha"] == pytest.approx(np.cos(alpha) + np.sin(alpha) * tan_phi / found.fs)


@pytest.mark.parametrize("method", ["spencer", "morgenstern-price"])
def test_every_slice_is_in_equilibrium(method):
    found = result(CRACKED, method, min_depth=1, search="noncircular")
    t = columns(CRACKED, found)
    alpha, normal = np.radians(t["base_angle"]), t["normal"] + t["pore_pressure"] * t["base_length"]
    upward = normal * np.cos(alpha) + t["shear"] * np.sin(alpha)
    toward_head = t["shear"] * np.cos(alpha) - normal * np.sin(alpha)
    assert upward == pytest.approx(t["vertical"] + np.diff(t["side_shear"], prepend=0), abs=1e-6)
    assert toward_head == pytest.approx(t["horizontal"] + np.diff(t["thrust"], prepend=0), abs=1e-6)
    assert abs(t["thrust"][-1]) < 1e-4 * t["weight"].sum()


def test_the_weights_add_up_to_the_slips_area():
    found = result(document())
    assert columns(document(), found)["weight"].sum() == pytest.approx(20 * found.slip.area)


def test_how_far_the_slip_reaches_behind_the_crest():
    assert result(document(), "culmann", polyline=[(15, 0), (42, 10)]).slip.behind_crest == pytest.approx(7)
    assert result(document(), "janbu", polyline=[(17, 1), (24, 2), (31, 8)]).slip.behind_crest == 0
