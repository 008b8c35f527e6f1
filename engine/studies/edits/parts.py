"""The parts of a section that can be edited: its lines by name, and its loads and supports as rows of numbers."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any, Optional

import numpy as np

from ...model.section import Layer, LineLoad, Pile, Polyline, Reinforcement, Section, Surcharge
from .polylines import blended

GROUND, WATER_TABLE = "Ground", "Water table"
# By the field of a Section.
LOADS, LINE_LOADS, ELEMENTS, PILES = KINDS = ("loads", "line_loads", "reinforcement", "piles")
KIND_NAMES = {LOADS: "surcharge", LINE_LOADS: "line load", ELEMENTS: "nail or anchor", PILES: "row of piles"}
# Of each kind: the keys of its offsets, the first of which places it, and those of its levels.
OFFSETS = {LOADS: ("start", "end"), LINE_LOADS: ("x",), ELEMENTS: ("head_x", "tail_x"), PILES: ("x",)}
LEVELS = {LOADS: (), LINE_LOADS: (), ELEMENTS: ("head_z", "tail_z"), PILES: ("tip",)}
Values = dict[str, Optional[float]]
_TYPES = {LOADS: Surcharge, LINE_LOADS: LineLoad, ELEMENTS: Reinforcement, PILES: Pile}
_POINTS = ("head", "tail")
# In metres: water that stands less deep than this is a rounding.
PUDDLE = 0.005


def lines_of(section: Section) -> dict[str, Polyline]:
    bottoms = {name: layer.bottom for name, layer in zip(bottom_names(section), section.layers) if layer.bottom}
    return {
        GROUND: section.ground,
        **bottoms,
        **({WATER_TABLE: section.water.table} if section.water.table else {}),
    }


def bottom_names(section: Section) -> list[str]:
    """One for each layer. A soil that comes again is numbered."""
    seen: Counter[str] = Counter()
    names = []
    for layer in section.layers:
        name = layer.material.name
        seen[name] += 1
        names.append(f"Bottom of {name}" + f" ({seen[name]})" * (seen[name] > 1))
    return names


def with_line(section: Section, name: str, line: Polyline) -> Section:
    if name == WATER_TABLE:
        return replace(section, water=replace(section.water, table=line))
    if name == GROUND:
        return _with_ground(section, line)
    layers = zip(bottom_names(section), section.layers)
    return replace(
        section, layers=tuple(Layer(item.material, line) if own == name else item for own, item in layers)
    )


def _with_ground(section: Section, ground: Polyline) -> Section:
    """A cut takes the water down with it, or a pond would appear whose weight holds the slope up."""

    def rule(table: np.ndarray, old: np.ndarray, new: np.ndarray) -> np.ndarray:
        return np.where(table > old + PUDDLE, table, np.minimum(table, np.maximum(new, table - (old - new))))

    def drained(table: Any) -> Any:
        return table and blended(rule, table, section.ground, ground)

    water = section.water
    water = replace(water, table=drained(water.table), drawdown_table=drained(water.drawdown_table))
    cut = replace(section, ground=ground, water=water)
    return cut.with_materials(lambda item: replace(item, water_table=drained(item.water_table)))


def rows_of(section: Section, kind: str) -> list[Values]:
    rows = []
    for item in getattr(section, kind):
        values = dict(vars(item))
        for name in _POINTS if kind == ELEMENTS else ():
            values[f"{name}_x"], values[f"{name}_z"] = values.pop(name)
        rows.append(values)
    return rows


def with_rows(section: Section, kind: str, rows: list[Values]) -> Section:
    items = []
    for row in rows:
        values: dict[str, Any] = dict(row)
        for name in _POINTS if kind == ELEMENTS else ():
            values[name] = values.pop(f"{name}_x"), values.pop(f"{name}_z")
        items.append(_TYPES[kind](**values))
    return replace(section, **{kind: tuple(items)})  # type: ignore[arg-type]
