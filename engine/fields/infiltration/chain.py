"""The nodes on which Richards' equation is solved: every column's, end to end in one array.

Columns that are alike are there once. Nodes are close where a front can pass, above the first water table.
Under it a soil with a curve stays full, and its head is straight. Each node is in one soil, so a boundary has two.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .columns import SHORTEST, Columns

# The top element of a layer is this share of the depth that can wet, within these metres; those under it grow.
_FIRST_SHARE, _FIRST, _GROWTH = 0.01, (0.005, 0.05), 0.03
# In metres of the tighter soil: the resistance of a boundary, and of an open base.
_JOINT = 1e-4


class Chain(NamedTuple):
    # For each column: its nodes, the permeability at its top, and the conductance of its base.
    counts: np.ndarray
    intake: np.ndarray
    leak: np.ndarray
    # For each node: its soil, the depth of ground that it stands for, and its head before the rain.
    material: np.ndarray
    volume: np.ndarray
    start: np.ndarray
    # From each node to the next: K, or 0 unless they share a layer; 1 / (β ΔZ); and the conductance of a boundary.
    permeability: np.ndarray
    reach: np.ndarray
    joint: np.ndarray

    def of(self, columns: np.ndarray) -> Chain:
        nodes = columns.repeat(self.counts)
        return Chain(*(item[columns] for item in self[:3]), *(item[nodes] for item in self[3:]))


def chain_of(columns: Columns, fineness: float) -> tuple[Chain, np.ndarray]:
    """Also gives the place in the chain, with its fraction, of each node of `columns`."""
    keys = np.column_stack([columns.beta, columns.water_depth, columns.is_open, columns.depth, columns.material])
    _, chosen, alike = np.unique(keys.round(4), axis=0, return_index=True, return_inverse=True)
    parts, places, count = [], [], 0
    for column in chosen:
        part, depth = _column(columns, column, fineness)
        places.append(count + np.interp(columns.depth[column], depth, np.arange(len(depth))))
        parts.append(part)
        count += len(depth)
    return Chain(*map(np.hstack, zip(*parts))), np.array(places)[alike.ravel()]


def _column(columns: Columns, column: int, fineness: float) -> tuple[Chain, np.ndarray]:
    soils, depths = columns.material[column], columns.depth[column]
    beta, water = columns.beta[column], columns.water_depth[column]
    tops = np.flatnonzero(np.diff(soils, prepend=-1))
    edges = np.append(depths[tops], max(depths[-1], depths[tops[-1]] + SHORTEST))
    layers = [
        _nodes(top, bottom, water if columns.materials[soil].retention else np.inf, fineness)
        for soil, top, bottom in zip(soils[tops], edges, np.maximum(edges[1:], edges[:-1] + 1e-6))
    ]
    sizes = [len(nodes) for nodes in layers]
    depth, ends = np.hstack(layers), np.cumsum(sizes) - 1
    permeability = columns.vertical_permeabilities[soils[tops]]
    lengths, within, joint = np.diff(depth, append=0), permeability.repeat(sizes), np.zeros(len(depth))
    lengths[ends] = within[ends] = 0
    joint[ends[:-1]] = np.minimum(permeability[1:], permeability[:-1]) / _JOINT
    chain = Chain(
        np.array([len(depth)]),
        permeability[:1],
        permeability[-1:] / _JOINT * columns.is_open[column],
        soils[tops].repeat(sizes),
        (lengths + np.roll(lengths, 1)) / 2,
        beta * (depth - water),
        within,
        1 / (beta * np.where(lengths > 0, lengths, 1)),
        joint,
    )
    return chain, depth


def _nodes(top: float, bottom: float, full_from: float, fineness: float) -> np.ndarray:
    end = bottom if full_from > bottom - SHORTEST else full_from
    if end < top + SHORTEST:
        return np.array([top, bottom])
    scale = np.clip(_FIRST_SHARE * end, *_FIRST) / _GROWTH
    span = np.log1p((end - top) / scale)
    nodes = top + scale * np.expm1(np.linspace(0, span, int(np.ceil(span / _GROWTH * fineness)) + 1))
    return np.append(nodes[:-1], [end, bottom] if end < bottom else end)
