"""A feature of the sections layer. The steps pass these along, with or without a layer in between."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from qgis.core import QgsFeature, QgsGeometry

from ...engine.model.arrays import listed
from ...engine.model.codes import code_of
from ...engine.model.codes.stored import UNCODED
from ...engine.model.errors import InputError
from ...engine.model.finding import ANALYSIS, STEPS, Finding, distinct
from ...engine.model.finding_fields import FINDING_FIELDS, finding_fields, findings_in
from ...engine.model.result import OK
from ...engine.site.road.axis import Axis
from ...engine.studies.assessment import Assessment, model_digest
from ...engine.studies.stretches import Station
from ..framework.compat import plain
from ..framework.geometry import line_parts
from .ground_map import GroundMap

IDENTITY = {"section_id": int, "road": str, "chainage": float}
STATE = {"status": str, **FINDING_FIELDS}
# No name is over ten characters, so that section lines and profiles survive a Shapefile.
PLACING = {
    "ch_from": float,
    "ch_to": float,
    "x_start": float,
    "stretch": str,
    "max_width": float,
    "open_ends": str,
    "skew": float,
    "other_line": str,
    "natural": str,
    "edits": str,
}
_OF_OTHER_LINE = ("x_start", "skew", "open_ends", "natural", "status", "model", "edits")
# Chainages are stored to the millimetre.
_INSIDE = 0.0015
NEAREST_BOREHOLE = {"borehole": str, "borehole_distance": float}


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
    # How far each side may be widened when it gets its profile.
    max_width: float | None = None
    # The sides on which the ground data stops short.
    open_ends: str | None = None
    # Degrees by which it was turned from square to the road.
    skew: float | None = None
    # Under a design, where the natural ground lies: see `natural_text`.
    natural: str | None = None
    # What was changed in the panel, and the model before that: see `Edits`.
    edits: str | None = None
    # Other lines through the same point of the road. Of them all, one is square and the rest follow fall lines.
    others: tuple[Record, ...] = ()
    # Its place among those lines, while each is solved on its own. The square one is 0.
    attempt: int = 0
    status: str = OK
    # About the section itself; those of a result are kept with the result.
    findings: tuple[Finding, ...] = ()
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
        record = cls(
            section_id=feature.id() if numbers["section_id"] is None else int(numbers["section_id"]),
            points=parts[0] if len(parts) == 1 else None,
            road=texts.get("road"),
            chainage=numbers["chainage"],
            x_start=numbers["x_start"],
            stretch=texts.get("stretch"),
            ch_from=numbers["ch_from"],
            ch_to=numbers["ch_to"],
            max_width=numbers["max_width"],
            skew=numbers["skew"],
            natural=texts.get("natural"),
            edits=texts.get("edits"),
            open_ends=texts.get("open_ends"),
            status=texts.get("status", OK),
            findings=_own_findings(texts),
            model=texts.get("model"),
            result=texts.get("result"),
        )
        return replace(record, others=record._others_from(texts.get("other_line", "")))

    def _others_from(self, text: str) -> tuple[Record, ...]:
        """Empty if the text was cut short, or if this section was changed since, as by a remedy."""
        with suppress(ValueError, KeyError, TypeError):
            stored = json.loads(text)
            if stored["beside"] == self._digest:
                return tuple(map(self._other_from, stored["lines"]))
        return ()

    def _other_from(self, stored: dict[str, Any]) -> Record:
        values = {name: ({"edits": None} | stored)[name] for name in _OF_OTHER_LINE}
        points, findings = np.array(stored["points"], float), findings_in(stored)
        return replace(self, **values, points=points, findings=findings, result=None)

    @cached_property
    def _other_text(self) -> str | None:
        lines = [
            {name: getattr(other, name) for name in _OF_OTHER_LINE}
            | finding_fields(other.findings)
            | {"points": other.line.tolist()}
            for other in self.others
        ]
        return json.dumps({"beside": self._digest, "lines": lines}) if lines else None

    @property
    def _digest(self) -> str:
        ends = [] if self.points is None else self.points[[0, -1], :2].round(6).tolist()
        return model_digest(self.model or str(ends))

    @property
    def line(self) -> np.ndarray:
        if self.points is None:
            raise InputError("the section's geometry is not one line")
        return self.points

    @property
    def strata_chainage(self) -> float | None:
        """Just inside the stretch, so that a section on the end of a range has the strata of the road it rates."""
        if self.chainage is None or self.ch_from is None or self.ch_to is None:
            return self.chainage
        inward = (abs(self.chainage - self.ch_from) < _INSIDE) - (abs(self.chainage - self.ch_to) < _INSIDE)
        return self.chainage + inward * _INSIDE

    @property
    def has_profile(self) -> bool:
        """A line that got no profile is stored flat, at Z = 0, with only its two ends."""
        points = self.points
        return points is not None and points.shape[1] == 3 and (len(points) > 2 or bool(points[:, 2].any()))

    @property
    def station(self) -> Station:
        return Station(self.road, self.section_id, self.chainage, self.ch_from, self.ch_to)

    @property
    def road_length(self) -> float | None:
        """Of the stretch that it stands for."""
        return None if self.ch_from is None or self.ch_to is None else abs(self.ch_to - self.ch_from) or None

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

    def with_findings(self, *findings: Finding) -> Record:
        return replace(self, findings=distinct(self.findings + findings)) if findings else self

    def before(self, step: str) -> Record:
        """Without the findings of this step and of later ones, for it to be done again."""
        if not self.findings:
            return self
        earlier = STEPS[: STEPS.index(step)]
        return replace(self, findings=tuple(item for item in self.findings if code_of(item).step in earlier))

    def carrying(self, **values: Any) -> Record:
        return replace(self, carried={**self.carried, **values})

    def values(self) -> dict[str, Any]:
        return {**self.carried, **vars(self), **finding_fields(self.findings), "other_line": self._other_text}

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
    decimals = 9 if ground_map.crs.is_geographic else 3
    pairs = ",".join(f"{x!r} {y!r}" for x, y in listed(points.round(decimals)))
    return f"{ground_map.definition};LINESTRING({pairs})"


def _own_findings(fields: Mapping[str, str]) -> tuple[Finding, ...]:
    """Without those of an earlier result, which do not hold for the next."""
    own = [item for item in findings_in(fields) if code_of(item).step != ANALYSIS]
    if "result" in fields and any(item.code == UNCODED.name for item in own):
        with suppress(InputError):
            results = Assessment.from_json(fields["result"]).results
            stored = {finding.text for item in results for finding in item.result.findings}
            return tuple(item for item in own if not any(sentence in item.text for sentence in stored))
    return tuple(own)


def _number(value: Any) -> float | None:
    with suppress(TypeError, ValueError):
        return float(value) if math.isfinite(float(value)) else None
    return None
