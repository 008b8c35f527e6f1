"""Costs, as in Table 12 of Khandelwal and others: quantity × rate × premium. Finishing is a share of the fill."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

FINISHING = "finishing"
# Plain letters, which every spreadsheet reads alike.
UNITS = {
    "excavation": "m3",
    "fill": "m3",
    "geogrid": "m2",
    "facing": "m2",
    FINISHING: "% of fill",
    "drain pipe": "m",
    "bored drain": "m",
    "land": "m2",
    "rock fill": "m3",
    "soil nail": "m",
    "mesh": "m2",
}


class Rate(NamedTuple):
    rate: float
    premium: float = 1.0


class Item(NamedTuple):
    """A line of the bill. Finishing's quantity is the cost of the fill. An item with no rate has no cost."""

    item: str
    quantity: float
    unit: str
    rate: float | None
    premium: float | None
    cost: float | None


@dataclass(frozen=True)
class Rates:
    items: Mapping[str, Rate]
    currency: str | None = None

    def bill(self, quantities: Mapping[str, float]) -> list[Item]:
        lines: dict[str, Item] = {}
        for name, unit in UNITS.items():
            quantity, share, rate = quantities.get(name, 0.0), 1.0, self.items.get(name)
            if name == FINISHING and rate and "fill" in lines:
                quantity, share = lines["fill"].cost or 0.0, 0.01
            if quantity > 0 and rate:
                lines[name] = Item(
                    name, quantity, unit, *rate, round(quantity * share * rate.rate * rate.premium, 2)
                )
            elif quantity > 0:
                lines[name] = Item(name, quantity, unit, None, None, None)
        return list(lines.values())

    def cost(self, quantities: Mapping[str, float]) -> float | None:
        """None where nothing has a rate, so that the unpriced never looks free."""
        costs = [line.cost for line in self.bill(quantities) if line.cost is not None]
        return round(sum(costs), 2) if costs else None


# The study prices only the first five. The others' rates hold their place until the user gives some.
STUDY_RATES = Rates(
    {
        "excavation": Rate(90, 1.65),
        "fill": Rate(120, 1.65),
        "geogrid": Rate(600, 1.3),
        "facing": Rate(1200, 1.3),
        FINISHING: Rate(10),
        "drain pipe": Rate(250),
        "bored drain": Rate(2500),
        "land": Rate(0),
        "rock fill": Rate(900),
        "soil nail": Rate(1200),
        "mesh": Rate(600),
    },
    "INR",
)
