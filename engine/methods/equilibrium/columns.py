"""The ground over each slice's base: its weight, and the strength and pore pressure under it.

A base that crosses a boundary takes each layer's strength in proportion to its length there, so the factor
of safety does not jump with the number of slices. Weights follow every bump of the ground.
"""

from __future__ import annotations

import math
from functools import reduce
from typing import NamedTuple

import numpy as np

from ...fields.seepage import Flow
from ...fields.suction import has_suction, suction_cohesion
from ...model.envelopes import Envelope
from ...model.geometry import Geometry
from ...model.materials import DRAINED, Material, MohrCoulomb
from ...model.piecewise import Piecewise, Place
from ...model.section import PARALLEL
from ...model.wetting import Wet
from .boundaries import Boundaries
from .slices import CurvedStrength, Loading, differences


class Columns(NamedTuple):
    weight: np.ndarray
    # Weight times the height of its centroid over the base; None where nothing shakes.
    weight_moment: np.ndarray | None
    uplift: np.ndarray | None
    cohesion: np.ndarray
    tan_phi: np.ndarray
    curved: CurvedStrength | None
    # Where any layer has an ru: that of each base, and the uplift from water alone. The greater holds.
    sources: tuple[np.ndarray, np.ndarray] | None
    # In a rapid drawdown: the last three fields of `Drawdown`.
    undrained: list[np.ndarray]


class ColumnTable:
    """Built once per section. Weight is a sum over lines: the area under each, times its step in unit weight."""

    def __init__(self, geometry: Geometry, flow: Flow | None) -> None:
        section = geometry.section
        self._geometry, self._flow = geometry, flow
        soils = [i for i, material in enumerate(geometry.materials) if not material.is_bedrock]
        materials = [geometry.materials[i] for i in soils]
        tops = np.vstack([geometry.ground, geometry.tops[soils[1:]]])
        flooded = section.water.seepage == PARALLEL
        moist = np.array([m.saturated_weight if flooded else m.unit_weight for m in materials])
        lines, steps = [tops], [np.diff(moist, prepend=0)]
        # For each table of a material's own: its place among the lines, and the layers that follow it.
        self._own_tables = []

        def add_table(level: np.ndarray, wet_to: np.ndarray, layers: np.ndarray) -> None:
            wetting = np.diff(([m.saturated_weight for m in materials] - moist) * layers, prepend=0)
            lines.extend([np.minimum(tops, wet_to)[wetting != 0], level[None]])
            steps.extend([wetting[wetting != 0], np.zeros(1)])

        for table in dict.fromkeys(m.water_table for m in materials if m.water_table):
            level, layers = geometry.tables[table], np.array([float(m.water_table == table) for m in materials])
            add_table(
                level, np.maximum(level, geometry.table) if flow and geometry.table is not None else level, layers
            )
            self._own_tables.append((sum(map(len, lines)) - 1, layers))
        if geometry.table is not None:
            add_table(geometry.table, geometry.table, np.array([not m.water_table for m in materials]))
        self._follows_section = np.array([float(m.water_table is None) for m in materials])
        self._has_own_water = not self._follows_section.all()
        self._lines = Boundaries(geometry.breakpoints, np.vstack(lines), geometry.tolerance)
        self._weight_steps = np.concatenate(steps)
        self._soil_count = len(soils)
        self._cohesion, self._gradient, self._tan_phi = np.array(
            [straight_strength(material) for material in materials]
        ).T
        self._from_datums = []
        for i, datum in enumerate(map(geometry.datum, soils)):
            if datum is not None and self._gradient[i]:
                self._from_datums.append((datum, self._gradient[i] * (np.arange(len(soils)) == i)))
                self._gradient[i] = 0
        self._envelopes = {
            strength: np.array([float(material.strength == strength) for material in materials])
            for strength in (material.strength for material in materials)
            if isinstance(strength, Envelope)
        }
        self._ru = np.array([material.ru for material in materials])
        self._grows, self._has_ru = bool(self._gradient.any()), bool(self._ru.any())
        self._parallel_flow = _cos_squared(geometry).integral() if flooded else None
        self.wetting, self._soils = section.water.wetting, np.array(soils)
        self._undrained = np.array([_undrained_line(m) for m in materials]).T if section.needs_three_stages else ()
        self._holds_water = np.array([float(m.water_table != DRAINED) for m in materials])
        self._sucking = [i for i, m in enumerate(materials) if m.suction_angle] * has_suction(geometry)

    def over(self, base: Loading, place: Place) -> Columns:
        shares, heights = self._lines.shares_and_heights(base, place)
        weight = _weighted_sum(self._weight_steps, heights) * base.width
        in_layers, wet = shares[: self._soil_count], None
        if self.wetting:
            row = self._soils[(in_layers[1:] > 0.5).sum(axis=0)]
            wet = self.wetting.at(base.u * base.direction, heights[0], row)
            weight += wet.load * base.width
        weight_moment = None
        if self._geometry.section.seismic.kh:
            weight_moment = _weighted_sum(self._weight_steps / 2, heights * heights) * base.width
            weight_moment += wet.load * heights[0] / 2 * base.width if wet else 0
        own = base.surfaces.strengths
        cohesions, frictions = (self._cohesion, self._tan_phi) if own is None else own[:, self._soils]
        cohesion = _by_layer(cohesions, in_layers)
        if self._grows:
            cohesion += self._growth(in_layers, heights[: self._soil_count])
        for datum, gradient in self._from_datums:
            depth = np.interp(base.u * base.direction, self._geometry.x, datum) - base.z
            cohesion += _by_layer(gradient, in_layers) * np.maximum(depth, 0)
        for i in self._sucking:
            added = suction_cohesion(
                self._geometry, self._flow, wet, self._soils[i], base.u * base.direction, heights[0]
            )
            cohesion += added * _by_layer(1.0 * (self._soils == self._soils[i]), in_layers)
        tan_phi = _by_layer(frictions, in_layers)
        curved = [(envelope, _by_layer(layers, in_layers)) for envelope, layers in self._envelopes.items()]
        uplift, sources = self._uplift(base, place, heights, in_layers, weight), None
        if wet:
            uplift = self._after_rain(wet, uplift, base, in_layers)
        if self._has_ru:
            sources = _by_layer(self._ru, in_layers), 0 * weight if uplift is None else uplift
            uplift = np.maximum(sources[0] * weight, sources[1])
        strength = CurvedStrength(cohesion, tan_phi, curved) if curved else None
        return Columns(
            weight,
            weight_moment,
            uplift,
            cohesion,
            tan_phi,
            strength,
            sources,
            [_by_layer(row, in_layers) for row in self._undrained],
        )

    def _after_rain(self, wet: Wet, uplift: np.ndarray | None, base: Loading, shares: np.ndarray) -> np.ndarray:
        per_metre = self._geometry.section.water.unit_weight * base.width
        before = 0 * per_metre if uplift is None else uplift / per_metre
        return (before + (wet.raised(before) - before) * _by_layer(self._holds_water, shares)) * per_metre

    def _growth(self, shares: np.ndarray, heights: np.ndarray) -> np.ndarray:
        """The gain of cohesion with depth, over the part of each base that lies in each layer."""
        depths = heights / np.maximum(shares, 1e-12)
        next_shares, next_depths = (np.concatenate([item[1:], 0 * item[:1]]) for item in (shares, depths))
        return _weighted_sum(self._gradient, (shares - next_shares) * (depths - next_depths * next_shares))

    def _uplift(
        self, base: Loading, place: Place, heights: np.ndarray, in_layers: np.ndarray, weight: np.ndarray
    ) -> np.ndarray | None:
        """The greatest of the pressures from water that apply, times the width."""
        water_weight = self._geometry.section.water.unit_weight
        sources = []
        if self._flow:
            x = base.u * base.direction
            sources.append(water_weight * self._flow.head_over(x, heights[0]) * base.width)
        elif self._geometry.table is not None:
            sources.append(water_weight * heights[-1] * base.width)
        if self._parallel_flow is not None:
            sources.append(water_weight * heights[0] * np.abs(differences(self._parallel_flow.at(place))))
        if self._has_own_water:
            # A material's own table replaces the section's, but not a higher pressure from seepage.
            seeping = sources if self._flow else sources[-1:] * (self._parallel_flow is not None)
            total = _by_layer(self._follows_section, in_layers) * np.maximum.reduce([0 * weight, *sources])
            for line, layers in self._own_tables:
                own = np.maximum.reduce([water_weight * heights[line] * base.width, *seeping])
                total += _by_layer(layers, in_layers) * own
            sources = [total]
        return reduce(np.maximum, sources) if sources else None


def straight_strength(material: Material) -> tuple[float, float, float]:
    """c, its growth with depth, and tan φ."""
    strength = material.strength
    if not isinstance(strength, MohrCoulomb):
        return 0.0, 0.0, 0.0
    return strength.cohesion, strength.cohesion_gradient, math.tan(math.radians(strength.friction_angle))


def _undrained_line(material: Material) -> tuple[float, float, float]:
    line = material.drawdown_strength
    return (1.0, line.intercept, math.tan(math.radians(line.angle))) if line else (0.0, 0.0, 0.0)


def _cos_squared(geometry: Geometry) -> Piecewise:
    """With flow parallel to ground that slopes at β, pore pressure is γw h cos²β."""
    value = 1 / (1 + (np.diff(geometry.ground) / geometry.breakpoints.lengths) ** 2)
    return Piecewise(geometry.breakpoints, value[None])


def _by_layer(values: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """`shares` are those under each layer's top, so the first is 1. `values` may differ by surface."""
    if values.ndim > 1:
        return np.einsum("ks,kes->es", np.diff(values, axis=0, prepend=0), shares)
    listed = values.tolist()
    steps = [(lower - upper, i) for i, (upper, lower) in enumerate(zip(listed, listed[1:]), 1) if lower != upper]
    return sum((step * shares[i] for step, i in steps), listed[0]) if steps else listed[0] * shares[0]


def _weighted_sum(factors: np.ndarray, arrays: np.ndarray) -> np.ndarray:
    # Not a matrix product: BLAS rounds differently with the size of the batch, and starts threads.
    first, *others = factors.tolist()
    total = first * arrays[0]
    for i, factor in enumerate(others, 1):
        if factor:
            total += factor * arrays[i]
    return total
