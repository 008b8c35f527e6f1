"""The unit of those levels and depths that give none. One column's unit says nothing sure of another's."""

from __future__ import annotations

import math
from collections.abc import Iterable

from ...model.errors import InputError
from ..tables.cells import Cells

# The two feet differ by less than this share, and files seldom say which they mean.
SAME_UNIT = 1e-5


class LengthUnits:
    def __init__(self) -> None:
        # The columns that give each unit, in metres, and those with bare numbers.
        self._given: dict[float, str] = {}
        self._bare: dict[str, None] = {}

    def note(self, cells: Cells, keys: Iterable[str]) -> None:
        for key in keys:
            for unit in cells.units_in(key):
                name = f"{cells.table.header[cells.columns[key].position]!r} in {cells.table.source}"
                if unit is None:
                    self._bare[name] = None
                else:
                    self._given.setdefault(unit, name)

    def stated(self, chosen: float | None, usual: float) -> float | None:
        """The unit of the whole input, if it gives one. Bare numbers are in `chosen`, or else in `usual`."""
        if not self._bare:
            agreeing = (unit for unit in self._given if chosen and math.isclose(unit, chosen, rel_tol=SAME_UNIT))
            return next(agreeing, next(iter(self._given), None))
        others = [name for unit, name in self._given.items() if not math.isclose(unit, usual, rel_tol=SAME_UNIT)]
        if others and not chosen:
            raise InputError(
                f"A unit is given for {others[0]}, but not for {', '.join(self._bare)}. Put the unit in every "
                "heading of a level or a depth, or choose the unit of those that have none (Z_UNIT)."
            )
        return None
