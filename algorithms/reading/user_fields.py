"""Fields that pass through the steps unchanged: the user's own, and the nearest borehole."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeature, QgsFields
from qgis.PyQt.QtCore import Qt

from ..framework.compat import plain
from .records import IDENTITY, NEAREST_BOREHOLE, STATE

# Keeps the user's fields apart from every result's, present and future.
_OWN = "user_"


class UserFields:
    def __init__(self, fields: QgsFields, carried: dict[str, type]) -> None:
        """Every field of drawn lines is the user's. In a step's own layer, only those with the prefix are.

        Each is added to `carried`, with its type, for the output to have too.
        """
        self._fields, self._carried = fields, carried
        self._sources: dict[str, str] = {}
        is_drawn = fields.lookupField("x_start") < 0 and fields.lookupField("model") < 0
        for field in fields:
            name = field.name()
            is_marked = name.lower().startswith(_OWN)
            if is_marked or (is_drawn and name.lower() not in ("fid", *IDENTITY, *STATE)):
                self._carry(name if is_marked else _OWN + name, name, float if field.isNumeric() else str)

    def keep_nearest_borehole(self) -> None:
        """For a step that leaves the model as it is."""
        for name, kind in NEAREST_BOREHOLE.items():
            if self._fields.lookupField(name) >= 0:
                self._carry(name, name, kind)

    def values(self, feature: QgsFeature) -> dict[str, Any]:
        return {
            name: _converted(plain(feature[source]), self._carried[name]) for name, source in self._sources.items()
        }

    def _carry(self, name: str, source: str, kind: type) -> None:
        self._sources[name], self._carried[name] = source, kind


def _converted(value: Any, kind: type) -> Any:
    if hasattr(value, "toString"):
        return value.toString(Qt.DateFormat.ISODate) or None
    return None if value is None else kind(value)
