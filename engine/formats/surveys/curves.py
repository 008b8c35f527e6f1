"""Arcs and transition spirals as chains of points. A point is a complex number, easting + i northing."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

# The share of its change of curvature that a spiral has made, by the share t of its length.
TRANSITIONS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "clothoid": lambda t: t,
    "bloss": lambda t: t**2 * (3 - 2 * t),
    "sinusoid": lambda t: t - np.sin(2 * np.pi * t) / (2 * np.pi),
    "cosine": lambda t: (1 - np.cos(np.pi * t)) / 2,
    "biquadratic": lambda t: np.where(t < 0.5, 2 * t**2, 1 - 2 * (1 - t) ** 2),
}
# A chord turns by at most this many radians, which leaves it short of its arc by under a millionth.
_TURN = 0.004
_MOST_CHORDS = 2000
_STEPS_PER_CHORD = 8


def turning(start: complex, end: complex, length: float, curvatures: tuple[float, float], kind: str) -> np.ndarray:
    """From `start`, swung round to head for `end`, which it reaches if its figures agree.

    The curvatures are those at its two ends, positive to the left. The points are evenly spaced along it.
    """
    first, last = curvatures
    chords = int(np.clip(np.ceil(length * max(abs(first), abs(last)) / _TURN), 2, _MOST_CHORDS))
    steps = chords * _STEPS_PER_CHORD
    turns = (first + (last - first) * TRANSITIONS[kind]((np.arange(steps) + 0.5) / steps)) * length / steps
    points = np.append(0, np.cumsum(np.exp(1j * (np.cumsum(turns) - turns / 2)))) * length / steps
    return start + points[::_STEPS_PER_CHORD] * np.exp(1j * (np.angle(end - start) - np.angle(points[-1])))
