"""Does what a checker does: types a calculation sheet in again, from nothing but what it prints."""

import json
import re

from slopecorridor.engine.methods.registry import solve
from slopecorridor.engine.model.result import Options
from slopecorridor.engine.model.section_reading import section_from_json


def numbers(text):
    return [float(item) for item in re.findall(r"-?\d+(?:\.\d+)?", text)]


def sheet_headings(page):
    return [heading for heading in page.tables if re.match(r"Section \d+, (left|right):", heading)]


class Sheet:
    def __init__(self, page, heading):
        self._page, self._heading, self._tables, caption = page, heading, {}, "Slip"
        for said, rows in page.tables[heading]:
            # The folded rest of a table has no caption.
            caption = said.removesuffix(": offset, level (m)") or caption
            self._tables.setdefault(caption, []).extend(rows)
        self.facts = dict(self._tables["Slip"] + self._tables["Water and loads"])
        self.printed_factor = numbers(self.facts["Factor of safety"])[0]

    def points(self, caption):
        return [numbers(cell) for row in self._tables[caption] for cell in row if cell]

    def line(self, words):
        if words.endswith(", as listed"):
            return self.points(words.removesuffix(", as listed"))
        (value,), ground = numbers(words), self.points("Ground")
        return [[x, value if words.startswith("Level at") else z - value] for x, z in ground]

    def rows(self, caption):
        is_printed = any(said.startswith(caption) for said in self._tables)
        return self._page.table(self._heading, caption) if is_printed else []

    def section(self):
        layers, facts = self.rows("Layers"), self.facts
        document = {
            "format": 1,
            "ground": self.points("Ground"),
            "materials": {row["Layer"]: _material(row) for row in layers},
            "layers": [
                {"material": row["Layer"]} | ({"bottom": self.line(row["Base"])} if row.get("Base") else {})
                for row in layers
            ],
            "water": {"seepage": "parallel"} if "parallel" in facts.get("Groundwater", "") else {},
            "reinforcement": list(map(_element, self.rows("Reinforcement"))),
        }
        if facts.get("Water table", "None") != "None":
            document["water"]["table"] = self.line(facts["Water table"])
        if "Traffic" in facts:
            document["loads"] = [dict(zip(("pressure", "from", "to"), numbers(facts["Traffic"])))]
        if "Earthquake" in facts:
            document["seismic"] = dict(zip(("kh", "kv"), numbers(facts["Earthquake"])))
        if "Tension crack" in facts:
            depth, water = numbers(facts["Tension crack"])
            document["tension_crack"] = {"depth": depth, "water_fill": water / depth}
        return section_from_json(json.dumps(document))

    def repeated_factor(self):
        if "Circle" in self.facts:
            options = Options(circle=tuple(numbers(self.facts["Circle"])))
        else:
            options = Options(polyline=tuple(map(tuple, self.points("Slip, from the toe"))))
        (result,) = solve(self.section(), re.search(r"\(([a-z-]+)\)", self.facts["Method"])[1], options)
        return result.fs


def _material(row):
    weights = {"unit_weight": float(row["γ (kN/m³)"]), "unit_weight_sat": float(row["γsat (kN/m³)"])}
    if row["Strength"] == "not cut by slips":
        return weights | {"model": "bedrock"}
    return weights | dict(
        zip(("cohesion", "friction_angle"), numbers(row["Strength"])), ru=float(row.get("ru") or 0)
    )


def _element(row):
    keys = {"Tension": "tensile_capacity", "Pullout": "pullout", "Head holds": "plate_capacity"}
    figures = {key: float(row[name]) for name in row for start, key in keys.items() if name.startswith(start)}
    ends = {"head": numbers(row["Head (m)"]), "tail": numbers(row["Tail (m)"])}
    return figures | ends | {"passive": row["Acts as"] != "active"}
