import numpy as np
import pytest

from slopecorridor.engine.fields.seepage import solve_flow
from slopecorridor.engine.methods.registry import METHODS
from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.finding import texts
from slopecorridor.engine.model.load_cases import LoadCase, standard_cases, with_seepage
from support.continuum_examples import K, dam, discharge
from support.sections import BEDROCK, SLOPE, document, factor, hillside, level, lowered, result, section, soil

HILL = [[0, 0], [15, 0], [35, 10], [45, 10], [65, 0], [80, 0]]


def unconfined(table):
    return {"table": table, "seepage": "unconfined"}


@pytest.mark.parametrize("anisotropy", [1, 4])
def test_saturated_flow_under_a_swell_converges_to_the_closed_form(anisotropy):
    """h = cos(πx/L) cosh(m (z + D)) / cosh(m D), with m = π √(kh/kv) / L. The ground is laid where h = z."""
    m = np.pi * anisotropy**0.5 / 40

    def head(x, z):
        return np.cos(np.pi * x / 40) * np.cosh(m * (z + 10)) / np.cosh(m * 10)

    x, z = np.linspace(0, 40, 401), 0
    for _ in range(30):
        z = head(x, z)
    ground = np.column_stack([x, z])
    layers = [(soil(permeability=K, anisotropy=anisotropy), [[0, -10], [40, -10]]), BEDROCK]
    swell = section(document(ground, layers, water={"seepage": "saturated"}))
    coarse, fine = (
        np.sqrt(np.mean((flow.head + z[0] - head(*(flow.mesh.points + ground[0]).T)) ** 2))
        for flow in (solve_flow(swell, 0.5), solve_flow(swell, 4))
    )
    assert fine < min(coarse / 4, 2e-3)


def test_the_dams_discharge_converges_with_the_mesh():
    coarse, fine = (abs(discharge(dam(10, 2), fineness=fineness) / 4.8 - 1) for fineness in (0.5, 4))
    assert fine < min(coarse / 3, 2e-3)


def test_the_dam_has_a_seepage_face_and_its_free_surface_lies_over_dupuits():
    flow = solve_flow(section(dam(10, 2)))
    x = np.linspace(1, 9.99, 20)
    surface = flow.level_at(x + 5)
    assert (np.diff(surface) < 0).all()
    assert (surface > np.sqrt(100 - 9.6 * x)).all()
    assert 3 < surface[-1] < 5


@pytest.mark.parametrize("seed", [1, 2, 5, 12, 15])
def test_mass_is_conserved_in_rough_layered_ground(seed):
    doc, random = hillside(seed), np.random.default_rng(seed)
    for material in doc["materials"].values():
        material.update(
            {"permeability": 10 ** random.uniform(-8, -4), "anisotropy": 5} if "cohesion" in material else {}
        )
    flow = solve_flow(section({**doc, "water": unconfined(lowered(doc["ground"], 1))}))
    inside = np.ones(len(flow.head), dtype=bool)
    inside[flow.mesh.triangles[flow.mesh.on_ground]] = False
    inside &= ~np.isin(flow.mesh.points[:, 0], flow.mesh.outline.x[[0, -1]])
    assert abs(flow.inflow.sum()) < 1e-6 * flow.discharge
    assert np.abs(flow.inflow[inside]).sum() < 1e-4 * flow.discharge


@pytest.mark.parametrize("method", [name for name in METHODS if name != "infinite-slope"])
def test_every_method_takes_still_water_as_it_takes_the_same_table(method):
    still = factor(document(water=unconfined(level(4))), method)
    assert still == pytest.approx(factor(document(water={"table": level(4)}), method), rel=3e-3)


def test_flow_along_a_long_slope_has_the_infinite_slopes_pressure():
    """u = γw z cos²β, so ru is γw cos²β / γ."""
    ground = [[0, 0], [400, 100]]
    doc = document(ground, [(soil(0, 35), lowered(ground, 3)), BEDROCK], water={"seepage": "saturated"})
    found = result(doc, "janbu", polyline=((100, 25), (104, 24), (296, 72), (300, 75)))
    assert found.extras["equivalent_ru"] == pytest.approx(9.81 / 20 / (1 + 0.25**2), rel=0.01)


def test_the_equivalent_ru_gives_much_the_same_factor_on_that_slip():
    wet = result(document(water={"seepage": "saturated"}))
    by_ru = factor(document(SLOPE, [soil(ru=wet.extras["equivalent_ru"])]), circle=wet.slip.circle)
    assert by_ru == pytest.approx(wet.fs, rel=0.05)


def test_seepage_that_drains_a_measured_mound_says_so():
    mound = [[0, -1], [15, -1], [40, 8], [65, -1], [80, -1]]
    assert (
        "9.0 m under the given water table" in texts(result(document(HILL, water=unconfined(mound))).findings)[-1]
    )
    assert texts(result(document(HILL, water=unconfined(level(-1, HILL)))).findings) == ()


def test_a_soil_with_no_permeability_among_others_is_named():
    doc = document(SLOPE, [(soil(permeability=K), level(2)), soil()], water={"seepage": "saturated"})
    with pytest.raises(InputError, match="soil1 has no permeability"):
        result(doc)


def test_seepage_reaches_only_the_cases_with_the_sites_groundwater():
    cases = (*standard_cases(["site", "dry", "saturated", "seismic"], kh=0.1), LoadCase("high", water_depth=1))
    wet = section(document(water={"table": level(-1)}))
    kinds = {
        kind: [case.apply(wet).water.seepage for case in with_seepage(cases, kind)]
        for kind in ("unconfined", "saturated")
    }
    assert kinds["unconfined"] == ["unconfined", None, "parallel", "unconfined", "unconfined"]
    assert kinds["saturated"] == ["saturated", None, "parallel", "saturated", None]
