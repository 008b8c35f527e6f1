"""Polygons of material over the layers, redrawn as more layers, so that every method reads one kind of ground.

Between two breakpoints no lines cross, so the ground there is a stack of pieces. A piece that carries on from the
stack to its left joins that piece's band. Bands cannot cross, so they have one order from the top down, and each
is a layer that has no thickness beyond its ends.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from .errors import InputError
from .limits import MAX_LAYERS

_TOO_INTRICATE = f"the regions cut the ground into more than {MAX_LAYERS} parts; use fewer, or simpler outlines"


class Edge(NamedTuple):
    """A part of a region's outline along which x grows."""

    region: int
    points: np.ndarray


class Overlay(NamedTuple):
    x: np.ndarray
    tops: np.ndarray
    # For each row of `tops`: its layer, or its region counted on from the last layer.
    sources: list[int]


class _Piece(NamedTuple):
    source: int
    # The lines over and under it. The lowest piece's bottom is -1.
    top: int
    bottom: int


def is_simple(polygon: np.ndarray) -> bool:
    """Whether an outline has an area, and never crosses itself."""
    start = (polygon - polygon[0]) @ np.array([1, 1j])
    end = np.roll(start, -1)
    # Which side of each edge the two ends of every other lie on.
    first, last = (((point - start[:, None]) * (end - start).conj()[:, None]).imag for point in (start, end))
    noise = 1e-12 * np.abs(start).max() ** 2
    spans = (np.minimum(first, last) < -noise) & (np.maximum(first, last) > noise)
    return bool(abs((start.conj() * end).imag.sum()) > noise and not (spans & spans.T).any())


def edges_of(polygons: Sequence[np.ndarray]) -> list[Edge]:
    edges = []
    for region, polygon in enumerate(polygons):
        ring = np.roll(polygon, -int(polygon[:, 0].argmin()), axis=0)
        ring = np.vstack([ring, ring[0]])
        heading = np.sign(np.diff(ring[:, 0])).astype(int)
        turns = np.flatnonzero(np.diff(heading, prepend=2, append=2))
        edges += [Edge(region, ring[a : b + 1][:: heading[a]]) for a, b in zip(turns, turns[1:]) if heading[a]]
    if len(edges) > 2 * MAX_LAYERS:
        raise InputError(_TOO_INTRICATE)
    return edges


def overlay(x: np.ndarray, tops: np.ndarray, edges: Sequence[Edge], ramp: float) -> Overlay:
    """`x` holds every vertex and crossing. Where a top jumps, it does so over a width of `ramp`."""
    lines = np.vstack([tops, *(np.interp(x, *edge.points.T) for edge in edges)])
    stacks = list(_stacks(x, lines, len(tops), edges, ramp))
    bands = _bands(stacks, lines)
    sources, row_of = _rows(stacks, bands)
    if len(sources) > MAX_LAYERS:
        raise InputError(_TOO_INTRICATE)
    line_of = np.empty((len(sources), len(x) - 1), dtype=np.intp)
    for (strips, pieces), own in zip(stacks, bands):
        # A row that is absent here has its top on that of the next one that is present.
        next_present = np.searchsorted([row_of[band] for band in own], np.arange(len(sources)))
        line_of[:, strips] = np.array([piece.top for piece in pieces])[next_present, None]
    line_of[0] = 0
    strip = np.arange(len(x) - 1)
    left, right = lines[line_of, strip], lines[line_of, strip + 1]
    levels, lengths = np.hstack([left[:, :1], right]), np.diff(x)
    jumps = np.flatnonzero((np.abs(levels[:, :-1] - left).max(axis=0) > 1e-3 * ramp) & (lengths > 2 * ramp))
    beyond = (left + (right - left) * (ramp / lengths))[:, jumps]
    levels = np.minimum.accumulate(np.insert(levels, jumps + 1, beyond, axis=1), axis=0)
    return Overlay(np.insert(x, jumps + 1, x[jumps] + ramp), levels, sources)


def _stacks(
    x: np.ndarray, lines: np.ndarray, layers: int, edges: Sequence[Edge], thinnest: float
) -> Iterator[tuple[slice, list[_Piece]]]:
    """Each run of strips whose lines keep one order, with its pieces from the top down."""
    middles, levels = (x[:-1] + x[1:]) / 2, (lines[:, :-1] + lines[:, 1:]) / 2
    for row, edge in zip(levels[layers:], edges):
        row[(middles <= edge.points[0, 0]) | (middles > edge.points[-1, 0])] = np.nan
    order = np.argsort(-levels, axis=0, kind="stable")
    levels = np.take_along_axis(levels, order, axis=0)
    is_thick = np.vstack([~(-np.diff(levels, axis=0) < thinnest / 4), np.ones_like(middles, dtype=bool)])
    order[np.isnan(levels)] = -1
    changes = np.flatnonzero(np.diff(2 * order + is_thick, axis=1).any(axis=0)) + 1
    for first, after in zip([0, *changes], [*changes, len(middles)]):
        layer, inside = -1, set[int]()
        pieces: list[_Piece] = []
        for line, has_thickness in zip(order[:, first].tolist(), is_thick[:, first]):
            if line >= layers:
                inside ^= {layers + edges[line - layers].region}
            else:
                layer = max(layer, line)
            source = max(inside, default=layer)
            if min(line, layer) >= 0 and has_thickness and not (pieces and pieces[-1].source == source):
                pieces[-1:] = [*(piece._replace(bottom=line) for piece in pieces[-1:]), _Piece(source, line, -1)]
        yield slice(first, after), pieces


def _bands(stacks: list[tuple[slice, list[_Piece]]], lines: np.ndarray) -> list[list[int]]:
    """The band of each piece. Where a band forks, it follows the piece that it meets most widely."""
    bands: list[list[int]] = []
    before: list[_Piece] = []
    count = 0
    for strips, pieces in stacks:
        level = [*lines[:, strips.start].tolist(), -np.inf]
        meetings = [
            (min(level[old.top], level[new.top]) - max(level[old.bottom], level[new.bottom]), i, j)
            for i, old in enumerate(before)
            for j, new in enumerate(pieces)
            if old.source == new.source
        ]
        own = [-1] * len(pieces)
        for width, i, j in sorted(meetings, reverse=True):
            if width > 0 and own[j] < 0 and bands[-1][i] not in own:
                own[j] = bands[-1][i]
        for j in (j for j, band in enumerate(own) if band < 0):
            own[j], count = count, count + 1
        bands.append(own)
        before = pieces
    return bands


def _rows(stacks: list[tuple[slice, list[_Piece]]], bands: list[list[int]]) -> tuple[list[int], dict[int, int]]:
    """The source of each row, and the row of each band. Bands of one source share a row where they can."""
    sorter: TopologicalSorter[int] = TopologicalSorter()
    source_of = {}
    for (_, pieces), own in zip(stacks, bands):
        for j, (piece, band) in enumerate(zip(pieces, own)):
            sorter.add(band, *own[j - 1 : j] if j else ())
            source_of[band] = piece.source
    sorter.prepare()
    sources: list[int] = []
    row_of, ready = {}, set[int]()
    while sorter.is_active():
        ready.update(sorter.get_ready())
        band = min(ready, key=lambda band: ([source_of[band]] != sources[-1:], source_of[band], band))
        if [source_of[band]] != sources[-1:]:
            sources.append(source_of[band])
        row_of[band] = len(sources) - 1
        ready.remove(band)
        sorter.done(band)
    return sources, row_of
