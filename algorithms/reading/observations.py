"""Lines and points that mark a slope as failed or standing, matched to the sections that they lie on."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from qgis.core import QgsFeatureRequest

from ...engine.model.errors import InputError
from ...engine.model.result import SIDES
from ...engine.model.section import Section
from ...engine.site.road.axis import Axis
from ..framework.compat import ANY_GEOMETRY, plain
from ..framework.geometry import outlines, point_parts
from ..framework.input_layer import InputLayer
from ..framework.layer_kinds import OBSERVATIONS
from ..framework.log import Log
from .ground_map import GroundMap
from .records import Record
from .transforms import assumed_crs

_STATES = dict.fromkeys(("failed", "failure", "fail", "slipped", "slip", "unstable"), True)
_STATES |= dict.fromkeys(("standing", "stood", "stands", "stable", "intact"), False)
# Under a field named failed.
_ANSWERS = dict.fromkeys(("yes", "y", "true", "1", "1.0"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "0.0"), False
)
_USUAL_FIELDS = (*OBSERVATIONS.telling_fields, "status")
# How far a mark may be from a section that stands for no length of road, in metres.
_USUAL_REACH = 10.0


class Seen(NamedTuple):
    record: Record
    section: Section
    # None is either side.
    side: str | None
    has_failed: bool


@dataclass
class _Mark:
    points: np.ndarray
    has_failed: bool
    crossed: list[Seen] = field(default_factory=list)
    nearest: Seen | None = None
    distance: float = np.inf


class Observations:
    def __init__(self, given: InputLayer, name: str | None, lines_map: GroundMap, log: Log) -> None:
        source, self._title, self._log = given.source, given.title, log
        name = name or next((item for item in _USUAL_FIELDS if source.fields().lookupField(item) >= 0), None)
        if name is None:
            raise InputError(
                f"{given.title}: choose the field that says failed or standing (STATE_FIELD). "
                f"Its fields are: {', '.join(source.fields().names()) or 'none'}."
            )
        states = _STATES | (_ANSWERS if name.casefold() == "failed" else {})
        to_map = lines_map.transform_from(assumed_crs(given.title, given.crs, lines_map.crs, log))
        self._marks: list[_Mark] = []
        for feature in source.getFeatures(QgsFeatureRequest(), ANY_GEOMETRY):
            value = plain(feature[source.fields().lookupField(name)])
            text = "" if value is None else str(value).strip()
            parts = outlines(feature.geometry()) or point_parts(feature.geometry())
            if text and text.casefold() not in states:
                raise InputError(f"{given.title}: {name} is {text[:40]!r}, and must be failed or standing.")
            if not (text and parts):
                log.warn(
                    f"{given.title}: feature {feature.id()} has no {'geometry' if text else name}, and is ignored."
                )
                continue
            self._marks += [_Mark(to_map(points[:, :2]), states[text.casefold()]) for points in parts]

    def matched(self, sections: Iterable[tuple[Record, Section, Axis]], road_width: float) -> list[Seen]:
        """A line marks the sections that it crosses. Any other mark takes the nearest, if it is in its stretch."""
        for record, section, axis in sections:
            for mark in self._marks:
                _offer(mark, Seen(record, section, None, mark.has_failed), axis, road_width / 2)
        if lost := sum(not (mark.crossed or mark.nearest) for mark in self._marks):
            self._log.warn(
                f"{self._title}: {lost:,} of the {len(self._marks):,} marks lie on no analysed section."
            )
        by_place = {
            (item.record.road or "", item.record.section_id, item.side or "", item.has_failed): item
            for mark in self._marks
            for item in mark.crossed or filter(None, [mark.nearest])
        }
        seen = [by_place[key] for key in sorted(by_place)]
        kept = [item for item in seen if item.has_failed or not any(_contradicts(other, item) for other in seen)]
        if len(kept) < len(seen):
            self._log.info(
                f"Sections marked both failed and standing are taken as failed: {len(seen) - len(kept):,}."
            )
        return kept


def _offer(mark: _Mark, seen: Seen, axis: Axis, half_width: float) -> None:
    crossings = axis.crossings(mark.points)[0] if len(mark.points) > 1 else np.empty(0)
    if len(crossings):
        mark.crossed.append(seen._replace(side=_side(crossings, half_width)))
        return
    offsets, ahead = axis.locate(mark.points)
    distance = float(np.hypot(offsets - offsets.clip(axis.start, axis.end), ahead).min())
    if distance < mark.distance and distance <= (seen.record.road_length or _USUAL_REACH):
        mark.nearest, mark.distance = seen._replace(side=_side(offsets, half_width)), distance


def _side(offsets: np.ndarray, half_width: float) -> str | None:
    """A mark on the road, or on both sides of it, is for the whole section."""
    return SIDES[0] if offsets.max() < -half_width else SIDES[1] if offsets.min() > half_width else None


def _contradicts(other: Seen, standing: Seen) -> bool:
    return other.has_failed and other.record is standing.record and standing.side in (None, other.side)
