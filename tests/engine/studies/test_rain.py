import json
import math
import tracemalloc

import numpy as np
import pytest
from scipy.optimize import brentq

from slopecorridor import api
from slopecorridor.cli import main
from slopecorridor.engine.fields.infiltration.soaking import Soaking
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.rain import Rain
from slopecorridor.engine.model.result import Options, never
from slopecorridor.engine.studies.assessment import Analysis
from slopecorridor.engine.studies.rain.course import course_of
from slopecorridor.engine.studies.rain.lines import rainfall_of_lines
from slopecorridor.engine.studies.rain.slips import WetSlips
from slopecorridor.engine.studies.rain.thresholds import critical_rain
from support.rain_slopes import HOUR, LOAM, long_slope, long_slope_doc
from support.sections import section

SOIL = {"permeability": 1e-5, "diffusivity": 2e-5}
ANGLE, TAN_PHI = math.radians(35), math.tan(math.radians(32))
BETA = math.cos(ANGLE) ** 2


def infinite_slope(head):
    return TAN_PHI / math.tan(ANGLE) + (4 - 9.8 * head * TAN_PHI) / (19 * 2 * math.sin(ANGLE) * math.cos(ANGLE))


def head_on_the_rock(intensity, hours):
    """The series for a layer 2 m deep, under rain that goes on."""
    spread, n = 2e-5 / BETA * hours * HOUR, np.arange(1, 200)
    series = ((-1.0) ** n * np.exp(-(n**2) * np.pi**2 * spread / 4) / n**2).sum()
    return intensity / 36 * (spread / 2 - 2 / 6 - 4 / np.pi**2 * series)


@pytest.mark.parametrize(
    ("method", "search", "tolerance"), [("infinite-slope", "circular", 0.003), ("bishop", "auto", 0.02)]
)
def test_a_long_slope_is_the_infinite_slope(method, search, tolerance):
    slope = long_slope(35, 2, 2, 300.0 if search == "auto" else 40.0, **SOIL)
    found = api.rainfall(slope, method, intensity=10, duration=48, search=search, min_depth="auto")
    # In the end the water is spread evenly, and the head is the rain over the storage.
    per_mm = 1e-3 * 2e-5 / BETA / 1e-5 / 2
    assert found.fs_start == pytest.approx(infinite_slope(0), rel=tolerance)
    assert found.fs_min == pytest.approx(infinite_slope(480 * per_mm), rel=tolerance)
    assert np.interp(24, found.hours, found.factors) == pytest.approx(
        infinite_slope(head_on_the_rock(10, 24)), rel=tolerance
    )
    failing = brentq(lambda head: infinite_slope(head) - 1, 0, 2)
    hours = brentq(lambda hours: head_on_the_rock(10, hours) - failing, 1, 48)
    assert found.hours_to_failure == pytest.approx(hours, rel=4 * tolerance)
    assert [found.critical_rain_24h, found.critical_rain_72h] == pytest.approx(
        [failing / per_mm] * 2, rel=4 * tolerance
    )
    # The ground takes 36 mm an hour at most.
    assert (found.critical_rain_6h, found.threshold_reason) == (
        None,
        "the ground cannot take in enough rain in 1, 6 h",
    )


def cutting(**keys):
    doc = long_slope_doc(30, None, None, cohesion=2, friction_angle=30, suction_angle=20, **keys)
    return section(doc | {"ground": [[0, 0], [10, 0], [22, 8], [40, 8]], "water": {"table": [[0, -2], [40, -2]]}})


@pytest.mark.parametrize("keys", [{"retention": LOAM}, {"diffusivity": 1e-3}])
def test_the_course_is_what_a_full_search_finds_at_each_moment(keys):
    slope, storm = cutting(permeability=5e-6, **keys), {"intensity": 18, "duration": 60}
    course = course_of(WetSlips(Soaking(slope), "bishop", Options(min_depth=0.5)), Rain.steady(**storm))
    before, after, weakest = (
        api.solve(api.after_rain(slope, hours, **storm), min_depth=0.5).fs
        for hours in (0.98 * course.hours_to_failure, 1.02 * course.hours_to_failure, course.weakest.hours)
    )
    assert before > 1 > after
    assert course.factors.min() == pytest.approx(weakest, rel=0.005)
    assert course.results[0].slip != course.results[course.factors.argmin()].slip


def test_a_storm_that_ends_as_deep_soil_fills():
    """The weakest moment is the end of the rain, though the slips found first point to an earlier one."""
    slope, rain, options = cutting(permeability=5e-6, retention=LOAM), Rain.steady(18, 52), Options(min_depth=0.5)
    fine = Soaking(slope, fineness=2)
    head = fine.model.head(fine.model.advance(fine.model.start, 5e-6, 52 * HOUR))
    least = course_of(WetSlips(Soaking(slope), "bishop", options), rain).factors.min()
    assert least == pytest.approx(api.solve(fine.section_at(head), min_depth=0.5).fs, rel=0.01)


def test_the_threshold_is_where_failure_starts():
    slope = cutting(permeability=2e-6, diffusivity=1e-3)
    critical = api.rainfall(slope, min_depth=0.5).critical_rain_72h
    for share in (0.97, 1.03):
        slips = WetSlips(Soaking(slope), "bishop", Options(min_depth=0.5))
        assert (course_of(slips, Rain.steady(share * critical / 72, 72)).hours_to_failure is None) == (share < 1)


def test_a_threshold_under_topsoil_that_fills_and_sheds_the_rest():
    """Ponded clay takes most at first, so an even flux that fills the topsoil at the end lets in too little."""
    clay = {"cohesion": 9, "friction_angle": 28, "unit_weight": 19, "permeability": 1e-7, "diffusivity": 5e-6}
    doc = long_slope_doc(30, 3, 3, 20.0, **clay)
    doc["materials"]["topsoil"] = clay | {"permeability": 5e-5, "diffusivity": 1e-3}
    doc["layers"].insert(0, {"material": "topsoil", "bottom": [[x, z - 0.3] for x, z in doc["ground"]]})
    critical = api.rainfall(section(doc), "infinite-slope").critical_rain_72h
    for share in (0.97, 1.05):
        slips = WetSlips(Soaking(section(doc)), "infinite-slope", Options())
        assert (course_of(slips, Rain.steady(share * critical / 72, 72)).factors.min() > 1) == (share < 1)


def curve(alpha, n):
    return {"model": "van-genuchten", "alpha": alpha, "n": n, "theta_s": 0.4, "theta_r": 0.06}


def slabs(soaking, head, angle, cohesion, suction_angle, bottom):
    """The closed form at each node of the top layer, in the middle column."""
    depth, head = (item[len(item) // 2] for item in (soaking.columns.depth, head))
    depth, head = (item[(depth > 0.3) & (depth <= bottom + 1e-6)] for item in (depth, head))
    angle, friction = math.radians(angle), np.where(head > 0, TAN_PHI, math.tan(math.radians(suction_angle)))
    shear = 19 * depth * math.sin(angle) * math.cos(angle)
    return TAN_PHI / math.tan(angle) + (cohesion - 9.8 * head * friction) / shear


def test_the_infinite_slope_slides_on_the_front_of_the_rain():
    keys = {"cohesion": 1, "suction_angle": 28, "permeability": 1e-5, "retention": curve(1, 2)}
    slope = long_slope(40, 3, 8, 20.0, **keys)
    soaking = Soaking(slope)
    head = soaking.model.head(soaking.model.advance(soaking.model.start, 2e-5, 6 * HOUR))
    factors = slabs(soaking, head, 40, 1, 28, 3)
    assert factors.min() < 0.95 * factors[-1]
    assert api.solve(soaking.section_at(head), "infinite-slope").fs == pytest.approx(factors.min(), rel=0.005)


def test_a_threshold_of_perched_water_that_leaks_holds_on_a_finer_grid():
    under = {"permeability": 5e-7, "retention": curve(1, 1.4)}
    slope = long_slope(31, 1, 4, 15.0, under, cohesion=2, permeability=2e-5, retention=curve(3, 2))
    critical = critical_rain(WetSlips(Soaking(slope), "infinite-slope", Options()), 72, None)
    fine = Soaking(slope, fineness=2)
    for share in (0.99, 1.02):
        head = fine.model.head(fine.model.advance(fine.model.start, share * critical / 72 / 3.6e6, 72 * HOUR))
        assert (slabs(fine, head, 31, 2, 0, 1).min() > 1) == (share < 1)


def test_the_weakest_line_through_a_point_of_the_road_governs():
    analysis = Analysis(("infinite-slope",), (LoadCase("site"),), Options())
    gentle, steep = (long_slope(angle, 2, 2, **SOIL) for angle in (15, 35))
    found = rainfall_of_lines((gentle, steep), analysis, Rain.steady(10, 48), never).rainfall
    failing = brentq(lambda head: infinite_slope(head) - 1, 0, 2)
    hours = brentq(lambda hours: head_on_the_rock(10, hours) - failing, 1, 48)
    assert found.figures["hours_to_failure"] == pytest.approx(hours, rel=0.012)
    assert found.figures["critical_rain_24h"] == pytest.approx(failing * BETA * 1e3, rel=0.012)
    assert found.frames.fs[0] == pytest.approx(infinite_slope(0), rel=0.003)
    (x0, z0), (x1, z1) = found.frames.slips[found.frames.slip[0]][1:3]
    assert (found.frames.line_of(0), (z1 - z0) / (x1 - x0)) == (1, pytest.approx(math.tan(ANGLE), abs=0.02))
    assert [item.code for item in found.findings if item.code.startswith("rain")] == ["rain-on-another-line"]


def test_why_there_is_no_threshold():
    weak, strong = (
        api.rainfall(long_slope(35, 2, 2, cohesion=c, **SOIL), intensity=5, duration=2) for c in (0, 30)
    )
    assert (weak.status, weak.hours_to_failure, weak.critical_rain_24h) == ("fails with no rain", 0, None)
    assert (strong.hours_to_failure, strong.threshold_reason) == (None, "stands even with water up to the ground")
    with pytest.raises(api.InputError, match="soil needs a diffusivity or a retention curve"):
        api.rainfall(long_slope(35, 2, 2, permeability=1e-5))


def test_an_assumed_water_table_warns_and_gives_no_suction():
    slope = long_slope(35, 2, None, suction_angle=30, **SOIL)
    found = api.rainfall(slope)
    assert found.fs_start == pytest.approx(api.solve(slope).fs, rel=2e-3)
    assert "rain-water-assumed" in [item.code for item in found.findings]


def test_a_long_record_needs_no_more_memory_than_a_week():
    def peak(hours):
        slips = WetSlips(Soaking(long_slope(35, 2, 2, **SOIL)), "bishop", Options())
        tracemalloc.start()
        course_of(slips, Rain("", np.arange(1.0, hours + 1), np.full(hours, 0.01)))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(1000) <= peak(168)


def test_the_command_line(tmp_path, capsys):
    (tmp_path / "slope.json").write_text(json.dumps(long_slope_doc(35, 2, 2, **SOIL)))
    (tmp_path / "rain.csv").write_text("time (h),intensity (mm/h)\n6,7.2\n24,0\n30,18\n")
    command = ["rain", str(tmp_path / "slope.json"), "--rain", str(tmp_path / "rain.csv"), "--json"]
    assert main([*command, "--method", "infinite-slope", "--at", "30"]) == 0
    head = head_on_the_rock(7.2, 30) - head_on_the_rock(7.2, 24) + head_on_the_rock(18, 6)
    assert json.loads(capsys.readouterr().out)["fs"] == pytest.approx(infinite_slope(head), rel=0.003)
    assert main([*command, "--chart", str(tmp_path / "storm.svg")]) == 0
    assert (
        f"{json.loads(capsys.readouterr().out)['critical_rain_72h']:.0f} mm"
        in (tmp_path / "storm.svg").read_text()
    )
    assert main([*command, "--intensity", "5"]) == 2
    assert "both --intensity and --duration" in capsys.readouterr().err
