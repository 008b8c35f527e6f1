"""The algebra of the cone s0 ≥ √(s1² + s2²), for arrays of shape (points, 3). See Alizadeh and Goldfarb (2003)."""

from __future__ import annotations

import numpy as np

_MIRROR = np.array([1.0, -1.0, -1.0])


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("pi,pi->p", first, second)


def times(matrices: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    return np.einsum("pij,pj->pi", matrices, vectors)


def product(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.column_stack([dot(first, second), first[:, :1] * second[:, 1:] + second[:, :1] * first[:, 1:]])


def quotient(value: np.ndarray, divisor: np.ndarray) -> np.ndarray:
    """The inverse of `product`."""
    head = dot(divisor * _MIRROR, value) / _determinant(divisor)
    return np.column_stack([head, (value[:, 1:] - head[:, None] * divisor[:, 1:]) / divisor[:, :1]])


def inverse_scaling(slack: np.ndarray, flow: np.ndarray) -> np.ndarray:
    """Nesterov and Todd's symmetric W⁻¹, for which W⁻¹ slack = W flow."""
    slack_size, flow_size = np.sqrt(_determinant(slack)), np.sqrt(_determinant(flow))
    slack, flow = slack / slack_size[:, None], flow / flow_size[:, None]
    axis = (slack * _MIRROR + flow) / np.sqrt(2 + 2 * dot(slack, flow))[:, None]
    axis[:, 0] += 1
    matrices = axis[:, :, None] * (axis / axis[:, :1])[:, None] - np.diag(_MIRROR)
    return matrices * np.sqrt(flow_size / slack_size)[:, None, None]


def longest_step(inside: np.ndarray, step: np.ndarray) -> float:
    """The multiple of `step` at which the first point leaves its cone."""
    size = _determinant(inside)
    linear, quadratic = dot(inside * _MIRROR, step) / size, _determinant(step) / size
    fastest = (np.sqrt(np.maximum(linear * linear - quadratic, 0)) - linear).max()
    return float(1 / max(fastest, 1e-12))


def _determinant(values: np.ndarray) -> np.ndarray:
    radius = np.hypot(values[:, 1], values[:, 2])
    return (values[:, 0] - radius) * (values[:, 0] + radius)
