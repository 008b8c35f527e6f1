"""A table of existing nails, anchors and piles: one row for each set, along a range of chainage."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from ...model.errors import unknown_name
from ...model.section import Pile, Reinforcement
from ...site.geology.strata import name_key
from ...site.supports.sets import ANCHORS, KINDS, NAILS, PILES, Rows, SupportSet
from .cells import Cells
from .chainages import CHAINAGES, station_in
from .support_columns import OPTIONAL, REQUIRED, SIZES, SUPPORTS
from .table import Row, Table

MAX_SETS = 2000
_OTHER_NAMES = {NAILS: "soil nails, rock bolts, dowels", ANCHORS: "ground anchors, tiebacks", PILES: "micropiles"}
_WORDS = {
    "kind": {
        word: kind
        for kind in KINDS
        for plural in (kind, *_OTHER_NAMES[kind].split(", "))
        for word in (plural, plural[:-1])
    },
    "side": {word: side for side in ("left", "right") for word in (side, side[0], f"{side[0]}hs")}
    | {"both": "both"},
    "action": {"active": "active", "passive": "passive"},
}
_SIDES = {"left": (-1,), "right": (1,), "both": (-1, 1)}


class SupportTable(NamedTuple):
    sets: tuple[SupportSet, ...]
    has_bare_chainages: bool
    warnings: list[str]


def read_supports(table: Table) -> SupportTable:
    reader = _Reader(table, SUPPORTS)
    if not 1 <= len(reader.rows) <= MAX_SETS:
        raise table.error(f"needs from 1 to {MAX_SETS:,} rows of supports, and has {len(reader.rows):,}")
    reader.check_units_agree()
    sets: list[SupportSet] = []
    for row in reader.rows:
        for item in reader.sets(row):
            if earlier := next((other for other in sets if item.repeats(other)), None):
                raise table.error(f"has {item.kind} where row {earlier.row} has; they would count twice", item.row)
            sets.append(item)
    if len({item.road is None for item in sets}) > 1:
        raise table.error("names no road, and other rows do", next(item.row for item in sets if item.road is None))
    return SupportTable(tuple(sets), any(map(reader.is_bare, CHAINAGES)), reader.warnings)


class _Reader(Cells):
    def sets(self, row: Row) -> list[SupportSet]:
        for key in ("kind", "side", *CHAINAGES):
            self.require(row, key)
        kind, side = self._word(row, "kind"), self._word(row, "side")
        start, end = self.quantities(row, tuple(CHAINAGES)).values()
        if end <= start:
            raise self.error(row, "to_chainage", "must be greater than from_chainage")
        for key in REQUIRED[kind]:
            self.require(row, key, f", and {kind} need it")
        keys = (*REQUIRED[kind], *OPTIONAL[kind])
        for key in (key for key in SIZES if key not in keys and self.text(row, key)):
            self.warn(row, key, f"is not used for {kind}, and was ignored.")
        sizes = self.quantities(row, keys)
        is_passive = self._word(row, "action") == "passive" if self.text(row, "action") else kind != ANCHORS
        if kind == PILES and sizes["offset"] < 0 and side != "left":
            raise self.error(row, "offset", f"is negative, which is on the left, but the side is {side}")
        members = _pile(sizes, is_passive) if kind == PILES else self._rows(row, sizes, is_passive)
        name, road = self.text(row, "name")[:40], name_key(self.text(row, "road")) or None
        return [SupportSet(row.number, name, kind, road, start, end, sign, members) for sign in _SIDES[side]]

    def _rows(self, row: Row, sizes: dict[str, float], is_passive: bool) -> Rows:
        count, length, spacing = sizes.get("rows", 1), sizes["length"], sizes["spacing"]
        if count % 1:
            raise self.error(row, "rows", "must be a whole number")
        if count > 1:
            self.require(row, "row_spacing", ", and there are several rows")
        if sizes.get("bond_length", 0) > length:
            raise self.error(row, "bond_length", "is more than the length, which includes it")
        bond = sizes["pullout"] * sizes["bond_length"] if "bond_length" in sizes else math.inf
        plate, dip = sizes.get("plate_capacity"), math.radians(sizes["inclination"])
        element = Reinforcement(
            head=(0.0, 0.0),
            tail=(length * math.cos(dip), -length * math.sin(dip)),
            tensile_capacity=min(sizes["tensile_capacity"], bond) / spacing,
            pullout=sizes["pullout"] / spacing,
            passive=is_passive,
            plate_capacity=None if plate is None else plate / spacing,
            # An anchor's free length has no bond to help its head.
            stripping=0.0 if plate is not None and "bond_length" in sizes else None,
        )
        rows = Rows(element, sizes["height"], int(count), sizes.get("row_spacing", 0.0))
        if rows.heights[0] <= 0 <= rows.heights[-1]:
            fault = "is of the lowest row, and all must lie above the road, or all under it (negative)"
            raise self.error(row, "height", fault)
        return rows

    def _word(self, row: Row, key: str) -> str:
        words, text = _WORDS[key], self.text(row, key)
        if (word := " ".join(text.casefold().replace("-", " ").replace("_", " ").split())) not in words:
            raise self.error(row, key, unknown_name(key, text[:40], tuple(dict.fromkeys(words.values()))))
        return words[word]

    def _quantity(self, row: Row, key: str) -> float | None:
        station = station_in(self.text(row, key), self.columns[key].factor) if key in CHAINAGES else None
        return super()._quantity(row, key) if station is None else station


def _pile(sizes: dict[str, float], is_passive: bool) -> Pile:
    spacing, diameter = sizes["spacing"], sizes.get("diameter", math.inf)
    pile = Pile(abs(sizes["offset"]), -sizes["length"], sizes["shear_capacity"] / spacing, passive=is_passive)
    # No ground squeezes between piles that touch.
    return replace(pile, diameter=diameter, spacing=spacing) if diameter < spacing else pile


def describe(item: SupportSet) -> str:
    """A set as it was understood, for the log."""
    members = item.members
    if isinstance(members, Pile):
        parts = [f"{members.x:g} m from the centreline", f"{-members.tip:g} m long"]
        forces, is_passive = {"shear {:.4g} kN": members.shear_capacity}, members.passive
    else:
        element, (low, high) = members.element, members.heights[[0, -1]]
        parts = [f"{members.count} rows from {low:+g} to {high:+g} m" if low < high else f"one row at {low:+g} m"]
        parts.append(f"{math.hypot(*element.tail):.4g} m long")
        forces = {"tension {:.4g} kN": element.tensile_capacity, "plate {:.4g} kN": element.plate_capacity}
        forces["pullout {:.4g} kN/m"], is_passive = element.pullout, element.passive
    each = ", ".join(text.format(value) for text, value in forces.items() if value is not None)
    return (
        f"The {item.title}, chainage {item.from_chainage:.10g} to {item.to_chainage:.10g} m: {', '.join(parts)}, "
        f"{'passive' if is_passive else 'active'}; for each metre of road, {each}."
    )
