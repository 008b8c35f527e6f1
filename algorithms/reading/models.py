"""A record's `model` field, read back and checked against the line that carries it."""

from __future__ import annotations

import numpy as np

from ...engine.model.errors import InputError
from ...engine.model.result import OK
from ...engine.model.section import Section
from ...engine.model.section_reading import section_from_json
from ...engine.site.road.axis import ON_LINE, Axis
from ...engine.studies.edits.edit import Edits
from ...engine.studies.lowest_line import UNREADABLE
from .ground_map import GroundMap
from .records import Record

_STALE = "the model is stale: the line was edited after its strata were assigned; run steps 2 and 3 again"
# In metres.
_SAME_HEIGHT = 0.002


def read_model(record: Record, ground_map: GroundMap) -> tuple[Section, Axis]:
    if not record.model:
        raise InputError("the section has no model; assign its strata" if record.status == OK else record.status)
    try:
        section = section_from_json(record.model)
    except InputError as error:
        if record.model.startswith("{") and record.model.count("{") > record.model.count("}"):
            raise InputError(
                "the model is cut short, as a Shapefile does to long text; run step 3 again, into a GeoPackage"
            ) from error
        raise InputError(f"the model cannot be read: {error}") from error
    if record.axis:
        return section, record.axis
    axis = ground_map.axis(record.line, section.ground[0][0])
    if section.location:
        ends = ground_map.from_other(
            section.location.crs, np.array([section.location.start, section.location.end])
        )
        offsets, ahead = axis.locate(ends)
        is_moved = np.abs([*(offsets - (axis.start, axis.end)), *ahead]).max() > ON_LINE
        if is_moved or (_heights_differ(record, section, axis) and not _is_as_surveyed(record, axis)):
            raise InputError(_STALE)
    return section, axis


def other_models(record: Record, ground_map: GroundMap) -> list[tuple[Record, Section]]:
    """Of the lines that were tried beside it. One that cannot be read may have been the lowest."""
    try:
        return [(other, read_model(other, ground_map)[0]) for other in record.others if other.model]
    except InputError as error:
        raise InputError(f"{UNREADABLE}: {error}") from error


def _is_as_surveyed(record: Record, axis: Axis) -> bool:
    """A line keeps its heights when its model's ground is edited in the panel."""
    given = Edits.from_json(record.edits).given
    return given is not None and not _heights_differ(record, section_from_json(given), axis)


def _heights_differ(record: Record, section: Section, axis: Axis) -> bool:
    """A line that has lost its Z cannot be compared; its ends still vouch for the model."""
    if not record.has_profile:
        return False
    ground, heights = np.array(section.ground), record.line[:, 2]
    if len(heights) == len(ground):
        return not np.allclose(heights, ground[:, 1], rtol=0, atol=_SAME_HEIGHT)
    # A line that was only simplified or densified still lies on the ground.
    offsets = axis.locate(record.line[:, :2])[0]
    nearby = np.array([np.interp(offsets + shift, *ground.T) for shift in (-ON_LINE, 0, ON_LINE)])
    return bool(((heights < nearby.min(0) - _SAME_HEIGHT) | (heights > nearby.max(0) + _SAME_HEIGHT)).any())
