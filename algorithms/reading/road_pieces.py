"""The features of a road layer, as pieces with a name and perhaps a kind of structure."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
from qgis.core import QgsExpression, QgsExpressionContext, QgsFeature, QgsFields

from ...engine.model.errors import InputError
from ...engine.site.road.structures import BRIDGE, STRUCTURE, TUNNEL
from ..framework.compat import plain
from ..framework.geometry import line_parts

_NO = (
    "",
    "no",
    "n",
    "false",
    "f",
    "0",
    "0.0",
    "none",
    "null",
    "nan",
    "n/a",
    "na",
    "-",
    "non",
    "nein",
    "nee",
    "nej",
    "nie",
    "não",
)
# With those of OpenStreetMap's values that leave the road on the ground.
_ON_GROUND = (*_NO, "culvert", "building_passage", "avalanche_protector", "covered")
# Where GDAL puts those tags of OpenStreetMap that have no field.
_OSM_TAGS = "other_tags"


class Piece(NamedTuple):
    # Rows of x and y on the map, and M where the layer has it.
    points: np.ndarray
    name: str
    structure: str | None


class PieceReader:
    def __init__(self, fields: QgsFields, name_field: str | None, structures: str | None, title: str) -> None:
        """`structures` is an expression, and `title` is that of its parameter."""
        # Imported alignments that meet are still different roads.
        is_imported = {"name", "sta_start"} <= set(fields.names())
        self._name_field = name_field or ("name" if is_imported else None)
        self._indices = {name: fields.lookupField(name) for name in (BRIDGE, TUNNEL, _OSM_TAGS)}
        self._title, self._context = title, QgsExpressionContext()
        self._context.setFields(fields)
        self._expression = None if structures is None else QgsExpression(structures)
        if self._expression is not None:
            if self._expression.hasParserError():
                raise InputError(f"{title}: {self._expression.parserErrorString().strip()}.")
            for name in self._expression.referencedColumns():
                if fields.lookupField(name) < 0 and not name.startswith("#!"):
                    listed = ", ".join(fields.names()) or "none"
                    raise InputError(f"{title}: the road has no field {name!r}; its fields are: {listed}.")

    def pieces(self, feature: QgsFeature) -> list[Piece]:
        name = plain(feature[self._name_field]) if self._name_field else None
        name, structure = "" if name is None else str(name).strip(), self._structure(feature)
        return [Piece(part, name, structure) for part in line_parts(feature.geometry(), with_m=True)]

    def _structure(self, feature: QgsFeature) -> str | None:
        values = {name: _text(feature[index]) for name, index in self._indices.items() if index >= 0}
        values.update(re.findall(r'"(bridge|tunnel)"=>"([^"]*)"', values.get(_OSM_TAGS, "")))
        said = (kind for kind in (BRIDGE, TUNNEL) if values.get(kind, "") not in _ON_GROUND)
        if self._expression is None:
            return next(said, None)
        self._context.setFeature(feature)
        value = self._expression.evaluate(self._context)
        if self._expression.hasEvalError():
            raise InputError(f"{self._title}: {self._expression.evalErrorString()}")
        return None if _text(value) in _NO else next(said, STRUCTURE)


def _text(value: object) -> str:
    return str(plain(value)).strip().casefold()
