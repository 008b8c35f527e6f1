"""Design by partial factors, as load cases.

Dividing every strength by γ and asking for F ≥ 1 is the same as asking for F ≥ γ. So the least of the factors on
strength goes into the target, and only what the others have over it weakens the ground. A slope that misses the
code is then marginal, and unstable still means that it fails.

The ground's weight both drives and resists, so the factor on permanent actions goes into the target too.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from .load_cases import LoadCase


class DesignFactors(NamedTuple):
    """As a code prints them: each is 1 or more."""

    permanent: float
    variable: float
    tan_phi: float
    cohesion: float
    undrained_strength: float
    resistance: float

    def applied_to(self, case: LoadCase, name: str) -> LoadCase:
        least = min(self.tan_phi, self.cohesion, self.undrained_strength)
        on_undrained = case.cohesion_factor if case.undrained_factor is None else case.undrained_factor
        return replace(
            case,
            name=f"{case.name} {name}",
            target=round(self.permanent * self.resistance * least, 6),
            cohesion_factor=case.cohesion_factor * (least / self.cohesion),
            friction_factor=case.friction_factor * (least / self.tan_phi),
            undrained_factor=on_undrained * (least / self.undrained_strength),
            variable_load_factor=case.variable_load_factor * max(self.variable / self.permanent, 1),
        )


# The recommended values of EN 1997-1, read second-hand from the Python package geotech-references 1.4.1.
EUROCODE_7 = {
    "DA1-C1": DesignFactors(1.35, 1.5, 1, 1, 1, 1),
    "DA1-C2": DesignFactors(1, 1.3, 1.25, 1.25, 1.4, 1),
    "DA2": DesignFactors(1.35, 1.5, 1, 1, 1, 1.1),
    "DA3": DesignFactors(1, 1.3, 1.25, 1.25, 1.4, 1),
}


def is_factored(case: LoadCase) -> bool:
    """Whether `applied_to` made it. A layer's cases come back from it as rows of a table."""
    name, _, approach = case.name.rpartition(" ")
    return bool(name) and approach in EUROCODE_7


def unfactored(case: LoadCase, target: float) -> LoadCase:
    """The case that `applied_to` was given. Where the factors were edited to be harsher, the excess stays."""
    name, _, approach = case.name.rpartition(" ")
    alone = EUROCODE_7[approach].applied_to(LoadCase(name), approach)
    on_undrained = case.undrained_factor and min(case.undrained_factor / (alone.undrained_factor or 1), 1)
    on_loads = max(case.variable_load_factor / alone.variable_load_factor, 1)
    return replace(case, name=name, target=target, undrained_factor=on_undrained, variable_load_factor=on_loads)
