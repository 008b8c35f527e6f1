"""The columns of a strata table, and which of a table's headings is which."""

from __future__ import annotations

from dataclasses import fields
from typing import NamedTuple

from ..section.limits import COORDINATE, RANGES
from ..section.materials import COMMON_KEYS, STRENGTH_MODELS
from .headings import Vocabulary, is_dash
from .numbers import is_blank
from .table import Row, Table
from .units import is_unit, unit_factor

MATERIAL_KEYS = ("unit_weight", *COMMON_KEYS)
STRENGTH_KEYS = tuple(dict.fromkeys(field.name for model in STRENGTH_MODELS.values() for field in fields(model)))
BOTTOMS = {"thickness": RANGES["depth"], "bottom_depth": RANGES["depth"], "bottom_elevation": COORDINATE}
CHAINAGES = {"from_chainage": COORDINATE, "to_chainage": COORDINATE}
QUANTITIES = {**{key: RANGES[key] for key in MATERIAL_KEYS + STRENGTH_KEYS}, **BOTTOMS, **CHAINAGES}

_ALIASES = {
    "name": "layer, stratum, soil, material, unit, soil type, lithology",
    "model": "strength model, material model",
    "thickness": "layer thickness, thick",
    "bottom_depth": "depth to bottom, depth to base, base depth, depth to, to depth",
    "bottom_elevation": "bottom level, base level, base elevation, bottom rl",
    "from_chainage": "chainage from, start chainage, chainage start, from ch, ch from, from station",
    "to_chainage": "chainage to, end chainage, chainage end, to ch, ch to, to station",
    "unit_weight": "γ, gamma, weight, unit wt, bulk unit weight, moist unit weight, γb, density, bulk density",
    "unit_weight_sat": "γsat, gamma sat, saturated unit weight, sat unit weight, unit weight saturated, "
    "saturated weight, saturated density",
    "cohesion": "c, effective cohesion, c eff",
    "friction_angle": "φ, phi, ø, friction, effective friction angle, angle of friction, phi eff, "
    "angle of internal friction, internal friction angle, angle of shearing resistance",
    "ru": "pore pressure ratio",
    "undrained_strength": "su, cu, undrained shear strength, undrained cohesion",
}
# Columns that would change the answer and cannot be used, by what to tell the user.
_REFUSED = {
    "zone": ("geology zone, area, road, side, borehole", "is not supported; use from_chainage and to_chainage"),
    "depth": ("", "is ambiguous; name it thickness or bottom_depth"),
    "elevation": ("level, rl", "is ambiguous; name it bottom_elevation"),
    "bottom": ("base", "is ambiguous; name it bottom_depth or bottom_elevation"),
    "from": ("to, start, end, chainage, station", "is ambiguous; use bottom_depth, from_chainage or to_chainage"),
    "top": (
        "top depth, depth from, from depth, top elevation, top level",
        "is not used: each layer starts under the one above. Remove it, and give each layer's bottom",
    ),
    "water": (
        "water depth, water level, water table, groundwater, gwl",
        "is not read from this table; remove it, and give the groundwater in the dialog",
    ),
}
_REMARKS = "fid, id, no, description, note, notes, comment, comments, remark, remarks, source, colour, color"


def _listed(names: str) -> list[str]:
    return names.split(", ") if names else []


VOCABULARY = Vocabulary(
    {
        **{key: _listed(_ALIASES.get(key, "")) for key in ("name", "model", *QUANTITIES)},
        **{key: _listed(names) for key, (names, _) in _REFUSED.items()},
        "remarks": _listed(_REMARKS),
    }
)


class Column(NamedTuple):
    position: int
    # To the engine's unit; None where the heading gives no unit.
    factor: float | None


def find_columns(table: Table) -> tuple[dict[str, Column], tuple[Row, ...], list[str]]:
    """The columns by key, the rows that hold layers, and warnings."""
    has_unit_row = bool(table.rows) and _is_unit_row(table.rows[0])
    rows = table.rows[has_unit_row:]
    columns: dict[str, Column] = {}
    warnings = []
    for i, text in enumerate(table.header):
        heading = VOCABULARY.match(text)
        is_empty = all(is_blank(row.cells[i]) for row in rows)
        if heading is None:
            if not is_empty:
                warnings.append(_unknown(table, i))
        elif heading.key in _REFUSED:
            if not is_empty:
                raise table.error(_REFUSED[heading.key][1], column=i)
        elif heading.key in columns:
            first = table.header[columns[heading.key].position]
            raise table.error(f"the columns {first!r} and {text!r} both give {heading.key}; keep one")
        elif heading.key != "remarks":
            units = [heading.unit, table.rows[0].cells[i]] if has_unit_row else [heading.unit]
            columns[heading.key] = Column(i, _factor(table, i, heading.key, units))
    return columns, rows, warnings


def _is_unit_row(row: Row) -> bool:
    has_units = any(map(is_unit, row.cells)) or all(map(is_dash, row.cells))
    return has_units and not any(cell[:1].isdigit() for cell in row.cells)


def _unknown(table: Table, position: int) -> str:
    meant = VOCABULARY.misspelt(table.header[position])
    if meant in QUANTITIES or meant in ("model", "zone"):
        raise table.error(f"is not a known column; rename it if it is {meant}, or else remove it", column=position)
    return table.locate("is not a known column, and was ignored.", column=position)


def _factor(table: Table, position: int, key: str, units: list[str]) -> float | None:
    if key not in QUANTITIES:
        return None
    factors = set()
    for unit in units:
        if not is_dash(unit):
            factor = unit_factor(unit, QUANTITIES[key].unit)
            if factor is None:
                expected = QUANTITIES[key].unit or "no unit"
                raise table.error(f"unknown unit {unit!r} for {key}; use {expected}", column=position)
            factors.add(factor)
    if len(factors) > 1:
        raise table.error("has one unit in its heading and another under it", column=position)
    return factors.pop() if factors else None
