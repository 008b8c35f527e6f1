"""Probabilities in words, the same in the log, the charts, the panel and the report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..engine.studies.probability.study import BOUNDED

# The lower limit of each class of probability, from the worst.
CHANCE_CLASSES = (0.25, 0.05, 0.01, 0.0)


def percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}') if share < 0.99 else round(100 * share, 1):g}%"


def class_spans(limits: tuple[float, ...]) -> list[tuple[float, float, str]]:
    """Each class's limits and its name, from lower limits that fall."""
    spans = [(limits[0], 2.0, f"{percent(limits[0])} or more")]
    for high, low in zip(limits, limits[1:]):
        spans.append((low, high, f"{percent(low)} to {percent(high)}" if low else f"under {percent(high)}"))
    return spans


def chance(figures: Mapping[str, Any]) -> str:
    share, error = figures["probability_of_failure"], figures.get("sampling_error")
    if figures.get("probability_basis") == BOUNDED:
        return f"under {percent(share)}"
    return percent(share) + (f" ± {percent(error)}" if isinstance(error, float) and share < 1 else "")


def chance_summary(figures: Mapping[str, Any]) -> str:
    index = figures.get("reliability_index")
    return (
        f"Probability of failure {chance(figures)}. Mean factor {figures['mean_fs']:.2f}, "
        f"sd {figures['sd_fs']:.2f}" + ("." if index is None else f", reliability index {index:.2f}.")
    )
