"""A layer of contours or points to arrays of x, y and height, in the layer's own units."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from qgis.core import QgsFeatureRequest, QgsRectangle, QgsWkbTypes

from ...engine.formats.tables.numbers import NumberReader, is_blank
from ...engine.model.errors import InputError
from ...engine.site.terrain.linework import MAX_VERTICES, TOO_MANY
from ..framework.addresses import Address
from ..framework.compat import ANY_GEOMETRY, plain
from ..framework.geometry import outlines, point_parts
from ..framework.input_layer import InputLayer
from ..framework.log import Log
from .vertical_crs import declared_height_unit

_CAD_LAYER = "Layer"
_HEIGHT_NAME = re.compile(
    r"^ele|elev|height|level|h(ö|oe|o)he|^alt|^cot[ae]|quota|^(z|h|rl|contour)$|^z_|_z$", re.I
)
_COUNTER_NAME = re.compile(r"id_?$|^(no|nr|num|number|index|cat|row)$", re.I)
_OTHER_NAME = re.compile(r"leng|area|perim|interval|index|major|type|code", re.I)


class HeightLayer:
    def __init__(self, given: InputLayer, is_points: bool, field: str | None, log: Log) -> None:
        """With no `field`, the heights are in Z."""
        is_drawing = Address.parse(given.layer.source()).path.suffix.lower() in (".dxf", ".dwg")
        names = given.source.fields().names()
        self._cad_field = _CAD_LAYER if _CAD_LAYER in names and (is_drawing or "EntityHandle" in names) else None
        self._log, self._source, self._field = log, given.source, field
        self.title, self.crs, self.is_points = given.title, given.crs, is_points
        self.extent = self._source.sourceExtent()
        self.height_unit = declared_height_unit(given.layer)
        log.info(f"{self.title}: heights are read from {f'the field {self._field!r}' if self._field else 'Z'}.")

    def read(self, box: QgsRectangle) -> tuple[list[np.ndarray], list[str]]:
        """Each line or point within a box, with NaN for a height that is missing, and the CAD layer of each."""
        # A drawing has no index to gain by, and GDAL complains of each open face that it tests.
        request = QgsFeatureRequest() if self._cad_field else QgsFeatureRequest().setFilterRect(box)
        request.setSubsetOfAttributes(list(filter(None, (self._field, self._cad_field))), self._source.fields())
        parts, values, cad_layers, count = [], [], [], 0
        by_feature = []
        for feature in self._source.getFeatures(request, ANY_GEOMETRY):
            self._log.stop_if_cancelled()
            if self._cad_field and not box.intersects(feature.geometry().boundingBox()):
                continue
            by_feature.append(plain(feature[self._field]) if self._field else None)
            shape = feature.geometry()
            for points in point_parts(shape) if self.is_points else outlines(shape, bool(self._cad_field)):
                part = np.full((len(points), 3), np.nan)
                part[:, : points.shape[1]] = points
                parts.append(part)
                values.append(by_feature[-1])
                cad_layers.append(str(plain(feature[self._cad_field]) or "") if self._cad_field else "")
                count += len(part)
            if count > MAX_VERTICES:
                raise InputError(f"is {TOO_MANY}")
        if self._field:
            self._check_holds_heights(self._field, by_feature)
            numbers = NumberReader(value.strip() for value in values if isinstance(value, str))
            for part, value in zip(parts, values):
                part[:, 2] = self._height(value, numbers)
        return parts, cad_layers

    def _check_holds_heights(self, name: str, values: list[Any]) -> None:
        """Row numbers, lengths and flags make a hillside too, of another steepness."""
        if len(values) < 3 or _HEIGHT_NAME.search(name):
            return
        likely = [repr(other) for other in self._source.fields().names() if _HEIGHT_NAME.search(other)]
        is_whole = all(re.fullmatch(r"[0-9]+(\.0)?", str(value)) for value in values)
        numbers = {float(value) for value in values} if is_whole else set()
        if len(numbers) == len(values) and (
            likely
            or _COUNTER_NAME.search(name)
            or (min(numbers) <= 1 and max(numbers) - min(numbers) < len(values))
        ):
            fault = "has another whole number in every row, like a row counter"
        elif likely and (_OTHER_NAME.search(name) or len(set(map(str, values))) <= 2):
            fault = "does not look like heights"
        else:
            return
        likely += ["Z, for which leave the field blank"] * QgsWkbTypes.hasZ(self._source.wkbType())
        advice = f"The heights are probably in {' or '.join(likely)}" if likely else "Choose another field"
        raise InputError(
            f"the field {name!r} {fault}. {advice} (ELEVATION_FIELD). If {name!r} does hold heights, rename it to "
            "elevation"
        )

    def no_heights(self) -> str:
        if self._field:
            return f"has no heights in the field {self._field!r}"
        fields = ", ".join(field.name() for field in self._source.fields() if field.isNumeric())
        advice = f"; its number fields are: {fields}" if fields else ""
        return f"has no heights in Z. If they are in a field, give its name (ELEVATION_FIELD){advice}"

    def _height(self, value: object, numbers: NumberReader) -> float:
        if isinstance(value, (int, float)):
            return value
        text = "" if value is None else str(value).strip()
        try:
            number, rest = (np.nan, "") if is_blank(text) else numbers.read(text)
            if rest:
                raise InputError(f"{text[:40]!r} is not a plain number")
        except InputError as error:
            raise InputError(f"in the field {self._field!r}, {error}") from error
        return number
