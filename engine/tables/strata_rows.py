"""One row of a strata table to a Stratum. Every error gives the file, the row and the column."""

from __future__ import annotations

import re
from dataclasses import MISSING, fields

from ..corridor.strata import Stratum
from ..errors import InputError, unknown_name
from ..section.materials import STRENGTH_MODELS, Material, MohrCoulomb, Strength
from .numbers import NumberReader, is_blank
from .strata_columns import BOTTOMS, CHAINAGES, MATERIAL_KEYS, QUANTITIES, STRENGTH_KEYS, Column
from .table import Row, Table
from .units import FOOT, unit_factor

# With no unit, a lower weight is far more likely a density in t/m³ than a lightweight fill.
MIN_PLAIN_UNIT_WEIGHT = 5
# With no unit, a higher cohesion may well be in Pa or psf, and would make the slope look safe.
MAX_PLAIN_COHESION = 200

_ENDLESS = ("inf", "infinite", "infinity", "∞")
# Kilometres + metres, as in 1+250, or hundreds of feet + feet, as in 12+50.
_STATION = re.compile(r"([0-9]+) ?\+ ?([0-9]{2,3})([.,][0-9]+)?")


class RowReader:
    def __init__(self, table: Table, columns: dict[str, Column]) -> None:
        self._table = table
        self._columns = columns
        positions = [column.position for key, column in columns.items() if key in QUANTITIES]
        self._numbers = NumberReader((row.cells[i] for row in table.rows for i in positions), table.expects_commas)
        self.warnings: list[str] = []

    def stratum(self, row: Row) -> Stratum:
        self._require(row, "name")
        self._require(row, "unit_weight")
        material = Material(self._cell(row, "name"), self._strength(row), **self._values(row, MATERIAL_KEYS))
        if material.saturated_weight < material.unit_weight:
            raise self._error(
                row, "unit_weight_sat", "is under the unit weight; give the total, not the buoyant one"
            )
        if material.undrained_gradient and material.undrained_strength is None:
            raise self._error(row, "undrained_gradient", "needs an undrained_strength to start from")
        stratum = Stratum(row.number, material, **self._values(row, (*BOTTOMS, *CHAINAGES)))
        if stratum.to_chainage <= stratum.from_chainage:
            raise self._error(row, "to_chainage", "must be greater than from_chainage")
        return stratum

    def _strength(self, row: Row) -> Strength:
        name = re.sub(r"[\s_–]+", "-", self._cell(row, "model").casefold()) or "mohr-coulomb"
        if name not in STRENGTH_MODELS:
            raise self._error(row, "model", unknown_name("model", self._cell(row, "model"), STRENGTH_MODELS))
        model = STRENGTH_MODELS[name]
        is_bare = not any(self._cell(row, key) for key in ("model", *STRENGTH_KEYS))
        hint = "; for ground that no slip can cut, write bedrock in a column named model" if is_bare else ""
        for field in fields(model):
            if field.default is MISSING:
                self._require(row, field.name, hint)
        keys = tuple(field.name for field in fields(model))
        for key in STRENGTH_KEYS:
            if key not in keys and self._cell(row, key):
                self._warn(row, key, f"is not used by the model {name}, and was ignored.")
        strength = model(**self._values(row, keys))
        if strength == MohrCoulomb(0, 0):
            raise self._error(row, "friction_angle", "cohesion and friction angle are both 0")
        return strength

    def _values(self, row: Row, keys: tuple[str, ...]) -> dict[str, float]:
        values = {}
        for key in keys:
            cell = self._cell(row, key)
            if cell and not (key in BOTTOMS and cell.casefold() in _ENDLESS):
                try:
                    values[key] = self._quantity(row, key, cell)
                except InputError as error:
                    raise self._error(row, key, str(error)) from error
        return values

    def _quantity(self, row: Row, key: str, cell: str) -> float:
        allowed, factor = QUANTITIES[key], self._columns[key].factor
        if key in CHAINAGES and _STATION.fullmatch(cell):
            return _station(cell, factor)
        number, unit = self._numbers.read(cell)
        if unit:
            own = unit_factor(unit, allowed.unit)
            if own is None:
                raise InputError(f"{cell[:40]!r} is not a number")
            if factor not in (None, own):
                raise InputError(f"{cell!r} is not in the unit of the column")
            factor = own
        # Twelve figures drop the binary noise of a conversion.
        value = float(f"{number * (factor or 1):.12g}")
        fault = allowed.fault(value)
        advice = "; if it is in another unit, put that in the heading"
        if fault:
            raise InputError(fault + (advice if factor is None and allowed.unit == "kN/m³" else ""))
        if factor is None and allowed.unit == "kN/m³" and value < MIN_PLAIN_UNIT_WEIGHT:
            raise InputError(f"{value:g} is too light for soil in kN/m³; give the unit, such as (t/m3) or (kN/m3)")
        if factor is None and key in ("cohesion", "undrained_strength") and value > MAX_PLAIN_COHESION:
            self._warn(row, key, f"{value:g} was taken as kPa, which is as strong as rock{advice}.")
        return value

    def _cell(self, row: Row, key: str) -> str:
        cell = row.cells[self._columns[key].position] if key in self._columns else ""
        return "" if key != "name" and is_blank(cell) else cell

    def _require(self, row: Row, key: str, hint: str = "") -> None:
        if key not in self._columns:
            found = ", ".join(filter(None, self._table.header))
            raise self._table.error(f"has no column for {key}; its columns are: {found}")
        if not self._cell(row, key):
            raise self._error(row, key, f"is empty{hint}")

    def _error(self, row: Row, key: str, message: str) -> InputError:
        return self._table.error(message, row.number, self._columns[key].position)

    def _warn(self, row: Row, key: str, message: str) -> None:
        self.warnings.append(self._table.locate(message, row.number, self._columns[key].position))


def _station(cell: str, factor: float | None) -> float:
    number = float(re.sub(r"[ +]", "", cell).replace(",", "."))
    in_feet = factor is not None and abs(factor - FOOT) < 1e-5
    if not in_feet and not re.search(r"\+ ?[0-9]{3}", cell):
        raise InputError(f"{cell!r} is ambiguous; write km+mmm, or put (ft) in the heading")
    return number * factor if factor and in_feet else number
