"""A feature of the sections layer. The steps pass these along, with or without a layer in between."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsGeometry

from ...engine.model.arrays import listed
from ...engine.model.errors import InputError
from ...engine.model.finding import texts as texts_of
from ...engine.model.result import OK
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import Assessment
from ..framework.compat import plain
from ..framework.geometry import line_parts
from .ground_map import GroundMap

IDENTITY = {"section_id": int, "road": str, "chainage": float}
STATE = {"status": str, "warnings": str}
# No name is over ten characters, so that section lines and profiles survive a Shapefile.
PLACING = {"ch_from": float, "ch_to": float, "x_start": float, "stretch": str}
NEAREST_BOREHOLE = {"borehole": str, "borehole_distance": float}
_SEPARATOR = " | "


@dataclass(frozen=True, eq=False)
class Record:
    section_id: int
    # Map points from left to right, with Z in metres once there is a profile. None if there is no single line.
    points: np.ndarray | None
    road: str | None = None
    chainage: float | None = None
    # The offset of the first point from the centreline.
    x_start: float | None = None
    # The part of the road that the section stands for, as "CRS;well-known text", and its chainages.
    stretch: str | None = None
    ch_from: float | None = None
    ch_to: float | None = None
    status: str = OK
    # About the section itself; those of a result are kept with the result.
    warnings: tuple[str, ...] = ()
    model: str | None = None
    # That of a model that this run made, which then need not be checked against its line.
    axis: Axis | None = None
    result: str | None = None
    # The values of fields that only pass through the steps.
    carried: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def from_feature(cls, feature: QgsFeature) -> Record:
        values = {
            name.lower(): plain(value) for name, value in zip(feature.fields().names(), feature.attributes())
        }
        texts = {name: str(value) for name, value in values.items() if value not in (None, "")}
        numbers = {name: _number(values.get(name)) for name in ("section_id", "chainage", *PLACING)}
        parts = line_parts(feature.geometry())
        return cls(
            section_id=feature.id() if numbers["section_id"] is None else int(numbers["section_id"]),
            points=parts[0] if len(parts) == 1 else None,
            road=texts.get("road"),
            chainage=numbers["chainage"],
            x_start=numbers["x_start"],
            stretch=texts.get("stretch"),
            ch_from=numbers["ch_from"],
            ch_to=numbers["ch_to"],
            status=texts.get("status", OK),
            warnings=_own_warnings(texts.get("warnings", ""), texts.get("result")),
            model=texts.get("model"),
            result=texts.get("result"),
        )

    @property
    def line(self) -> np.ndarray:
        if self.points is None:
            raise InputError("the section's geometry is not one line")
        return self.points

    @property
    def has_profile(self) -> bool:
        """A line that got no profile is stored flat, at Z = 0, with only its two ends."""
        points = self.points
        return points is not None and points.shape[1] == 3 and (len(points) > 2 or bool(points[:, 2].any()))

    @property
    def title(self) -> str:
        place = [self.road, None if self.chainage is None else f"chainage {self.chainage:.10g} m"]
        return ", ".join(filter(None, [f"Section {self.section_id}", *place]))

    @property
    def name_parts(self) -> tuple[str | None, ...]:
        """For the names of its files."""
        chainage = None if self.chainage is None else f"ch{self.chainage:.0f}"
        return "section", f"{self.section_id:05d}", self.road, chainage

    def refused(self, reason: object) -> Record:
        return replace(self, status=str(reason), model=None)

    def warned(self, *warnings: str) -> Record:
        return replace(self, warnings=tuple(dict.fromkeys(self.warnings + warnings))) if warnings else self

    def carrying(self, **values: Any) -> Record:
        return replace(self, carried={**self.carried, **values})

    def values(self) -> dict[str, Any]:
        return {**self.carried, **vars(self), "warnings": join_warnings(self.warnings)}

    def stretch_points(self, ground_map: GroundMap) -> np.ndarray | None:
        crs_definition, _, text = (self.stretch or "").rpartition(";")
        parts = _parts_of(text)
        with suppress(InputError):
            return ground_map.from_other(crs_definition, parts[0][:, :2]) if parts else None
        return None


@lru_cache(256)
def _parts_of(text: str) -> list[np.ndarray]:
    """Kept for a while, since each step asks for the stretch again."""
    return line_parts(QgsGeometry.fromWkt(text)) if text.endswith(")") else []


def stretch_text(points: np.ndarray, ground_map: GroundMap) -> str:
    decimals = 9 if ground_map.crs.isGeographic() else 3
    pairs = ",".join(f"{x!r} {y!r}" for x, y in listed(points.round(decimals)))
    return f"{ground_map.definition};LINESTRING({pairs})"


def join_warnings(warnings: tuple[str, ...]) -> str | None:
    return _SEPARATOR.join(dict.fromkeys(warnings)) or None


def _own_warnings(text: str, result: str | None) -> tuple[str, ...]:
    """Without those of an earlier result, which do not hold for the next."""
    earlier = Assessment()
    with suppress(InputError):
        earlier = Assessment.from_json(result) if result else earlier
    shown = _SEPARATOR.join(texts_of(earlier.findings)).split(_SEPARATOR)
    # The version that wrote the layer may have shown others of these, or labelled them otherwise.
    stored = {warning for item in earlier.results for warning in texts_of(item.result.findings)}
    return tuple(
        warning
        for warning in text.split(_SEPARATOR)
        if warning and warning not in shown and not any(sentence in warning for sentence in stored)
    )


def _number(value: Any) -> float | None:
    with suppress(TypeError, ValueError):
        return float(value) if math.isfinite(float(value)) else None
    return None
