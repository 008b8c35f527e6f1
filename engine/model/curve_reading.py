"""The keys of a material that are objects of their own."""

from __future__ import annotations

from dataclasses import replace

from .errors import unknown_name
from .json_values import Node
from .limits import RANGES, Range
from .materials import DrawdownStrength, Material
from .unsaturated import (
    CURVE_RANGES,
    GARDNER,
    RETENTION_MODELS,
    RETENTION_RANGES,
    Retention,
    UnsaturatedPermeability,
)

CURVE_KEYS = ("retention", "unsaturated_permeability", "drawdown_strength")
DRAWDOWN_RANGES = {"intercept": RANGES["cohesion"], "angle": RANGES["friction_angle"]}


def with_curves(material: Material, node: Node, keys: dict[str, Node]) -> Material:
    if fault := material.suction_fault():
        raise node.error(fault)
    if "retention" in keys:
        own = keys["retention"].keys(("model", "alpha", "theta_s", "theta_r"), ("n",))
        curve = Retention(_model(own, RETENTION_MODELS), **_numbers(own, RETENTION_RANGES))
        if fault := curve.fault():
            raise keys["retention"].error(fault)
        material = replace(material, retention=curve)
    if "unsaturated_permeability" in keys:
        own = keys["unsaturated_permeability"].keys(("model", "a", "n"))
        falling = UnsaturatedPermeability(_model(own, (GARDNER,)), **_numbers(own, CURVE_RANGES))
        material = replace(material, unsaturated_permeability=falling)
    if "drawdown_strength" in keys:
        own = keys["drawdown_strength"].keys(tuple(DRAWDOWN_RANGES))
        material = replace(material, drawdown_strength=DrawdownStrength(**_numbers(own, DRAWDOWN_RANGES)))
    return material


def _model(keys: dict[str, Node], known: tuple[str, ...]) -> str:
    if keys["model"].text() not in known:
        raise keys["model"].error(unknown_name("model", keys["model"].text(), known))
    return keys["model"].text()


def _numbers(keys: dict[str, Node], ranges: dict[str, Range]) -> dict[str, float]:
    return {key: keys[key].number(allowed) for key, allowed in ranges.items() if key in keys}
