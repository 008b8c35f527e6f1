"""Makes one vertical step of the vertices that lie within millimetres of each other across a section.

A wall's face and the back of its fill may stand that far apart. No triangulation follows the sliver between them.
"""

from __future__ import annotations

import numpy as np

from ..model.arrays import listed
from ..model.geometry import Geometry

# In metres, and at most this share of the width, for a model the size of a laboratory's.
_NARROWEST, _NARROWEST_SHARE = 0.004, 4e-4


def squared(geometry: Geometry, tops: np.ndarray, thinnest: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """x, the tops there, and the geometry's breakpoint that each came from. A step has several at the same x."""
    gap = max(min(_NARROWEST, _NARROWEST_SHARE * geometry.x[-1]), 10 * geometry.tolerance)
    columns = []
    for first, last in _bunches(geometry, gap):
        left = _without_slivers(tops[:, first], thinnest)
        if first == last:
            columns.append((geometry.x[first], left, first))
            continue
        x, right = _place(geometry, first, last, gap), _without_slivers(tops[:, last], thinnest)
        if np.abs(right - left).max() < gap:
            # A layer that ends here must still come to a point.
            columns.append((x, min(left, right, key=lambda levels: len(set(levels))), first))
        else:
            right = _matched(right, left, gap)
            # The pond's edge needs a node, so it stays as a level part of the way up the face.
            shores = [
                (x, np.minimum(max(left, right, key=lambda levels: levels[0]), geometry.ground[i]), i)
                for i in range(first + 1, last)
                if _is_shore(geometry, i) and np.abs(np.append(left, right) - geometry.ground[i]).min() > gap
            ]
            columns += [(x, left, first), *shores, (x, right, last)]
    places, levels, source = map(np.array, zip(*columns))
    return places, levels.T, source


def _bunches(geometry: Geometry, gap: float) -> list[tuple[int, int]]:
    """The first and last breakpoint of each. None is much wider than `gap`, however close the vertices."""
    x, firsts = listed(geometry.x), [0]
    for i in range(1, len(x)):
        if x[i] - x[i - 1] > gap or (x[i] - x[firsts[-1]] > 2 * gap and x[i] - x[i - 1] > 10 * geometry.tolerance):
            firsts.append(i)
    return list(zip(firsts, [*(first - 1 for first in firsts[1:]), len(x) - 1]))


def _place(geometry: Geometry, first: int, last: int, gap: float) -> float:
    """A face stands at its foot, so that a pond against it is still beside it."""
    if first == 0 or last == len(geometry.x) - 1:
        return float(geometry.x[last if first else 0])
    rises = np.diff(geometry.ground[first : last + 1])
    face = int(np.abs(rises).argmax())
    foot = geometry.x[first + (face + (rises[face] < 0) if abs(rises[face]) > gap else 0)]
    # The geometry leans a truly vertical face a hair to the right of where it was given.
    return float(geometry.x[max(int(geometry.x.searchsorted(foot - 10 * geometry.tolerance)), first)])


def _is_shore(geometry: Geometry, i: int) -> bool:
    before, here, after = geometry.pond_depth[i - 1 : i + 2] > 0
    return bool(before != after and not here)


def _without_slivers(levels: np.ndarray, thinnest: float) -> np.ndarray:
    found = listed(levels)
    for i in range(1, len(found)):
        found[i] = found[i - 1] if found[i - 1] - found[i] < thinnest else found[i]
    return np.array(found)


def _matched(right: np.ndarray, left: np.ndarray, gap: float) -> np.ndarray:
    """Levels on one side of a step meet those that they nearly do on the other, unless a layer would be lost."""
    nearest = left[np.abs(right[:, None] - left).argmin(axis=1)]
    matched = np.where(np.abs(nearest - right) < gap, nearest, right)
    return matched if (np.sign(np.diff(matched)) == np.sign(np.diff(right))).all() else right
