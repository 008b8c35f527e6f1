"""Sections for tests, built as the documents that users write."""

import json

import numpy as np

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.load_cases import LoadCase
from slopecorridor.engine.model.result import Options, critical
from slopecorridor.engine.model.section_reading import section_from_json

SLOPE = [[0, 0], [15, 0], [35, 10], [55, 10]]


def soil(cohesion=10, friction_angle=25, unit_weight=20, **more):
    return {"cohesion": cohesion, "friction_angle": friction_angle, "unit_weight": unit_weight, **more}


BEDROCK = {"model": "bedrock", "unit_weight": 24}


def document(ground=SLOPE, layers=None, **more):
    """`layers` is top down: (material, bottom) pairs, then a last material."""
    layers = layers or [soil()]
    pairs = [*layers[:-1], (layers[-1], None)]
    return {
        "format": 1,
        "ground": np.asarray(ground, dtype=float).tolist(),
        "materials": {f"soil{i}": material for i, (material, _) in enumerate(pairs)},
        "layers": [
            {"material": f"soil{i}", **({} if bottom is None else {"bottom": np.asarray(bottom, float).tolist()})}
            for i, (_, bottom) in enumerate(pairs)
        ],
        **more,
    }


def section(doc):
    return section_from_json(json.dumps(doc))


def result(doc, method="bishop", water=None, **options):
    loaded = LoadCase("", water=water).apply(section(doc)) if water else section(doc)
    return critical(solve(loaded, method, Options(**options)))


def factor(doc, method="bishop", **options):
    return result(doc, method, **options).fs


def lowered(line, depth):
    return (np.asarray(line, dtype=float) - [0, depth]).tolist()


def level(z, ground=SLOPE):
    return [[ground[0][0], z], [ground[-1][0], z]]


def hillside(seed):
    """A rough hillside with a road benched into it, and random layers, water and bedrock."""
    random = np.random.default_rng(seed)
    x = np.linspace(-40, 40, 81)
    bumps = np.convolve(random.normal(0, 0.8, 85), np.ones(5) / 5, "valid")
    natural = random.uniform(-0.7, 0.7) * x + random.uniform(0, 3) * np.sin(x / random.uniform(4, 12)) + bumps
    beside_road = np.maximum(np.abs(x) - 4, 0)
    formation = random.uniform(-3, 3)
    z = natural.clip(
        formation - beside_road * random.uniform(0.6, 1), formation + beside_road * random.uniform(1, 3)
    )
    ground = np.column_stack([x, z]).round(3).tolist()
    soils = [soil(random.uniform(1, 25), random.uniform(15, 38), random.uniform(17, 22)) for _ in range(3)]
    first = random.uniform(1.5, 4)
    second = (
        np.column_stack([x, natural - first - random.uniform(1, 5)]) if seed % 2 else lowered(ground, first + 3)
    )
    layers = [(soils[0], lowered(ground, first)), (soils[1], second), BEDROCK if seed % 4 == 0 else soils[2]]
    water = {"water": {"table": lowered(ground, random.uniform(0.5, 6))}} if seed % 3 == 0 else {}
    return document(ground, layers, **water)


def transformed(doc, move):
    """The document with every point passed through `move`, which maps (x, z) to (x, z)."""

    def line(points):
        moved = [list(move(x, z)) for x, z in points]
        return moved if moved[0][0] < moved[-1][0] else moved[::-1]

    moved = json.loads(json.dumps(doc))
    moved["ground"] = line(doc["ground"])
    for holder, key in [*((layer, "bottom") for layer in moved["layers"]), (moved.get("water", {}), "table")]:
        if key in holder:
            holder[key] = line(holder[key])
    for material in moved["materials"].values():
        if material.get("water_table"):
            material["water_table"] = line(material["water_table"])
    for region in moved.get("regions", []):
        region["polygon"] = [list(move(*point)) for point in region["polygon"]]
    for pile in moved.get("piles", []):
        pile["x"], pile["tip"] = move(pile["x"], pile["tip"])
    for load in moved.get("line_loads", []):
        load["x"] = move(load["x"], 0)[0]
    for load in moved.get("loads", []):
        ends = sorted(
            zip((move(load[key], 0)[0] for key in ("from", "to")), np.resize(load["pressure"], 2).tolist())
        )
        load.update({"from": ends[0][0], "to": ends[1][0], "pressure": [ends[0][1], ends[1][1]]})
    for element in moved.get("reinforcement", []):
        element.update({key: list(move(*element[key])) for key in ("head", "tail")})
    return moved
