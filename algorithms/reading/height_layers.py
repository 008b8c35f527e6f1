"""A layer of contours or points to arrays of x, y and height, in the layer's own units."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsFeatureRequest, QgsRectangle

from ...engine.formats.tables.numbers import NumberReader, is_blank
from ...engine.model.errors import InputError
from ...engine.site.terrain.linework import MAX_VERTICES, TOO_MANY
from ..framework.compat import ANY_GEOMETRY, plain
from ..framework.geometry import outlines, point_parts
from ..framework.input_layer import InputLayer
from ..framework.log import Log
from .vertical_crs import declared_height_unit


class HeightLayer:
    def __init__(self, given: InputLayer, is_points: bool, field: str | None, log: Log) -> None:
        """With no `field`, the heights are in Z."""
        self._log, self._source, self._field = log, given.source, field
        self.title, self.crs, self.is_points = given.title, given.crs, is_points
        self.extent = self._source.sourceExtent()
        self.height_unit = declared_height_unit(given.layer)
        log.info(f"{self.title}: heights are read from {f'the field {self._field!r}' if self._field else 'Z'}.")

    def read(self, box: QgsRectangle) -> list[np.ndarray]:
        """Each line or point within a box, with NaN for a height that is missing."""
        request = QgsFeatureRequest().setFilterRect(box)
        request.setSubsetOfAttributes([self._field] if self._field else [], self._source.fields())
        parts, values, count = [], [], 0
        for feature in self._source.getFeatures(request, ANY_GEOMETRY):
            self._log.stop_if_cancelled()
            for points in (point_parts if self.is_points else outlines)(feature.geometry()):
                part = np.full((len(points), 3), np.nan)
                part[:, : points.shape[1]] = points
                parts.append(part)
                values.append(plain(feature[self._field]) if self._field else None)
                count += len(part)
            if count > MAX_VERTICES:
                raise InputError(f"is {TOO_MANY}")
        if not parts:
            raise InputError(f"has no {'points' if self.is_points else 'lines'} near the sections")
        if self._field:
            numbers = NumberReader(value.strip() for value in values if isinstance(value, str))
            for part, value in zip(parts, values):
                part[:, 2] = self._height(value, numbers)
        return parts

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
