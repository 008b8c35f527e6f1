"""What rain has done to a section's ground: pressure heads down vertical columns, at one moment or at several."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


@dataclass(frozen=True, eq=False)
class ColumnGrid:
    """Nodes follow the layers, so water that perches on a boundary stays on it between columns.

    Coordinates and rows are those of the section's Geometry.
    """

    # Of the columns; and cos² of the ground's slope at each.
    x: np.ndarray
    beta: np.ndarray
    # The depth of each row's top, and then of the base, at these places.
    breakpoints: np.ndarray
    boundaries: np.ndarray
    # For each row: its first node, and how many elements it has, each `growth` times as long as the one above.
    first: np.ndarray
    counts: np.ndarray
    growth: float

    def node_at(self, x: np.ndarray, depth: np.ndarray, row: np.ndarray) -> np.ndarray:
        """With its fraction. The point is kept inside its row."""
        lines = np.array([np.interp(x, self.breakpoints, line) for line in self.boundaries])
        top, bottom = np.take_along_axis(lines, np.array([row, row + 1]), axis=0)
        share = np.minimum(np.maximum(depth - top, 0) / np.maximum(bottom - top, 1e-9), 1)
        return self.first[row] + np.log1p(share * (self.growth**self.counts - 1)[row]) / np.log(self.growth)


class Wet(NamedTuple):
    # In metres of water: the rise in pore pressure, the pressure that no rain can pass, and the suction left.
    gain: np.ndarray
    ceiling: np.ndarray
    suction: np.ndarray
    # The weight that the ground above has gained, in kPa.
    load: np.ndarray

    def raised(self, head: np.ndarray) -> np.ndarray:
        """The pressure head where it was this before the rain."""
        return np.maximum(head, np.minimum(head + self.gain, self.ceiling))


@dataclass(frozen=True, eq=False)
class Wetting:
    """With several moments, the surfaces of a batch take them in turn."""

    grid: ColumnGrid
    # Of shape (columns, nodes) before the rain, and (moments, columns, nodes).
    start: np.ndarray
    head: np.ndarray
    load: np.ndarray
    # False where the water table was assumed, since no strength may rest on that.
    has_suction: bool

    def at(self, x: np.ndarray, depth: np.ndarray, row: np.ndarray) -> Wet:
        grid, (columns, nodes) = self.grid, self.start.shape
        across = np.interp(x, grid.x, np.arange(columns))
        down = grid.node_at(x, depth, row)
        # A trial that is not a number must still index the arrays.
        column = np.fmin(across, columns - 2).astype(np.intp)
        node = np.fmin(down, nodes - 2).astype(np.intp)
        across, down, corner = across - column, down - node, column * nodes + node

        def between(values: np.ndarray, at: np.ndarray) -> np.ndarray:
            left, right = values.take(at), values.take(at + nodes)
            left += down * (values.take(at + 1) - left)
            right += down * (values.take(at + nodes + 1) - right)
            return left + across * (right - left)

        now = corner + np.arange(x.shape[-1]) % len(self.head) * self.start.size
        head, start = between(self.head, now), between(self.start, corner)
        gain = np.maximum(head, 0) - np.maximum(start, 0)
        ceiling = np.interp(x, grid.x, grid.beta) * depth
        load = between(self.load, now) if self.load.size else 0 * depth
        return Wet(gain, ceiling, np.maximum(-head, 0) * self.has_suction, load)
