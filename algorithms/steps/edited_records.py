"""A section with an edit made on it, held back from it, or taken off it. Its other lines go with it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timezone

import numpy as np

from ...engine.model.codes.edits import EDIT_HELD_BACK, EDITED, EDITED_IN_PART
from ...engine.model.errors import InputError
from ...engine.model.section_reading import section_from_json
from ...engine.model.section_writing import section_to_json
from ...engine.studies.edits.changes import Change
from ...engine.studies.edits.edit import Edit, Edits, Origin, across, basis_of, made_on, summary
from ..reading.ground_map import GroundMap
from ..reading.records import Record

# In metres: how far to the right the second point of an origin lies.
RIGHT = 10.0
_CODES = (EDITED.name, EDITED_IN_PART.name, EDIT_HELD_BACK.name)


def new_edit(
    record: Record, ground_map: GroundMap, changes: Sequence[Change], span: tuple[float, float] | None, note: str
) -> Edit:
    centre, right = ground_map.axis(record.line, record.x_start).to_map(np.array([0, RIGHT])).tolist()
    place = ground_map.definition, (centre[0], centre[1]), (right[0], right[1])
    origin = Origin(record.road, record.chainage, record.skew or 0.0, *place)
    given = section_from_json(Edits.from_json(record.edits).given or record.model or "")
    made = datetime.now(timezone.utc).isoformat(timespec="microseconds")
    return Edit(made, " ".join(note.split()), origin, span, tuple(changes), basis_of(changes, given))


def with_edit(record: Record, edit: Edit, misfit: str | None = None) -> Record:
    """It is held back for the reason given, or if it makes any of the lines impossible."""
    try:
        return _each_line(record, lambda line: _with_edit(line, edit, misfit))
    except InputError as error:
        if misfit:
            raise
        return with_edit(record, edit, str(error))


def without_edits(record: Record, unwanted: Callable[[Edit], bool]) -> Record:
    """The rest are made again, on the section as its run left it."""
    held = Edits.from_json(record.edits)
    if not any(map(unwanted, held.edits)):
        return record
    bare = _each_line(record, _bare)
    if _digest(_made_again(bare, held, lambda _: False)) != _digest(record):
        raise InputError(f"{record.title} has been changed since, by hand or by a remedy; run the analysis again")
    return _made_again(bare, held, unwanted)


def _digest(record: Record) -> str:
    return "".join((record.model or "").split())


def _made_again(record: Record, held: Edits, unwanted: Callable[[Edit], bool]) -> Record:
    for edit in held.edits:
        record = record if unwanted(edit) else with_edit(record, edit, held.held_back.get(edit.made))
    return record


def _each_line(record: Record, change: Callable[[Record], Record]) -> Record:
    return replace(change(record), others=tuple(map(change, record.others)))


def _bare(line: Record) -> Record:
    findings = tuple(item for item in line.findings if item.code not in _CODES)
    return replace(line, model=Edits.from_json(line.edits).given or line.model, edits=None, findings=findings)


def _with_edit(line: Record, edit: Edit, misfit: str | None) -> Record:
    held, model = Edits.from_json(line.edits), line.model
    skipped: list[Change] = []
    if model and not misfit:
        changes = across(edit.changes, edit.origin.skew, line.skew or 0.0)
        section, skipped = made_on(section_from_json(model), changes)
        model = section_to_json(section)
    held_back = held.held_back | ({edit.made: misfit} if misfit else {})
    text = Edits(held.given or line.model, (*held.edits, edit), held_back).to_json()
    figures = {"date": edit.made[:10], "edit": edit.title}
    finding = EDIT_HELD_BACK(**figures, reason=misfit) if misfit else EDITED(**figures)
    in_part = [EDITED_IN_PART(date=figures["date"], skipped=summary(skipped))] if skipped else []
    return replace(line, model=model, edits=text).with_findings(finding, *in_part)
