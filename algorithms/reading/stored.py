"""A record's section and its stored results, read back together."""

from __future__ import annotations

from ...engine.model.errors import InputError
from ...engine.model.section import Section
from ...engine.studies.assessment import Assessment
from .ground_map import GroundMap
from .models import read_model
from .records import Record


def read_stored(record: Record, ground_map: GroundMap) -> tuple[Section | None, Assessment]:
    """A result counts only while its model does, so an edited line is not analysed."""
    section = None
    try:
        section, _ = read_model(record, ground_map)
        return section, Assessment.from_json(record.result, record.model) if record.result else Assessment()
    except InputError as error:
        return section, Assessment(refusal=str(error))
