"""The minimum depth of a slip, for finite elements, which have no slip to impose it on.

Ground with little cohesion ravels at its surface long before anything deeper moves. A small cohesion Δc is then
lent to the ground above the minimum depth, and the deeper mechanism that results is judged without it:

    F = F′ (1 − Σ λ ∂R/∂c Δc)

F′ is the factor with the loan, and the sum is the loan's share of the resistance (see collapse.py).
"""

from __future__ import annotations

from typing import NamedTuple

from ...model.section import Section

# Cohesions to try, as shares of γ d F. The last holds a slab of depth d on any slope, even with water in it.
_STRENGTHS = (0.03, 0.1, 0.3, 0.8)


class Skin(NamedTuple):
    """Ground within `depth` of the surface has at least this cohesion."""

    depth: float = 0.0
    cohesion: float = 0.0


def skins(section: Section, min_depth: float, fs: float) -> list[Skin]:
    """The weakest first, since it bends the mechanism least."""
    weight = max(material.saturated_weight for material in section.materials if not material.is_bedrock)
    return [Skin(min_depth, share * weight * min_depth * fs) for share in _STRENGTHS] if min_depth else []
