"""Features held in a temporary file until the run is known to have succeeded."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsFields

from ..compat import LINE, LINE_M, POINT_Z, field
from ..geometry import from_wkb, line_wkb, point_wkb
from .spreadsheets import as_text

# Field names and their Python types, in order.
Schema = Mapping[str, type]
_BUFFER = 2**18
_ANY_TEXT = "surrogatepass"


class Spool:
    def __init__(self, schema: Schema, geometry_type: Any, cleanup: ExitStack) -> None:
        self.fields = QgsFields()
        for name, kind in schema.items():
            self.fields.append(field(name, kind))
        self.geometry_type = geometry_type
        self.count = 0
        self._names = tuple(schema)
        self._long_fields = [i for i, name in enumerate(schema) if name in ("model", "result")]
        self._dimensions = 2 if geometry_type == LINE else 3
        self._file = cleanup.enter_context(tempfile.TemporaryFile(buffering=_BUFFER))  # noqa: SIM115

    def add(self, points: np.ndarray | bytes | None, values: Mapping[str, Any]) -> None:
        """Points, or well-known binary. A field with no value is null. A 3D layer's line with no Z gets 0."""
        wkb = points if isinstance(points, bytes) else b""
        if isinstance(points, np.ndarray):
            if points.shape[1] < self._dimensions:
                points = np.column_stack([points, np.zeros(len(points))])
            points = points[:, : self._dimensions]
            wkb = (
                point_wkb(points[0])
                if self.geometry_type == POINT_Z
                else line_wkb(points, self.geometry_type == LINE_M)
            )
        row: list[Any] = [values.get(name) for name in self._names]
        # Models and results follow as they are, since escaping them would be most of the work.
        long = {i: row[i].encode(errors=_ANY_TEXT) for i in self._long_fields if isinstance(row[i], str)}
        head = [len(wkb), [[i, len(text)] for i, text in long.items()]]
        head.append([None if i in long else value for i, value in enumerate(row)] if long else row)
        self._file.writelines([json.dumps(head).encode(), b"\n", wkb, *long.values()])
        self.count += 1

    def features(self, guard_formulas: bool) -> Iterator[QgsFeature]:
        self._file.seek(0)
        while head := self._file.readline():
            wkb_size, long, values = json.loads(head.decode())
            feature = QgsFeature(self.fields)
            if wkb_size:
                feature.setGeometry(from_wkb(self._file.read(wkb_size)))
            for i, size in long:
                values[i] = self._file.read(size).decode(errors=_ANY_TEXT)
            feature.setAttributes([as_text(value) for value in values] if guard_formulas else values)
            yield feature
