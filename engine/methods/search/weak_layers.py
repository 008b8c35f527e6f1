"""A warning where a buried weak layer offers a slip that no circle can follow."""

from __future__ import annotations

import numpy as np

from ...model.codes.search import WEAK_LAYER
from ...model.geometry import Geometry
from ...model.materials import Bedrock
from ..equilibrium.janbu import janbu_corrected
from .circle_search import search_circles
from .polyline_search import bottom_of
from .problem import Found, Problem

# A layer is weak if it has under this share of the strength of one above it.
_WEAK = 0.75
_WORTH_A_WARNING = 0.9
_MOST_CHECKED = 3


def warned_of_weak_layers(problem: Problem, by_side: list[list[Found]]) -> list[list[Found]]:
    by_side = list(by_side)
    for index in _weak_layers(problem.geometry):
        along = search_circles(problem.with_solver(janbu_corrected), bottom_of(problem.geometry, index))
        for side, (own, others) in enumerate(zip(by_side, along)):
            if own and others and others[0].fs < _WORTH_A_WARNING * own[0].fs:
                name = problem.geometry.section.layers[index].material.name
                finding = WEAK_LAYER(layer=name, fs=others[0].fs)
                by_side[side] = [own[0]._replace(findings=(*own[0].findings, finding)), *own[1:]]
    return by_side


def _weak_layers(geometry: Geometry) -> list[int]:
    """Weakest first. The last layer has no bottom to follow, and circles do follow bedrock."""
    layers, shares = geometry.section.layers, {}
    for index in range(1, len(layers) - 1):
        present = geometry.presence[index]
        if layers[index].material.is_bedrock or layers[index + 1].material.is_bedrock or not present.any():
            continue
        depth = (geometry.ground - geometry.tops[index + 1])[:-1][present].mean()
        stress = np.array([depth * layers[0].material.unit_weight])
        strengths = [
            float((cohesion + stress * tan_phi)[0])
            for strength in (layer.material.strength for layer in layers[: index + 1])
            if not isinstance(strength, Bedrock)
            for cohesion, tan_phi in [strength.tangent(stress)]
        ]
        if strengths[-1] < _WEAK * max(strengths):
            shares[index] = strengths[-1] / max(strengths)
    return sorted(shares, key=shares.__getitem__)[:_MOST_CHECKED]
