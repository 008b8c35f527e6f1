"""The edits that a layer of sections holds."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from qgis.core import QgsFeatureRequest

from ...engine.model.errors import InputError
from ...engine.studies.edits.edit import Edit, Edits
from .ground_map import GroundMap
from .records import Record

HAS_EDITS = "coalesce(\"edits\", '') != ''"


class HeldEdit(NamedTuple):
    """Its points are on the map of the run that reads it."""

    edit: Edit
    # The two points of its origin.
    marks: np.ndarray
    # Where each section that holds it crosses the road.
    centres: np.ndarray
    # The line of the first such section, and the offset at which that starts.
    ends: np.ndarray
    x_start: float | None


def edits_in(source: Any, own_map: GroundMap, ground_map: GroundMap) -> dict[str, HeldEdit]:
    """By when each was made."""
    found: dict[str, HeldEdit] = {}
    for record in _edited(source):
        try:
            centre = own_map.axis(record.line[[0, -1]], record.x_start).to_map(np.zeros(1))
            points = ground_map.from_other(own_map.definition, np.vstack([centre, record.line[[0, -1], :2]]))
            for edit in Edits.from_json(record.edits).edits:
                marks = ground_map.from_other(edit.origin.crs, np.array([edit.origin.centre, edit.origin.right]))
                known = found.get(edit.made) or HeldEdit(edit, marks, marks[:1], points[1:], record.x_start)
                found[edit.made] = known._replace(centres=np.vstack([known.centres, points[:1]]))
        except InputError as error:
            raise InputError(f"{record.title}: {error}") from error
    return found


def made_in(source: Any) -> set[str]:
    """When each edit was made, of those that can be read."""
    made: set[str] = set()
    for record in _edited(source):
        with suppress(InputError):
            made.update(edit.made for edit in Edits.from_json(record.edits).edits)
    return made


def _edited(source: Any) -> Iterator[Record]:
    if source.fields().lookupField("edits") >= 0:
        yield from map(Record.from_feature, source.getFeatures(QgsFeatureRequest().setFilterExpression(HAS_EDITS)))
