"""A loaded section in words and tables, whole enough to be typed into another program."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...engine.model.materials import DRAINED, Material
from ...engine.model.section import PARALLEL, SATURATED, UNCONFINED, Point, Polyline, Section, Water
from .blocks import Block, cell, table

SOIL = ("Layer", "Strength", "γ (kN/m³)", "γsat (kN/m³)", "ru", "Also")
_PAIRS_IN_A_ROW = 8
# In metres. A model's lines are stored to the millimetre.
_SAME = 0.0016
_SEEPAGE = {
    PARALLEL: "Up to the ground, flowing parallel to it: u = γw h cos²β, where the ground slopes at β",
    SATURATED: "Steady seepage by finite elements, with water up to the ground",
    UNCONFINED: "Steady seepage by finite elements, between the water table's levels at the two ends and in ponds",
}
Span = tuple[float, float]


def soil_cells(material: Material, uses_undrained: bool, uses_flow: bool) -> list[object]:
    more = []
    if material.undrained_strength is not None and uses_undrained:
        growth = f" + {material.undrained_gradient:g}/m" * bool(material.undrained_gradient)
        more.append(f"su {material.undrained_strength:g}{growth} kPa")
    if material.gradient_datum is not None:
        more.append(f"strength grows from level {material.gradient_datum:g} m")
    if material.water_table is not None:
        more.append("drained" if material.water_table == DRAINED else "its own water table")
    if material.suction_angle:
        more.append(f"φb {material.suction_angle:.4g}°")
    if material.permeability and uses_flow:
        more.append(
            f"k {material.permeability:g} m/s" + f", kh/kv {material.anisotropy:g}" * (material.anisotropy != 1)
        )
    if line := material.drawdown_strength:
        more.append(f"after drawdown d {line.intercept:.4g} kPa, ψ {line.angle:.4g}°")
    figures = (material.unit_weight, material.saturated_weight, material.ru or None)
    return [material.name, material.strength.describe(), *map(_figure, figures), "; ".join(more)]


def section_data(section: Section, span: Span) -> Iterator[Block]:
    """Lines are given between these offsets, in words where that is exact."""
    lines, uses = _Lines(section.ground, span), (False, section.water.needs_solving)
    soils = [
        [*soil_cells(layer.material, *uses), lines.say(layer.bottom, f"Base of layer {n}") if layer.bottom else ""]
        for n, layer in enumerate(section.layers, 1)
    ]
    soils += [
        [*soil_cells(item.material, *uses), f"Region {n}, as listed"] for n, item in enumerate(section.regions, 1)
    ]
    yield from table((*SOIL, "Base"), soils, "Layers from the top down, with the strengths of this load case")
    facts = [*_water(section.water, lines), *_loads(section)]
    for material in (item for item in section.materials if item.water_table):
        name = f"Water table of {material.name}"
        facts.append((name, lines.say(material.water_table or (), name)))
    yield from table((), facts, "Water and loads")
    yield from _supports(section)
    yield from points_table("Ground", _within(section.ground, span))
    for name, points in lines.listed.items():
        yield from points_table(name, points)
    for n, region in enumerate(section.regions, 1):
        yield from points_table(f"Region {n}", region.polygon)


def points_table(name: str, points: Sequence[Point]) -> Iterator[Block]:
    pairs = [cell(f"{x:.3f}, {z:.3f}") for x, z in points]
    pairs += [cell(None)] * (-len(pairs) % _PAIRS_IN_A_ROW)
    rows = [pairs[start : start + _PAIRS_IN_A_ROW] for start in range(0, len(pairs), _PAIRS_IN_A_ROW)]
    return table((), rows, f"{name}: offset, level (m)", shown=12)


class _Lines:
    def __init__(self, ground: Polyline, span: Span) -> None:
        self._ground, self._span = ground, span
        self.listed: dict[str, Sequence[Point]] = {}

    def say(self, line: Polyline, name: str) -> str:
        points, ground = np.array(_within(line, self._span)), np.array(_within(self._ground, self._span))
        if np.ptp(points[:, 1]) < _SAME:
            return f"Level at {points[0, 1]:.3f} m"
        x = np.union1d(points[:, 0], ground[:, 0]).clip(ground[0, 0], ground[-1, 0])
        depths = np.interp(x, *ground.T) - np.interp(x, *points.T)
        # At a vertical step, a depth means nothing.
        if np.ptp(depths) < 2 * _SAME and depths.min() > -_SAME and np.diff(ground[:, 0]).all():
            return f"{abs(np.median(depths)):.3f} m under the ground"
        self.listed[name] = _within(line, self._span)
        return f"{name}, as listed"


def _within(line: Polyline, span: Span) -> Polyline:
    """With the nearest vertex beyond each end."""
    x = [point[0] for point in line]
    return line[max(int(np.searchsorted(x, span[0])) - 1, 0) : int(np.searchsorted(x, span[1], "right")) + 1]


def _water(water: Water, lines: _Lines) -> Iterator[tuple[str, str]]:
    if water.seepage:
        yield "Groundwater", _SEEPAGE[water.seepage]
    if water.table:
        yield "Water table", lines.say(water.table, "Water table")
    if water.before and water.before.table:
        yield "Water table before drawdown", lines.say(water.before.table, "Water table before drawdown")
    if water.seepage or water.table:
        yield "Unit weight of water", f"{water.unit_weight:g} kN/m³"
    else:
        yield "Water table", "None"


def _loads(section: Section) -> Iterator[tuple[str, str]]:
    for load in section.loads:
        pressure = " to ".join(dict.fromkeys(f"{value:.5g}" for value in (load.start_pressure, load.end_pressure)))
        yield (
            "Traffic" if load.variable else "Surcharge",
            f"{pressure} kPa from offset {load.start:g} to {load.end:g} m",
        )
    for line_load in section.line_loads:
        yield "Line load", f"{line_load.force:.5g} kN/m at offset {line_load.x:g} m"
    if section.seismic.kh or section.seismic.kv:
        yield "Earthquake", f"kh {section.seismic.kh:g} out of the slope, kv {section.seismic.kv:g} downward"
    if not (section.loads or section.line_loads):
        yield "Loads on the ground", "None"


def _supports(section: Section) -> Iterator[Block]:
    elements = [
        [
            *(cell(f"{x:.3f}, {z:.3f}") for x, z in (item.head, item.tail)),
            *map(_figure, (item.tensile_capacity, item.pullout, item.plate_capacity, item.stripping)),
            _action(item.passive),
        ]
        for item in section.reinforcement
    ]
    headings = ("Head (m)", "Tail (m)", "Tension (kN/m)", "Pullout (kN/m per m)", "Head holds (kN/m)")
    yield from table((*headings, "Stripping (kN/m per m)", "Acts as"), elements, "Reinforcement")
    piles = [
        [
            *map(_figure, (item.x, item.tip, item.shear_capacity, item.diameter, item.spacing)),
            _action(item.passive),
        ]
        for item in section.piles
    ]
    headings = ("Offset (m)", "Level of the tip (m)", "Shear (kN/m)", "Diameter (m)", "Spacing (m)")
    yield from table((*headings, "Acts as"), piles, "Piles")


def _action(is_passive: bool) -> str:
    return "passive: divided by the factor" if is_passive else "active"


def _figure(value: float | None) -> object:
    return cell(None if value is None else f"{value:.6g}")
