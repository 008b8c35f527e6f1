"""Lines in plan on the hillshade, with a scale, north, chainages and numbered marks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .canvas import FONT_SIZE, GREY, new_figure, plain, style_axes

# Inches.
_WIDTH, _LEFT, _PLOT_WIDTH, _UNDER, _HEIGHTS = 10.0, 0.95, 8.8, 0.85, (2.6, 7.0)
_POSTS_APART, _LABELS_APART, _LEADER = 1.0, 0.34, 0.33
_PIXELS, _BLOCK = 700, 64
# More cells of the ground than this take too long to read, and would not show at such a scale.
_MOST_CELLS = 4e7
_BACKED = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


class Terrain(NamedTuple):
    # Ground metres in one map unit, along x and along y.
    scale: tuple[float, float] = (1.0, 1.0)
    # Degrees clockwise from the map's y to true north. None on a site grid.
    north: float | None = None
    # In metres, at points of the map; and the spacing of their data.
    heights_at: Callable[[np.ndarray], np.ndarray] | None = None
    resolution: float = 1.0


class Lines(NamedTuple):
    # Empty to stay out of the key.
    label: str
    lines: Sequence[np.ndarray]
    colour: str
    width: float
    dashes: str = "-"


class Posts(NamedTuple):
    """Where one road's sections cross it."""

    chainages: np.ndarray
    points: np.ndarray


def plan_chart(
    layers: Sequence[Lines],
    marks: Sequence[tuple[int, np.ndarray]],
    roads: Sequence[Posts],
    terrain: Terrain,
    crs: str,
    around: np.ndarray | None = None,
) -> Figure:
    """Later layers lie on top. It shows the points `around`, or else every line."""
    points = np.vstack([line for layer in layers for line in layer.lines]) if around is None else around
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    metres = np.ptp(points, axis=0) * terrain.scale * 1.15 + 10
    plot_height = float(np.clip(_PLOT_WIDTH * metres[1] / metres[0], *_HEIGHTS))
    per_inch = max(metres[0] / _PLOT_WIDTH, metres[1] / plot_height)
    half = per_inch * np.array([_PLOT_WIDTH, plot_height]) / terrain.scale / 2
    low, high, height = middle - half, middle + half, plot_height + _UNDER + 0.1
    figure = new_figure(_WIDTH, height)
    axes = figure.add_axes((_LEFT / _WIDTH, _UNDER / height, _PLOT_WIDTH / _WIDTH, plot_height / height))
    _shade(axes, terrain, low, high)
    for layer in layers:
        seen = (
            layer.lines
            if around is None
            else [line for line in layer.lines if (abs(line[0] - middle) < 2 * half).all()]
        )
        style = {"color": layer.colour, "linewidth": layer.width, "linestyle": layer.dashes}
        axes.plot(*_as_one(seen).T, label=layer.label, solid_capstyle="butt", **style)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    style_axes(axes, plain(crs, 110), "")
    labels = _Labels(axes, low, np.array(terrain.scale) / per_inch, np.array([_PLOT_WIDTH, plot_height]))
    labels.keep_off([line for layer in layers for line in layer.lines if layer.label])
    for rank, point in marks:
        ring = {"boxstyle": "circle,pad=0.25", "facecolor": "white", "edgecolor": GREY}
        labels.add(str(rank), point, weight="bold", bbox=ring, size=FONT_SIZE, zorder=6)
    _add_chainages(labels, roads, _round_up(_POSTS_APART * per_inch))
    _scale_bar(axes, per_inch * _PLOT_WIDTH)
    _north_arrow(axes, terrain.north)
    handles, names = axes.get_legend_handles_labels()
    figure.legend(
        handles[::-1], names[::-1], loc="lower center", ncol=len(names), frameon=False, fontsize=FONT_SIZE
    )
    return figure


def _shade(axes: Any, terrain: Terrain, low: np.ndarray, high: np.ndarray) -> None:
    metres = (high - low) * terrain.scale
    if terrain.heights_at is None or metres.prod() / terrain.resolution**2 > _MOST_CELLS:
        return
    counts = np.maximum(metres / max(metres.max() / _PIXELS, terrain.resolution), 3).astype(int)
    x, y = (low[i] + (np.arange(counts[i]) + 0.5) * (high - low)[i] / counts[i] for i in (0, 1))
    grid = np.stack(np.meshgrid(x, y[::-1]), axis=-1)
    heights = np.empty(grid.shape[:2])
    # The ground is asked for one neighbourhood at a time.
    for row, column in np.ndindex(*(-(-np.array(heights.shape) // _BLOCK))):
        block = np.s_[row * _BLOCK : (row + 1) * _BLOCK, column * _BLOCK : (column + 1) * _BLOCK]
        heights[block] = terrain.heights_at(grid[block].reshape(-1, 2)).reshape(heights[block].shape)
    southward, eastward = np.gradient(heights, *(metres / counts)[::-1])
    normals = np.stack([-eastward, southward, np.ones(heights.shape)], axis=-1)
    light = normals @ LightSource(315, 45).direction / np.linalg.norm(normals, axis=-1)
    # Pale, so that the lines stand out.
    shown = {"cmap": "gray", "vmin": -0.7, "vmax": 1.05, "aspect": "auto", "interpolation": "none"}
    axes.imshow(np.ma.masked_invalid(light), extent=(low[0], high[0], low[1], high[1]), **shown)


class _Labels:
    """Each goes where it has most room, near its point. Places are in inches from the plot's corner."""

    def __init__(self, axes: Any, corner: np.ndarray, inches_per_unit: np.ndarray, size: np.ndarray) -> None:
        self._axes, self._corner, self._scale, self._size = axes, corner, inches_per_unit, size
        self._taken = np.array([size - 0.4, [size[0] - 0.5, 0.3], [size[0] - 1, 0.3]])
        self._lines = np.zeros((1, 2))
        turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
        self._leaders = _LEADER * np.column_stack([np.sin(turns), np.cos(turns)])

    def keep_off(self, lines: Sequence[np.ndarray]) -> None:
        places = (np.vstack([self._corner, *lines]) - self._corner) * self._scale
        self._lines = np.unique(places[self._is_inside(places, 0)].round(1), axis=0)

    def add(self, text: str, point: np.ndarray, needs_room: bool = False, **style: Any) -> None:
        anchor = (point - self._corner) * self._scale
        places = anchor + self._leaders
        places = places[self._is_inside(places, 0.2)]
        if not (len(places) and self._is_inside(anchor, 0)):
            return
        room, from_lines = (
            np.linalg.norm(places[:, None] - others, axis=-1).min(axis=1, initial=np.inf)
            for others in (self._taken, self._lines)
        )
        best = (10 * np.minimum(room, _LABELS_APART) + from_lines).argmax()
        if needs_room and room[best] < _LABELS_APART:
            return
        self._taken = np.vstack([self._taken, places[best]])
        leader = {"arrowstyle": "-", "color": "black", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
        place = {"textcoords": "offset points", "ha": "center", "va": "center", "arrowprops": leader}
        self._axes.annotate(text, point, 72 * (places[best] - anchor), **place, **style)

    def _is_inside(self, places: np.ndarray, margin: float) -> np.ndarray:
        return np.asarray(((places >= margin) & (places <= self._size - margin)).all(axis=-1))


def _add_chainages(labels: _Labels, roads: Sequence[Posts], step: float) -> None:
    """At the section nearest to each round chainage."""
    for chainages, points in roads:
        steps = np.round(chainages / step)
        order = np.lexsort((abs(chainages - steps * step), steps))
        for i in order[np.unique(steps[order], return_index=True)[1]]:
            labels.add(f"{chainages[i]:,.0f}", points[i], True, bbox=_BACKED, size=FONT_SIZE - 0.5, zorder=5)


def _as_one(lines: Sequence[np.ndarray]) -> np.ndarray:
    """One path with gaps, which stays small in a file. Lines that meet are joined."""
    parts: list[np.ndarray] = [np.empty((0, 2))]
    for line in lines:
        meets = len(parts[-1]) and (parts[-1][-1] == line[0]).all()
        parts += [line[1:]] if meets else [np.full((1, 2), np.nan), line]
    return np.vstack(parts)


def _round_up(length: float) -> float:
    return float(np.diff(MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(0, 8 * length))[0])


def _scale_bar(axes: Any, plot_metres: float) -> None:
    length = _round_up(plot_metres / 12)
    share = length / plot_metres
    place = {"transform": axes.transAxes, "color": "black", "zorder": 4}
    axes.plot([0.98 - share, 0.98], [0.04, 0.04], linewidth=1.5, marker="|", **place)
    text = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    above = {"xycoords": "axes fraction", "textcoords": "offset points", "ha": "center", "bbox": _BACKED}
    axes.annotate(text, (0.98 - share / 2, 0.04), (0, 7), size=FONT_SIZE, **above)


def _north_arrow(axes: Any, north: float | None) -> None:
    way = np.array([np.sin(np.radians(north or 0)), np.cos(np.radians(north or 0))])
    size = np.array(axes.get_position().size) * axes.figure.get_size_inches()
    foot, tip, letter = (1 + (along * way - 0.45) / size for along in (-0.22, 0.16, 0.27))
    arrow = {"arrowstyle": "-|>", "color": "black", "linewidth": 1.5}
    axes.annotate("", tip, foot, xycoords="axes fraction", arrowprops=arrow)
    style = {"ha": "center", "va": "center", "weight": "bold", "size": FONT_SIZE + 1, "bbox": _BACKED}
    axes.text(*letter, "Grid N" if north is None else "N", transform=axes.transAxes, **style)
