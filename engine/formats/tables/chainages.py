"""The columns that give a range of chainage, and chainages that are written as stations."""

from __future__ import annotations

import re

from ...model.errors import InputError
from ...model.limits import COORDINATE
from .units import FOOT

CHAINAGES = {"from_chainage": COORDINATE, "to_chainage": COORDINATE}
CHAINAGE_ALIASES = {
    "from_chainage": "chainage from, start chainage, chainage start, from ch, ch from, from station",
    "to_chainage": "chainage to, end chainage, chainage end, to ch, ch to, to station",
}
# Kilometres + metres, as in 1+250 or K1+250, or hundreds of feet + feet, as in Sta. 12+50.
_STATION = re.compile(r"(?:[A-Z]?K|km|ch|sta)?[. ]*([0-9]+ ?\+ ?[0-9]{2,3}(?:[.,][0-9]+)?)", re.I)


def station_in(cell: str, factor: float | None) -> float | None:
    """In metres, or None if the cell is no station. `factor` is that of the column's unit."""
    if not (match := _STATION.fullmatch(cell)):
        return None
    station = match[1]
    number = float(re.sub(r"[ +]", "", station).replace(",", "."))
    in_feet = factor is not None and abs(factor - FOOT) < 1e-5
    if not in_feet and not re.search(r"\+ ?[0-9]{3}", station):
        raise InputError(f"{station!r} is ambiguous; write km+mmm, or put (ft) in the heading")
    return number * factor if factor and in_feet else number
