"""A section's supports and line loads in words, for charts, drawings and the report."""

from __future__ import annotations

from collections.abc import Sequence

from ..engine.model.section import Pile, Reinforcement, Section


def describe_supports(section: Section) -> list[str]:
    texts = [describe_elements(section.reinforcement)] if section.reinforcement else []
    texts += map(describe_piles, section.piles)
    texts += [f"Line load of {load.force:.5g} kN/m" for load in section.line_loads]
    return list(dict.fromkeys(texts))


def describe_elements(elements: Sequence[Reinforcement]) -> str:
    capacities = sorted(element.tensile_capacity for element in elements)
    span = " to ".join(dict.fromkeys(f"{value:.4g}" for value in (capacities[0], capacities[-1])))
    actions = " and ".join(sorted({_action(element.passive) for element in elements}))
    return f"Reinforcement: {len(elements)} row{'s' * (len(elements) > 1)} of {span} kN/m, {actions}"


def describe_piles(pile: Pile) -> str:
    parts = [f"{pile.diameter:.3g} m thick at {pile.spacing:.3g} m centres"] if pile.diameter else []
    parts += [] if pile.shear_capacity is None else [f"shear {pile.shear_capacity:.5g} kN/m"]
    return f"Piles: {', '.join(parts)}, {_action(pile.passive)}"


def _action(is_passive: bool) -> str:
    return "passive" if is_passive else "active"
