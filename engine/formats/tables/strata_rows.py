"""One row of a strata table to a Stratum."""

from __future__ import annotations

import re
from dataclasses import MISSING, fields, replace
from typing import Any

from ...model.errors import InputError, unknown_name
from ...model.materials import (
    DISTRIBUTIONS,
    NORMAL,
    STRENGTH_MODELS,
    DrawdownStrength,
    Material,
    MohrCoulomb,
    Strength,
)
from ...model.scatter import lognormal_fault, scatter_fault
from ...model.unsaturated import RETENTION_MODELS, Retention
from ...site.geology.strata import Stratum, name_key
from .cells import UNIT_ADVICE, Cells
from .chainages import CHAINAGES, station_in
from .strata_columns import (
    BOTTOMS,
    DEVIATIONS,
    DRAWDOWN,
    MATERIAL_KEYS,
    QUANTITIES,
    RASTERS,
    RETENTION,
    STRENGTH_KEYS,
)
from .table import Row

# With no unit, a lower weight is far more likely a density in t/m³ than a lightweight fill.
MIN_PLAIN_UNIT_WEIGHT = 5
# With no unit, a higher cohesion may well be in Pa or psf, and would make the slope look safe.
MAX_PLAIN_COHESION = 200

_ENDLESS = ("inf", "infinite", "infinity", "∞")


class RowReader(Cells):
    def stratum(self, row: Row) -> Stratum:
        self.require(row, "name")
        self.require(row, "unit_weight")
        strength, values = self._strength(row), self.quantities(row, MATERIAL_KEYS)
        material = Material(self.text(row, "name"), strength, water_table=None, **values)  # type: ignore[arg-type]
        material = replace(self._with_scatter(row, material), retention=self._retention(row))
        if line := self.quantities(row, tuple(DRAWDOWN)):
            for key in DRAWDOWN:
                self.require(row, key)
            material = replace(material, drawdown_strength=DrawdownStrength(*(line[key] for key in DRAWDOWN)))
        if fault := material.suction_fault():
            raise self.error(row, "suction_angle", fault)
        if material.saturated_weight < material.unit_weight:
            raise self.error(
                row, "unit_weight_sat", "is under the unit weight; give the total, not the buoyant one"
            )
        if material.undrained_gradient and material.undrained_strength is None:
            raise self.error(row, "undrained_gradient", "needs an undrained_strength to start from")
        placing: dict[str, Any] = self.quantities(row, (*BOTTOMS, *CHAINAGES))
        placing |= {key: self.text(row, key) for key in RASTERS if self.text(row, key)}
        bottoms = [key for key in (*BOTTOMS, *RASTERS) if key in placing]
        if len(bottoms) > 1 and bottoms[-1] in RASTERS:
            raise self.error(row, bottoms[-1], f"is given as well as {bottoms[0]}; keep one")
        stratum = Stratum(row.number, material, zone=name_key(self.text(row, "zone")) or None, **placing)
        if stratum.to_chainage <= stratum.from_chainage:
            raise self.error(row, "to_chainage", "must be greater than from_chainage")
        return stratum

    def is_fill(self, row: Row) -> bool:
        role = self.text(row, "role").casefold()
        if role not in ("", "natural", "fill"):
            raise self.error(row, "role", unknown_name("role", role, ("natural", "fill")))
        for key in (*BOTTOMS, *RASTERS, "zone") if role == "fill" else ():
            if self.text(row, key):
                raise self.error(row, key, "must be blank for fill, which lies between the design and the ground")
        return role == "fill"

    def _retention(self, row: Row) -> Retention | None:
        model = re.sub(r"[\s_–]+", "-", self.text(row, "retention").casefold())
        # A column named n may well be the porosity, so it means nothing alone.
        if not model and not any(self.text(row, key) for key in ("retention_alpha", "theta_r")):
            return None
        self.require(row, "retention", f"; write {' or '.join(RETENTION_MODELS)}")
        if model not in RETENTION_MODELS:
            raise self.error(row, "retention", unknown_name("retention model", model, RETENTION_MODELS))
        for key in ("retention_alpha", "theta_s", "theta_r"):
            self.require(row, key)
        given = self.quantities(row, tuple(RETENTION))
        curve = Retention(model, **{key.removeprefix("retention_"): value for key, value in given.items()})
        if fault := curve.fault():
            raise self.error(row, "retention", fault)
        return curve

    def _with_scatter(self, row: Row, material: Material) -> Material:
        distribution = re.sub(r"[\s_-]", "", self.text(row, "distribution").casefold()) or NORMAL
        if distribution not in DISTRIBUTIONS:
            raise self.error(row, "distribution", unknown_name("distribution", distribution, DISTRIBUTIONS))
        given = self.quantities(row, tuple(DEVIATIONS))
        sd = tuple((key.removesuffix("_sd"), value) for key, value in given.items() if value)
        material = replace(material, sd=sd, distribution=distribution)
        if fault := scatter_fault(material):
            raise self.error(row, *fault)
        if reason := lognormal_fault(material):
            raise self.error(row, "distribution", reason)
        return material

    def _strength(self, row: Row) -> Strength:
        name = re.sub(r"[\s_–]+", "-", self.text(row, "model").casefold()) or "mohr-coulomb"
        if name not in STRENGTH_MODELS:
            raise self.error(row, "model", unknown_name("model", self.text(row, "model"), STRENGTH_MODELS))
        model = STRENGTH_MODELS[name]
        is_bare = not any(self.text(row, key) for key in ("model", *STRENGTH_KEYS))
        hint = "; for ground that no slip can cut, write bedrock in a column named model" if is_bare else ""
        for field in fields(model):
            if field.default is MISSING:
                self.require(row, field.name, hint)
        keys = tuple(field.name for field in fields(model))
        for key in STRENGTH_KEYS:
            if key not in keys and self.text(row, key):
                self.warn(row, key, f"is not used by the model {name}, and was ignored.")
        strength = model(**self.quantities(row, keys))
        if strength == MohrCoulomb(0, 0):
            raise self.error(row, "friction_angle", "cohesion and friction angle are both 0")
        return strength

    def _quantity(self, row: Row, key: str) -> float | None:
        cell = self.text(row, key)
        if key in BOTTOMS and cell.casefold() in _ENDLESS:
            return None
        if key in CHAINAGES and (station := station_in(cell, self.columns[key].factor)) is not None:
            return station
        value, has_unit = self._measure(row, key)
        is_weight = QUANTITIES[key].unit == "kN/m³" and key not in DEVIATIONS
        if not has_unit and is_weight and value < MIN_PLAIN_UNIT_WEIGHT:
            raise InputError(f"{value:g} is too light for soil in kN/m³; give the unit, such as (t/m3) or (kN/m3)")
        if not has_unit and key in ("cohesion", "undrained_strength") and value > MAX_PLAIN_COHESION:
            self.warn(row, key, f"{value:g} was taken as kPa, which is as strong as rock{UNIT_ADVICE}.")
        return value
