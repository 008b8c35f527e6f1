"""Polygons of material over the layers."""

import numpy as np
import pytest
from matplotlib.path import Path

from slopecorridor.engine.model.errors import InputError
from slopecorridor.engine.model.geometry import Geometry
from support.sections import BEDROCK, SLOPE, document, factor, hillside, level, result, section, soil


def with_regions(doc, *regions):
    materials = {f"region{i}": material for i, (material, _) in enumerate(regions)}
    polygons = [{"material": name, "polygon": polygon} for name, (_, polygon) in zip(materials, regions)]
    return doc | {"materials": doc["materials"] | materials, "regions": polygons}


def star(random):
    angles = (np.arange(9) + random.uniform(0, 0.9, 9)) * 2 * np.pi / 9
    corners = random.uniform(2, 14, (9, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
    return (corners + random.uniform((-30, -10), (30, 3))).round(random.integers(1, 4)).tolist()


@pytest.mark.parametrize("seed", [1, 2, 3, 5, 6, 7])
def test_each_point_is_of_the_last_region_that_holds_it_or_else_of_its_layer(seed):
    random = np.random.default_rng(seed)
    doc = with_regions(hillside(seed), *((soil(i), star(random)) for i in range(4)))
    x = random.uniform(-40, 40, 5000)
    z = np.interp(x, *np.array(doc["ground"]).T) - random.uniform(0, 25, len(x))
    expected = np.full(len(x), doc["layers"][-1]["material"], dtype=object)
    for layer in doc["layers"][-2::-1]:
        expected[z > np.interp(x, *np.array(layer["bottom"]).T)] = layer["material"]
    for region in doc["regions"]:
        expected[Path(region["polygon"]).contains_points(np.column_stack([x, z]))] = region["material"]
    geometry = Geometry(section(doc))
    above = [np.interp(x - geometry.origin[0], geometry.x, top) > z - geometry.origin[1] for top in geometry.tops]
    assert [geometry.materials[row].name for row in np.sum(above, axis=0) - 1] == list(expected)


CLAY, ROCK_FILL = soil(8, 20, permeability=1e-7), soil(1, 42, 21, unit_weight_sat=23, permeability=1e-5)
DUG = [[13, 0], [15, -2], [22, -2], [27, 6]]
WATER = {"table": [[0, -1], [15, -1], [55, 6]]}


@pytest.mark.parametrize(
    ("method", "water", "options"),
    [
        ("bishop", WATER, {"search": "auto"}),
        ("bishop", WATER | {"seepage": "unconfined"}, {}),
        ("morgenstern-price", WATER | {"seepage": "parallel"}, {"circle": (20, 20, 21)}),
        ("wedges", WATER, {"polyline": ((12, 0), (18, -1), (30, 2), (39, 10))}),
        ("log-spiral", WATER, {}),
        ("strength-reduction", WATER, {}),
    ],
)
def test_rock_fill_at_the_toe_is_the_same_as_a_region_and_as_a_layer(method, water, options):
    layers = [(CLAY, level(-6)), BEDROCK]
    as_layer = document(layers=[(ROCK_FILL, [[0, 0], *DUG, [35, 10], [55, 10]]), *layers], water=water)
    as_region = with_regions(document(layers=layers, water=water), (ROCK_FILL, [*DUG, [27, 20], [13, 20]]))
    if "seepage" not in water:
        # Nor may it matter whether the table is the section's or each material's own.
        own = {"water_table": as_region.pop("water")["table"]}
        as_region["materials"] = {name: material | own for name, material in as_region["materials"].items()}
    expected = factor(as_layer, method, min_depth=1, **options)
    assert factor(as_region, method, min_depth=1, **options) == pytest.approx(expected, rel=0.01)


def test_strength_still_grows_from_the_top_of_a_layer_that_a_region_cuts():
    clay, circle = soil(15, 0, cohesion_gradient=3), (22, 18, 24)
    cut = with_regions(document(layers=[clay]), (soil(), [[20, -2], [30, -2], [30, 2], [20, 2]]))
    assert factor(cut, circle=circle) == pytest.approx(factor(document(layers=[clay]), circle=circle), rel=1e-4)


def test_a_boulder_is_carried_by_a_slip_that_passes_under_it():
    doc = with_regions(document(), (BEDROCK | {"unit_weight": 20}, [[24, 3], [27, 4], [27, 9], [24, 9]]))
    found = result(doc)
    assert found.fs == pytest.approx(factor(document(SLOPE)), rel=2e-3)


@pytest.mark.parametrize(
    ("polygon", "fault"),
    [
        ([[20, 0], [30, 5], [30, 0], [20, 4]], "crosses itself"),
        ([[20, 0], [25, 1], [30, 2]], "no area"),
        ([[20, 0], [25, 1]], "from 3"),
        ([[60, 0], [70, 0], [70, 5]], "outside the section"),
    ],
)
def test_an_impossible_region_is_refused(polygon, fault):
    with pytest.raises(InputError, match=fault):
        section(with_regions(document(), (soil(), polygon)))
