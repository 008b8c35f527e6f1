import numpy as np
import pytest

from slopecorridor.engine.fields.meshing import build_mesh
from slopecorridor.engine.model.geometry import Geometry
from support.sections import SLOPE, document, hillside, level, section, soil

STEP = [[0, 0], [20, 0], [20, 5], [40, 5]]


def mesh_of(doc):
    return build_mesh(Geometry(section(doc)))


@pytest.mark.parametrize(
    ("doc", "areas"),
    [
        # A layer that crops out half way up the face, and a seam 2 cm thick.
        (
            document(SLOPE, [(soil(), level(5)), (soil(), level(-1)), (soil(), level(-1.02)), soil()]),
            [125, 230, 1.1],
        ),
        (document(STEP, [(soil(), level(2, STEP)), (soil(), level(-1, STEP)), soil()]), [60, 80]),
    ],
)
def test_each_layer_keeps_its_area_and_refinement_keeps_it_too(doc, areas):
    mesh = mesh_of(doc)
    finer = mesh.refined(np.arange(0, len(mesh.triangles), 7))
    for each in (mesh, finer):
        assert np.bincount(each.layer, each.areas)[: len(areas)] == pytest.approx(areas, rel=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_rough_ground_is_meshed_with_no_gap_or_loose_node(seed):
    doc = hillside(seed)
    mesh = mesh_of(doc).refined(np.arange(0, 200, 3))
    assert mesh.areas.min() > 0
    # Euler's formula for one piece with no holes fails if a node hangs on another triangle's edge.
    assert len(mesh.points) - len(mesh.edges[0]) + len(mesh.triangles) == 1
    x, z = (np.array(doc["ground"]) - doc["ground"][0]).T
    on_top = mesh.corners[mesh.on_ground]
    # The mesh may stray by 3% of a triangle, of which at least 70 lie along a slope as long as the ground.
    stray = 0.03 * np.hypot(np.diff(x), np.diff(z)).sum() / 70
    assert on_top[:, 1] == pytest.approx(np.interp(on_top[:, 0], x, z), abs=stray)


@pytest.mark.parametrize("fineness", [0.5, 2])
@pytest.mark.parametrize("gap", [0, 1e-5, 2e-4, 1e-3, 5e-3])
def test_steps_a_hair_apart_leave_no_sliver(gap, fineness):
    # As behind a wall: fill 7 m deep ends at a shored face, across a layer and just short of a bend in the ground.
    ground = [[-40, 0], [-10, 0], [-10, 6], [gap, 6], [gap, 6.000004], [40, 10]]
    fill = [[-40, 11], [-10, 11], [-9.999, -1], [-0.001, -1], [0, 11], [40, 11]]
    doc = document(ground, [(soil(), fill), (soil(), level(-0.5, ground)), soil()])
    mesh = build_mesh(Geometry(section(doc)), fineness)
    assert np.bincount(mesh.layer, mesh.areas)[:2] == pytest.approx([70, 15 + 40 * 8.5], rel=1e-3)
    assert mesh.areas.min() > 1e-6


def test_a_face_at_the_very_end_of_a_section_is_open():
    mesh = mesh_of(document([[0, 0], [0, 5], [30, 5]]))
    assert np.linalg.norm(mesh.sides[mesh.on_ground], axis=1).sum() == pytest.approx(35)
