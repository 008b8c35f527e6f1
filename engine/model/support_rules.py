"""What makes a support impossible."""

from __future__ import annotations

from .section import Pile, Reinforcement

# In diameters. Under this, the pressure between piles grows without limit, far past what a pile could bear.
_CLOSEST_PILES = 2


def element_fault(element: Reinforcement) -> str | None:
    if element.head == element.tail:
        return "'head' and 'tail' are the same point"
    if element.stripping is not None and element.plate_capacity is None:
        return "'stripping' needs a 'plate_capacity', which is 0 where the head has no plate"
    return None


def pile_fault(pile: Pile) -> str | None:
    if pile.diameter is None and pile.spacing is None and pile.shear_capacity is not None:
        return None
    if pile.diameter is None or pile.spacing is None:
        return "piles need a 'shear_capacity', or both a 'diameter' and a 'spacing'"
    if pile.spacing <= pile.diameter:
        return (
            f"the 'spacing' ({pile.spacing:g} m) is from centre to centre, so it must be more than the 'diameter' "
            f"({pile.diameter:g} m); for a continuous wall, give only a 'shear_capacity'"
        )
    if pile.spacing < _CLOSEST_PILES * pile.diameter and pile.shear_capacity is None:
        return f"piles closer than {_CLOSEST_PILES} diameters need a 'shear_capacity', which then governs"
    return None
