"""Sets the default search beside evolution and a longer search, on slopes with supports, loads and regions.

    python benchmarks/support_quality.py [COUNT [SEED [KIND...]]]

The evolution knows nothing of the supports, and shares only the solver and its rules with the search.
"""

import json
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from slopecorridor.engine.methods.equilibrium.morgenstern_price import spencer
from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.methods.search.chains import Chains
from slopecorridor.engine.methods.search.problem import ANYWHERE, Problem
from slopecorridor.engine.methods.search.trial_polylines import Kinds
from slopecorridor.engine.methods.search.verification import verified
from slopecorridor.engine.model.result import Options, critical
from slopecorridor.engine.model.section import Section
from slopecorridor.engine.model.section_reading import section_from_json

AUTO = Options(min_depth=1, search="auto", second_opinions=False)
LONGER = replace(AUTO, effort=8)
KINDS = ("nails", "piles", "lens", "rock-fill", "line-load", "nailed-lens", "surcharge")
_LINKS, _ISLANDS, _MEMBERS, _GENERATIONS = 5, 6, 40, 160


def soil(cohesion: float, friction: float) -> dict[str, float]:
    return {"unit_weight": 19, "cohesion": cohesion, "friction_angle": friction}


def made_up(kind: str, seed: int) -> dict[str, Any]:
    draw = np.random.default_rng([KINDS.index(kind), seed]).uniform
    height = draw(5, 14)
    run = height * draw(*{"nails": (0.2, 1.2), "nailed-lens": (0.5, 2)}.get(kind, (1.3, 2.8)))
    ground = np.array([[-30, -draw(0, 2)], [0, 0], [run, height], [run + 40, height + draw(0, 8)]])
    doc: dict[str, Any] = {
        "format": 1,
        "ground": ground.tolist(),
        "materials": {"top": soil(draw(3, 12), draw(20, 32)), "under": soil(draw(8, 25), draw(22, 34))},
        "layers": [{"material": "top", "bottom": (ground - (0, draw(2, 9))).tolist()}, {"material": "under"}],
    }
    if draw() < 0.4:
        doc["water"] = {"table": (ground * (1, draw(0.3, 0.7)) - (0, 2)).tolist()}
    passive, slope = bool(draw() < 0.5), height / run
    if kind in ("nails", "nailed-lens"):
        length, dip = height * draw(0.5, 1.1), np.radians(draw(5, 25))
        if kind == "nailed-lens":
            length, dip = 1.6 * length, 1.8 * dip
        reach = length * np.array([np.cos(dip), -np.sin(dip)])
        nail = {"tensile_capacity": draw(60, 200), "pullout": draw(8, 60), "plate_capacity": draw(30, 150)}
        doc["reinforcement"] = [
            {"head": [z / slope, z], "tail": np.add(reach, (z / slope, z)).tolist(), "passive": passive, **nail}
            for z in np.arange(draw(0.5, 2), height * draw(0.7, 1), draw(1.2, 2))
        ]
        if kind == "nailed-lens" and draw() < 0.5:
            anchor = {"tensile_capacity": draw(150, 400), "pullout": draw(40, 100), "passive": False}
            doc["reinforcement"] = [
                {"head": item["head"], "tail": item["tail"], **anchor} for item in doc["reinforcement"][1::2]
            ]
    if kind == "piles":
        strength = (
            {"shear_capacity": draw(80, 600)} if draw() < 0.6 else {"diameter": 0.8, "spacing": draw(1.7, 3)}
        )
        doc["piles"] = [
            {"x": x, "tip": x * slope - height * draw(0.3, 1.2), "passive": passive, **strength}
            for x in draw(0.1, 0.9, 1 + (draw() < 0.4)) * run
        ]
    elif kind in ("lens", "nailed-lens"):
        start, end = draw(-0.3, 0.4) * run, draw(0.6, 1.4) * run
        base = np.array([[start, max(start, 0) * slope - draw(0.5, 4)], [end, draw(-0.1, 0.5) * height]])
        doc["materials"]["lens"] = soil(draw(0, 4), draw(8, 16))
        doc["regions"] = [
            {"material": "lens", "polygon": [*base.tolist(), *np.add(base[::-1], (0, draw(0.05, 0.6))).tolist()]}
        ]
    elif kind == "rock-fill":
        top, key, back = run * draw(0.4, 1), draw(0.5, 3), draw(2, 6)
        polygon = [[-key, 0], [0, -key], [back, -key], [top + back, top * slope], [top + back, 99], [-key, 99]]
        doc["materials"]["fill"] = soil(0, draw(40, 45))
        doc["regions"] = [{"material": "fill", "polygon": polygon}]
    elif kind == "line-load":
        doc["line_loads"] = [{"x": run * draw(0.5, 1) + draw(0, 8), "force": draw(30, 250)}]
    elif kind == "surcharge":
        start = run + draw(0, 4)
        doc["loads"] = [{"from": start, "to": start + 0.4 * 20 ** draw(), "pressure": draw(80, 350)}]
    return doc


def evolved(merit: Callable[[np.ndarray], np.ndarray], size: int) -> np.ndarray:
    """The best of each island, as columns of numbers from 0 to 1."""
    random, island = np.random.default_rng(0), np.arange(_ISLANDS)[:, None]
    pool = random.random((size, _ISLANDS, 30 * _MEMBERS))
    values = merit(pool.reshape(size, -1)).reshape(_ISLANDS, -1)
    kept = values.argsort(axis=1)[:, :_MEMBERS]
    pool, values = pool[:, island, kept], values[island, kept]
    for _ in range(_GENERATIONS):
        good = values.argsort(axis=1)[island, random.integers(_MEMBERS // 4, size=values.shape)]
        first, second = (pool[:, island, random.integers(_MEMBERS, size=values.shape)] for _ in range(2))
        mutant = pool + random.uniform(0.4, 0.9, values.shape) * (pool[:, island, good] - pool + first - second)
        trial = np.where(random.random(pool.shape) < 0.9, mutant, pool).clip(0, 1)
        new = merit(trial.reshape(size, -1)).reshape(values.shape)
        pool, values = np.where(new < values, trial, pool), np.minimum(new, values)
    return pool[:, island[:, 0], values.argmin(axis=1)]


def lowest_by_evolution(section: Section) -> tuple[float, np.ndarray | None]:
    problem = Problem(section, spencer, AUTO)
    chains, geometry = Chains(problem), problem.geometry

    def shapes(genes: np.ndarray) -> tuple[np.ndarray, Kinds]:
        ends = np.sort(genes[:2], axis=0) * geometry.distance[-1]
        x, z = (np.interp(ends, geometry.distance, axis) for axis in (geometry.x, geometry.ground))
        widths = 0.05 + genes[2 : 2 + _LINKS]
        widths *= (x[1] - x[0]) / (widths.sum(axis=0))
        rises = widths * np.cumsum(genes[2 + _LINKS :] ** 2, axis=0)
        rises += widths * (z[1] - z[0] - rises.sum(axis=0)) / np.maximum(x[1] - x[0], 1e-9)
        shape = np.array([x[0], z[0]])[:, None] + np.pad(
            np.cumsum([widths, rises], axis=1), ((0, 0), (1, 0), (0, 0))
        )
        shape[0, [0, -1]], shape[1, [0, -1]] = ends, 0
        zeros = np.zeros(genes.shape[1], dtype=np.intp)
        return shape, Kinds(zeros + ANYWHERE, zeros > 0, zeros)

    best = evolved(
        lambda genes: np.nan_to_num(chains.judge(*shapes(genes), 6, None).merit, nan=np.inf), 2 + 2 * _LINKS
    )
    found: list[tuple[float, np.ndarray | None]] = [(np.inf, None)]
    for points in chains.vertices(*shapes(best)).transpose(2, 0, 1):
        if surface := verified(problem, points, problem.floors[0].level, True):
            found.append((float(problem.factors(surface)[0]), points.T + geometry.origin))
    return min(found, key=lambda item: item[0])


def main(count: str = "20", seed: str = "2000", *kinds: str) -> None:
    for kind in kinds or KINDS:
        excess: dict[str, dict[int, float]] = {"evolution": {}, "the longer search": {}}
        for number in range(int(seed), int(seed) + int(count)):
            section = section_from_json(json.dumps(made_up(kind, number)))
            usual, longer = (critical(solve(section, "bishop", options)).fs for options in (AUTO, LONGER))
            evolution = lowest_by_evolution(section)[0]
            print(f"  {number}: {usual:.3f}; evolution {evolution:.3f}, longer {longer:.3f}", flush=True)
            for found, best in zip(excess.values(), (evolution, longer)):
                if np.isfinite(best):
                    found[number] = usual / best - 1
        for name, found in excess.items():
            worst = ", ".join(
                f"{found[number]:+.1%} ({number})" for number in sorted(found, key=found.get)[:-4:-1]
            )
            close = sum(value <= 0.03 for value in found.values())
            print(f"{kind}: {close} of {len(found)} are at most 3% over {name}; worst {worst}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
