"""What a DEM shows that is not ground: seams between tiles, blurred edges, trees and pits. In metres."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ...model.codes import site as codes
from ...model.finding import Figure, Finding

# A gap this wide, or of two cells, is bridged.
WIDEST_SEAM = 2.0
# Steeper than this gradient is a face. One that runs into missing data is the blur of resampling.
_FACE, _LEAST_BLUR = 3.0, 3.0
# Resampling may leave heights near 0 beside an undeclared 0, which then passes for ground under such a cliff.
_HIGHEST_SHORE = 100.0
# A spike has a face on every side, is at least this high, and is no wider than this or than it is high.
_LEAST_SPIKE, _WIDEST_SPIKE = 3.0, 15.0
_RING = 96
# The shortest way across a seam is looked for among these, in this many steps each way.
_WAYS, _STEPS = np.exp(1j * np.pi * np.arange(8) / 8), 30

# From offsets, and distances ahead of the section.
HeightsBeside = Callable[[np.ndarray, np.ndarray], np.ndarray]


def bridged(offsets: np.ndarray, heights: np.ndarray, resolution: float) -> tuple[np.ndarray, list[Finding]]:
    """Along the line."""
    findings = []
    for first, last in _runs(np.isnan(heights)):
        if first > 0 and last < len(heights):
            ends = [first - 1, last]
            width = np.ptp(offsets[ends]) * (last - first) / (last - first + 1)
            if width <= 1.01 * _widest_gap(resolution):
                heights = heights.copy()
                heights[first:last] = np.interp(offsets[first:last], offsets[ends], heights[ends])
                findings.append(codes.SEAM_BRIDGED(**_place(offsets[ends].mean())))
    return heights, findings


def bridged_askew(places: np.ndarray, heights: np.ndarray, resolution: float, beside: HeightsBeside) -> np.ndarray:
    """By the shortest way across, as a line may run far along a seam. `places` are offset + i × distance ahead."""

    def both_ways(missing: np.ndarray, distances: np.ndarray) -> np.ndarray:
        probes = places[missing, None, None, None] + _WAYS[:, None, None] * np.outer((-1, 1), distances)
        return beside(probes.real.ravel(), probes.imag.ravel()).reshape(probes.shape)

    missing, steps = np.flatnonzero(np.isnan(heights)), np.arange(1, _STEPS + 2) * _widest_gap(resolution) / _STEPS
    if len(missing):
        missing = missing[np.isfinite(both_ways(missing, steps[-1:])).all(axis=(2, 3)).any(axis=1)]
    if not len(missing):
        return heights
    found = both_ways(missing, steps)
    firsts = np.isfinite(found).argmax(axis=3)
    shores = np.take_along_axis(found, firsts[..., None], axis=3)[..., 0]
    widths = np.where(np.isnan(shores).any(axis=2), np.inf, steps[firsts].sum(axis=2))
    best = np.arange(len(missing)), widths.argmin(axis=1)
    (near, far), width = shores[best].T, widths[best]
    with np.errstate(invalid="ignore"):
        is_seam = (width <= steps[-1] + 2 * steps[0]) & (np.abs(far - near) < _FACE * width)
    heights = heights.copy()
    heights[missing[is_seam]] = (near + (far - near) * steps[firsts[best][:, 0]] / width)[is_seam]
    return heights


def _widest_gap(resolution: float) -> float:
    """A gap also spoils the heights within half a cell of it."""
    return max(WIDEST_SEAM, 2 * resolution) + resolution


def mended(
    offsets: np.ndarray, heights: np.ndarray, resolution: float, beside: HeightsBeside
) -> tuple[np.ndarray, list[Finding]]:
    """With blurred edges taken out, and with seams and spikes bridged."""
    given, heights, findings = heights, heights.copy(), []
    reach = int(np.ceil(resolution / np.ptp(offsets) * len(offsets))) + 1
    faces = _faces(offsets, given)
    for first, last in faces:
        near, rise = given[max(first - reach, 0) : last + reach + 1], abs(given[last] - given[first])
        if (rise > _LEAST_BLUR and np.isnan(near).any()) or (rise > _HIGHEST_SHORE and (near == 0).any()):
            heights[max(first - 1, 0) : last + 2] = np.nan
            findings.append(codes.BLURRED_EDGE(height=rise, **_place(offsets[first])))
    for (first, top), (other_top, last) in zip(faces, faces[1:]):
        ends = [first, last]
        up, down = heights[top] - heights[first], heights[other_top] - heights[last]
        height, width = min(up, down, key=abs), np.ptp(offsets[ends])
        is_narrow = width - 2 * resolution <= min(abs(height), _WIDEST_SPIKE)
        if up * down > 0 and abs(height) >= _LEAST_SPIKE and is_narrow:
            middle = offsets[ends].mean()
            if _stands_alone(middle, heights[ends].mean(), height, beside):
                heights[first:last] = np.interp(offsets[first:last], offsets[ends], heights[ends])
                kind = "spike" if height > 0 else "pit"
                findings.append(codes.SUSPECT_GROUND(kind=kind, height=abs(height), **_place(middle)))
    heights, seams = bridged(offsets, heights, resolution)
    across = bridged_askew(offsets, np.where(np.isnan(given), heights, 0), resolution, beside)
    filled = np.isnan(given) & np.isnan(heights) & ~np.isnan(across)
    seams += [codes.SEAM_BRIDGED(**_place(offset)) for offset in offsets[filled][:1]]
    return np.where(filled, across, heights), findings + seams[:1]


def _faces(offsets: np.ndarray, heights: np.ndarray) -> list[tuple[int, int]]:
    """The indices of the two ends of each, in order."""
    with np.errstate(invalid="ignore"):
        gradients = np.diff(heights) / np.diff(offsets)
        return sorted([*_runs(gradients > _FACE), *_runs(gradients < -_FACE)])


def _stands_alone(offset: float, base: float, height: float, beside: HeightsBeside) -> bool:
    """A wall, a trench or a ravine goes on in some direction, and is ground."""
    radius = min(abs(height), _WIDEST_SPIKE)
    ring = radius * np.exp(2j * np.pi * np.arange(_RING) / _RING)
    around = beside(offset + ring.real, ring.imag)
    # Opposite points, taken together, cancel the slope of the hillside.
    rises = (around + np.roll(around, _RING // 2)) / 2 - base
    rises = rises[~np.isnan(rises)]
    return bool(len(rises) > _RING / 2 and (rises / height < 0.4).all())


def _runs(mask: np.ndarray) -> Iterator[tuple[int, int]]:
    """The start and the stop of each."""
    if mask.any():
        edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
        yield from zip(edges[::2], edges[1::2])


def _place(offset: float) -> dict[str, Figure]:
    return {"distance": abs(offset), "side": "left" if offset < 0 else "right"}
