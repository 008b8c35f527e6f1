"""Locations, strata, water and shear-box results from an AGS file."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...model.errors import InputError
from ...model.limits import RANGES, Range
from ...site.boreholes.logs import Borehole
from ...site.geology.strata import name_key
from ..tables.numbers import is_blank
from . import ags_water
from .ags_groups import Group, read_groups
from .log_tables import OFF_VERTICAL, LogReader, is_dry, with_water

NAMINGS = ("auto", "geology", "legend", "principal-soil")
SHEAR_COLUMNS = {"borehole": str, "sample_depth": float, "stratum": str}
SHEAR_COLUMNS |= dict.fromkeys(("normal_stress", "shear_stress", "residual_stress"), float)

_GROUPS = ("ABBR", "LOCA", "GEOL", "HORN", "SHBT", *ags_water.GROUPS)
_GRIDS = {"OSGB": "EPSG:27700", "ITM": "EPSG:2157"}
_STRESSES = {"SHBT_NORM": "normal_stress", "SHBT_PEAK": "shear_stress", "SHBT_RES": "residual_stress"}
# A log names the principal soil in capitals, as in "Stiff sandy CLAY" or "SAND and GRAVEL".
_CAPITALS = re.compile(r"\b[A-Z]{4,}(?:(?: and |[ /])[A-Z]{3,})*\b")


class AgsFile:
    def __init__(self, path: Path, naming: str = "auto", chosen_unit: float | None = None) -> None:
        """`chosen_unit` is for levels and depths that have none."""
        self._groups, notes = read_groups(path, _GROUPS)
        self.warnings = list(notes)
        locations, geology = self._groups["LOCA"], self._groups["GEOL"]
        if not locations.records:
            raise InputError(f"{path.name}: has no locations (group LOCA)")
        is_local = not locations.has("LOCA_NATE") and locations.has("LOCA_LOCX")
        plan = ("LOCA_LOCX", "LOCA_LOCY") if is_local else ("LOCA_NATE", "LOCA_NATN")
        grids = {record.get("LOCA_GREF", "").upper() for record in locations.records.values()} - {""}
        if len(grids) > 1:
            self.warnings.append(
                f"The locations name several grids, but are taken as one: {', '.join(sorted(grids))}."
            )
        self.crs = _GRIDS.get(grids.pop()) if len(grids) == 1 and not is_local else None

        reader = LogReader(
            locations.table("LOCA_ID", *plan, "LOCA_GL" if locations.has("LOCA_GL") else "LOCA_LOCZ")
        )
        self.naming = naming if naming != "auto" else _best_naming(geology)
        intervals = self._named(geology).table("LOCA_ID", "GEOL_TOP", "GEOL_BASE", "GEOL_GEOL", "GEOL_DESC")
        units = reader.length_units(intervals)
        water = ags_water.water_readings(self._groups, self.warnings)
        for group, quantities, _ in water:
            units.note(group.cells(quantities), _lengths(quantities))
        # AGS4 gives every column its unit. Where a file does not, it is taken as metres, unless others are not.
        self.plan_unit, self.height_unit = reader.plan_unit, units.stated(chosen_unit, 1.0)
        self._bare_unit = chosen_unit or self.height_unit or 1.0
        self._holes = {name_key(hole.name): hole for hole in reader.boreholes(intervals, self._bare_unit)}
        self.warnings += reader.warnings
        self._add_water(water)
        self._note_inclined()

    @property
    def boreholes(self) -> list[Borehole]:
        return list(self._holes.values())

    def shear_tests(self) -> list[dict[str, Any]]:
        """Rows with SHEAR_COLUMNS, in metres and kPa."""
        quantities = {"SAMP_TOP": RANGES["depth"], "SPEC_DPTH": RANGES["depth"]}
        tests = []
        for _, name, values in self._numbers(
            self._groups["SHBT"], quantities | dict.fromkeys(_STRESSES, RANGES["pressure"])
        ):
            depth, hole = values.get("SPEC_DPTH", values.get("SAMP_TOP")), self._holes.get(name_key(name))
            stratum = hole.at_depth(depth) if hole and depth is not None else ""
            stresses = {key: values.get(heading) for heading, key in _STRESSES.items()}
            tests.append({"borehole": name, "sample_depth": depth, "stratum": stratum or None, **stresses})
        return tests

    def _named(self, geology: Group) -> Group:
        """With the name of each stratum in GEOL_GEOL."""
        heading = {"geology": "GEOL_GEOL", "legend": "GEOL_LEG"}.get(self.naming, "")
        names = _names(
            {_code(record, heading) for record in geology.records.values()}, heading, self._groups["ABBR"]
        )
        records = {}
        for line, record in geology.records.items():
            code, text = _code(record, heading), record.get("GEOL_DESC", "")
            capitals = _CAPITALS.search(text)
            name = names[code] or (capitals[0] if capitals else text)
            if record.get("GEOL_BASE"):
                records[line] = {**record, "GEOL_GEOL": name}
            else:
                self.warnings.append(f"{geology.source}, row {line}: has no base, and was left out.")
        return replace(geology, records=records)

    def _add_water(self, water: list[ags_water.Readings]) -> None:
        for group, quantities, depth in water:
            for line, name, values in self._numbers(group, quantities):
                if hole := self._holes.get(name_key(name)):
                    try:
                        self._holes[name_key(name)] = with_water(hole, depth(values, hole))
                    except InputError as error:
                        self.warnings.append(f"{group.source}, row {line}: {error}. The row was left out.")

    def _note_inclined(self) -> None:
        """The angle is measured down from the horizontal."""
        angles = self._numbers(self._groups["HORN"], {"HORN_INCL": Range(-180, 180, "degrees")})
        names = {name for _, name, values in angles if abs(abs(values.get("HORN_INCL", 90)) - 90) > OFF_VERTICAL}
        if names:
            self.warnings.append(f"Inclined, but taken as vertical: {', '.join(sorted(names))}.")

    def _numbers(self, group: Group, quantities: dict[str, Range]) -> Iterator[tuple[int, str, dict[str, float]]]:
        """Each record's line, location and values. Drillers write words such as "dry" among the numbers."""
        cells = group.cells(quantities)
        cells.assume_unit(_lengths(quantities), self._bare_unit)
        for row in cells.rows:
            try:
                yield row.number, cells.text(row, "LOCA_ID"), cells.quantities(row, tuple(quantities))
            except InputError as error:
                if not is_dry(row.cells[1]):
                    self.warnings.append(f"{error}. The row was left out.")


def _lengths(quantities: dict[str, Range]) -> tuple[str, ...]:
    return tuple(key for key, allowed in quantities.items() if allowed.unit == "m")


def _code(record: dict[str, str], heading: str) -> str:
    code = record.get(heading, "")
    return "" if is_blank(code) or not any(map(str.isalnum, code)) else code


def _names(codes: set[str], heading: str, abbreviations: Group) -> dict[str, str]:
    """Each code spelt out. Two that are spelt alike are still two strata."""
    meanings = {
        record.get("ABBR_CODE"): _code(record, "ABBR_DESC")
        for record in abbreviations.records.values()
        if record.get("ABBR_HDNG") == heading
    }
    names = {code: code and (meanings.get(code) or code) for code in codes}
    counts = Counter(map(name_key, names.values()))
    return {code: name if counts[name_key(name)] == 1 else f"{name} ({code})" for code, name in names.items()}


def _best_naming(geology: Group) -> str:
    records = geology.records.values()
    if records and all(_code(record, "GEOL_GEOL") for record in records):
        return "geology"
    return "legend" if any(_code(record, "GEOL_LEG") for record in records) else "principal-soil"
