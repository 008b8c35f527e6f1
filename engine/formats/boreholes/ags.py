"""Locations, strata, water and shear-box results from an AGS4 file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from ...model.errors import InputError
from ...model.limits import RANGES, Range
from ...site.boreholes.logs import Borehole
from ...site.geology.strata import name_key
from ..tables.cells import Cells
from ..tables.columns import Layout
from .ags_groups import Group, read_groups
from .log_tables import LogReader, is_dry, leans, with_water

NAMINGS = ("auto", "geology", "legend", "principal-soil")
SHEAR_COLUMNS = {"borehole": str, "sample_depth": float, "stratum": str}
SHEAR_COLUMNS |= dict.fromkeys(("normal_stress", "shear_stress", "residual_stress"), float)

_GROUPS = ("ABBR", "LOCA", "GEOL", "HORN", "WSTG", "WSTD", "MOND", "SHBT")
_GRIDS = {"OSGB": "EPSG:27700", "ITM": "EPSG:2157"}
_WATER_DEPTHS = (("WSTG", "WSTG_DPTH"), ("WSTD", "WSTD_POST"), ("MOND", "MOND_RDNG"))
_WATER_DEPTH = Range(-100, 1e4, "m")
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
        for group, heading in self._water_groups():
            units.note(_cells(group, {heading: _WATER_DEPTH}), [heading])
        # AGS4 gives every column its unit. Where a file does not, it is taken as metres, unless others are not.
        self.plan_unit, self.height_unit = reader.plan_unit, units.stated(chosen_unit, 1.0)
        self._bare_unit = chosen_unit or self.height_unit or 1.0
        self._holes = {name_key(hole.name): hole for hole in reader.boreholes(intervals, self._bare_unit)}
        self.warnings += reader.warnings
        self._add_water()
        self._note_inclined()

    @property
    def boreholes(self) -> list[Borehole]:
        return list(self._holes.values())

    def shear_tests(self) -> list[dict[str, Any]]:
        """Rows with SHEAR_COLUMNS, in metres and kPa."""
        quantities = {"SAMP_TOP": RANGES["depth"], "SPEC_DPTH": RANGES["depth"]}
        tests = []
        for name, values in self._numbers(
            self._groups["SHBT"], quantities | dict.fromkeys(_STRESSES, RANGES["pressure"])
        ):
            depth, hole = values.get("SPEC_DPTH", values.get("SAMP_TOP")), self._holes.get(name_key(name))
            stratum = hole.at_depth(depth) if hole and depth is not None else ""
            stresses = {key: values.get(heading) for heading, key in _STRESSES.items()}
            tests.append({"borehole": name, "sample_depth": depth, "stratum": stratum or None, **stresses})
        return tests

    def _named(self, geology: Group) -> Group:
        """With the name of each stratum in GEOL_GEOL."""
        meanings = {
            (record.get("ABBR_HDNG"), record.get("ABBR_CODE")): record.get("ABBR_DESC")
            for record in self._groups["ABBR"].records.values()
        }
        heading = {"geology": "GEOL_GEOL", "legend": "GEOL_LEG"}.get(self.naming, "")
        records = {}
        for line, record in geology.records.items():
            code, text = record.get(heading), record.get("GEOL_DESC", "")
            capitals = _CAPITALS.search(text)
            name = meanings.get((heading, code)) or code or (capitals[0] if capitals else text)
            if record.get("GEOL_BASE"):
                records[line] = {**record, "GEOL_GEOL": name}
            else:
                self.warnings.append(f"{geology.source}, row {line}: has no base, and was left out.")
        return replace(geology, records=records)

    def _water_groups(self) -> Iterator[tuple[Group, str]]:
        for name, heading in _WATER_DEPTHS:
            group = self._groups[name]
            if name == "MOND":
                # Monitoring holds readings of all kinds, each with its own unit.
                records = {
                    line: {**record, heading: f"{record.get(heading, '')} {record.get('MOND_UNIT', '')}".strip()}
                    for line, record in group.records.items()
                    if record.get("MOND_TYPE", "").upper() == "WDEP" and record.get(heading)
                }
                group = replace(group, records=records)
            yield group, heading

    def _add_water(self) -> None:
        for group, heading in self._water_groups():
            for hole, values in self._numbers(group, {heading: _WATER_DEPTH}):
                if (key := name_key(hole)) in self._holes:
                    self._holes[key] = with_water(self._holes[key], values.get(heading))

    def _note_inclined(self) -> None:
        angles = self._numbers(self._groups["HORN"], {"HORN_INCL": Range(-180, 180, "degrees")})
        if names := sorted({name for name, values in angles if leans(values.get("HORN_INCL", 90))}):
            self.warnings.append(f"Inclined, but taken as vertical: {', '.join(names)}.")

    def _numbers(self, group: Group, quantities: dict[str, Range]) -> Iterator[tuple[str, dict[str, float]]]:
        """Each record's location and values. Drillers write words such as "dry" among the numbers."""
        cells = _cells(group, quantities)
        cells.assume_unit(tuple(key for key in quantities if quantities[key].unit == "m"), self._bare_unit)
        for row in cells.rows:
            try:
                yield cells.text(row, "LOCA_ID"), cells.quantities(row, tuple(quantities))
            except InputError as error:
                if not is_dry(row.cells[1]):
                    self.warnings.append(f"{error}. The row was left out.")


def _cells(group: Group, quantities: dict[str, Range]) -> Cells:
    return Cells(group.table("LOCA_ID", *quantities), Layout(("LOCA_ID",), quantities, {}))


def _best_naming(geology: Group) -> str:
    is_coded = geology.records and all(record.get("GEOL_GEOL") for record in geology.records.values())
    return "geology" if is_coded else "legend" if geology.has("GEOL_LEG") else "principal-soil"
