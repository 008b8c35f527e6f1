"""The inputs that vary, samples of them, and the section that a sample makes."""

from __future__ import annotations

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...model.errors import InputError
from ...model.geometry import Geometry
from ...model.limits import COORDINATE, RANGES, Range
from ...model.load_cases import LoadCase
from ...model.materials import LOGNORMAL, Material
from ...model.scatter import lognormal_fault, value_of, with_value
from ...model.section import PARALLEL, SATURATED, Polyline, Section

# The key of the rise of every water table, in metres.
WATER = "water table"
_STRAIGHT_STRENGTH = ("cohesion", "friction_angle", "undrained_strength")


class Input(NamedTuple):
    """One value for a whole material."""

    material: str
    key: str
    mean: float
    sd: float
    is_lognormal: bool = False

    @property
    def label(self) -> str:
        return WATER if self.key == WATER else f"{self.key} of {self.material}"

    @property
    def allowed(self) -> Range:
        return RANGES.get(self.key, COORDINATE)

    @property
    def log_sd(self) -> float:
        return math.sqrt(math.log1p((self.sd / self.mean) ** 2))

    def at(self, scores: np.ndarray) -> np.ndarray:
        """For standard normal scores. A value that cannot be, as a negative cohesion, is put at its limit."""
        if self.is_lognormal:
            values = self.mean * np.exp(self.log_sd * (scores - self.log_sd / 2))
        else:
            values = self.mean + self.sd * scores
        return np.asarray(np.clip(values, self.allowed.low, self.allowed.high))


def inputs_of(section: Section) -> tuple[Input, ...]:
    found = []
    for material in section.materials:
        if fault := lognormal_fault(material):
            raise InputError(f"{material.name}: {fault}")
        is_lognormal = material.distribution == LOGNORMAL
        found += [
            Input(material.name, key, value_of(material, key) or 0, sd, is_lognormal) for key, sd in material.sd
        ]
    return (*found, *([Input("", WATER, 0.0, section.water.table_sd)] if section.water.table_sd else ()))


@dataclass(frozen=True)
class Varied:
    """A section under a load case, as a function of its inputs. Arrays have a row for each input."""

    section: Section
    case: LoadCase
    inputs: tuple[Input, ...]

    @property
    def means(self) -> np.ndarray:
        return np.array([item.mean for item in self.inputs])

    def values(self, scores: np.ndarray) -> np.ndarray:
        return np.array([item.at(row) for item, row in zip(self.inputs, scores)])

    def along_axes(self, scores: Sequence[float]) -> np.ndarray:
        """Each input in turn at each of these scores, with the others at their means."""
        values = np.tile(self.means[:, None, None], (1, len(self.inputs), len(scores)))
        for row, item in enumerate(self.inputs):
            values[row, row] = item.at(np.array(scores))
        return values.reshape(len(self.inputs), -1)

    @property
    def is_shared(self) -> np.ndarray:
        """A column that marks the inputs which samples must share to be cut in one batch: all but c and φ."""
        return np.array([[item.key not in _STRAIGHT_STRENGTH] for item in self.inputs])

    def at(self, values: np.ndarray) -> Section:
        changes = [(item, value) for item, value in zip(self.inputs, values.tolist()) if value != item.mean]

        def changed(material: Material) -> Material:
            for item, value in changes:
                if item.material == material.name and item.key != WATER:
                    material = with_value(material, item.key, value)
            return material

        loaded = self.case.apply(self.section.with_materials(changed))
        rise = sum(value for item, value in changes if item.key == WATER)
        return _with_water_raised(loaded, rise) if rise else loaded

    def scores(self, count: int, seed: int) -> np.ndarray:
        """A Latin hypercube of standard normal scores.

        Each input's stream follows from its name, so neighbouring sections meet the same soils, and differ only
        as their slopes do. SciPy's own hypercube cannot do that, and is not in the oldest that QGIS ships.
        """
        from scipy.special import ndtri

        rows = {}
        for item in self.inputs:
            stream = np.random.default_rng([seed, zlib.crc32(item.label.encode(errors="replace"))])
            rows[item] = ndtri((stream.permutation(count) + stream.uniform(1e-9, 1, count)) / count)
        by_name = {(item.material, item.key): item for item in self.inputs}
        for material in self.section.materials:
            if material.correlation:
                cohesion, friction = by_name[material.name, "cohesion"], by_name[material.name, "friction_angle"]
                tie = _correlation_of_scores(material.correlation, cohesion, friction)
                rows[friction] = tie * rows[cohesion] + math.sqrt(1 - tie * tie) * rows[friction]
        return np.array(list(rows.values()))


def _correlation_of_scores(correlation: float, first: Input, second: Input) -> float:
    """That which gives the values themselves this correlation, or the nearest that they can have."""
    if not first.is_lognormal:
        return correlation
    covariance = max(1 + correlation * first.sd / first.mean * second.sd / second.mean, 1e-12)
    return min(max(math.log(covariance) / (first.log_sd * second.log_sd), -1), 1)


def has_water_table(section: Section) -> bool:
    is_flooded = section.water.seepage in (PARALLEL, SATURATED)
    return not is_flooded and bool(section.water.table or any(item.water_table for item in section.materials))


def _with_water_raised(section: Section, rise: float) -> Section:
    """Groundwater stops at the ground, and ponds keep their level: a deeper one would hold the slope up."""
    geometry = Geometry(section)

    def raised(table: Polyline | None) -> Polyline | None:
        if not table:
            return table
        x, level = geometry.x, geometry.tables[table]
        gap = level + rise - geometry.ground
        at = np.flatnonzero((gap[:-1] * gap[1:] < 0) & (np.diff(x) > 1e3 * geometry.tolerance))
        meetings = x[at] + np.diff(x)[at] * (gap[at] / (gap[at] - gap[at + 1])).clip(0.01, 0.99)
        finer = np.union1d(x, meetings)
        level, ground = np.interp(finer, x, level), geometry.ground_at(finer)
        if table != section.water.table:
            # A material's own table may stand over the ground, as artesian pressure.
            moved = np.where(level > ground + geometry.tolerance, level + rise, np.minimum(level + rise, ground))
        else:
            is_pond = np.interp(finer, x, geometry.pond_depth) > 0
            is_pond = np.convolve(is_pond, [1, 1, 1])[1:-1] * (level > ground - geometry.tolerance) > 0
            moved = np.where(is_pond, level, np.minimum(level + rise, ground))
        return tuple(zip((finer + geometry.origin[0]).tolist(), (moved + geometry.origin[1]).tolist()))

    wetter = section.with_materials(lambda material: replace(material, water_table=raised(material.water_table)))
    return replace(wetter, water=replace(section.water, table=raised(section.water.table)))
